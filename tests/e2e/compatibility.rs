//! What users wrote and stored against earlier releases goes on working.

// A released sample is never edited, not even by the formatter.
#[rustfmt::skip]
#[path = "../compatibility/v1/program.rs"]
mod v1;

use serde_json::Value;

use crate::support::project::Project;
use crate::support::root;

/// A later release may add fields, but must keep each one that there was.
#[track_caller]
fn assert_keeps(actual: &Value, expected: &Value, place: &str) {
    match (actual, expected) {
        (_, Value::Object(fields)) => fields
            .iter()
            .for_each(|(key, value)| assert_keeps(&actual[key], value, &format!("{place}.{key}"))),
        (Value::Array(items), Value::Array(wanted)) if items.len() == wanted.len() => {
            items
                .iter()
                .zip(wanted)
                .enumerate()
                .for_each(|(at, (item, wanted))| {
                    assert_keeps(item, wanted, &format!("{place}[{at}]"))
                });
        }
        _ => assert_eq!(actual, expected, "{place}"),
    }
}

#[test]
fn version_1_files_mean_what_they_meant() {
    let project = Project::copy_of(&["tests/compatibility/v1/."]);
    let expected: Value = serde_json::from_str(&project.read("expected.json")).unwrap();
    for (command, printed) in expected.as_object().unwrap() {
        assert_keeps(
            &project
                .run(&command.split(' ').collect::<Vec<_>>())
                .exits(0)
                .json(),
            printed,
            command,
        );
    }
    project.run(&["run", "--dry-run"]).exits(0);
    project
        .run(&["run", "--tags", "not @never"])
        .exits(0)
        .says("1 passed");
    std::fs::remove_file(project.path("features/all.feature")).unwrap();
    project
        .run(&["check", "--screens", "screens"])
        .exits(0)
        .says("on 3 screens");
}

#[tokio::test]
async fn a_version_1_program_runs() {
    v1::run(&root().join("tests/compatibility/v1"))
        .await
        .unwrap();
}

#[test]
fn version_2_baselines_pass_and_still_say_what_changed() {
    let project = Project::copy_of(&["tests/compatibility/v2/."]);
    project.run(&["run"]).exits(0).says("(2 passed)");
    project.edit("config.yml", "20s", "2s");
    project.edit("site/index.html", "<li>Lamp", "");
    project.edit("site/flag.html", "left: 120px", "left: 124px");
    project
        .run(&["run"])
        .exits(1)
        .says(r#"went: listitem "Lamp""#)
        .says("only moved: div #right, 4 px right");
}
