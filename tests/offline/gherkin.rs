//! Gherkin as Cucumber defines it.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::support::find_files;
use crate::support::project::Project;

fn files(kind: &str) -> Vec<PathBuf> {
    let data =
        PathBuf::from(std::env::var_os("ONELOOK_TEST_DATA").expect("ONELOOK_TEST_DATA is not set"));
    find_files(&data.join("gherkin").join(kind), &["feature"])
}

fn lines_of(feature: &std::path::Path, ending: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(format!("{}.{ending}.ndjson", feature.display())).unwrap();
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn each(list: &Value, convert: impl Fn(&Value) -> Value) -> Value {
    list.as_array()
        .map_or(Value::Null, |items| items.iter().map(convert).collect())
}

#[test]
#[ignore = "needs Cucumber's test files in ONELOOK_TEST_DATA"]
fn every_good_file_expands_to_its_pickles() {
    let (project, good) = (Project::empty(), files("good"));
    assert_eq!(good.len(), 50);
    for path in good {
        let expected = lines_of(&path, "pickles").into_iter().map(|line| {
            let step = |step: &Value| {
                let table = each(&step["argument"]["dataTable"]["rows"], |row| each(&row["cells"], |cell| cell["value"].clone()));
                json!({"text": step["text"], "docstring": step["argument"]["docString"]["content"], "table": table, "defined": false})
            };
            let pickle = &line["pickle"];
            json!({"name": pickle["name"], "tags": each(&pickle["tags"], |tag| tag["name"].clone()), "steps": each(&pickle["steps"], step)})
        });
        let expanded = project
            .run(&["run", "--dry-run", "--json", path.to_str().unwrap()])
            .json();
        assert_eq!(expanded, expected.collect::<Value>(), "{}", path.display());
    }
}

#[test]
#[ignore = "needs Cucumber's test files in ONELOOK_TEST_DATA"]
fn every_bad_file_is_refused_at_its_line() {
    let (project, bad) = (Project::empty(), files("bad"));
    assert_eq!(bad.len(), 12);
    for path in bad {
        let error = &lines_of(&path, "errors")[0]["parseError"];
        // Cucumber points past the end of a file that stops short, and we point at what is unfinished.
        let line = error["source"]["location"]["line"]
            .as_u64()
            .filter(|_| !error["message"].as_str().unwrap().contains("end of file"));
        let place = format!(
            "{}:{}",
            path.display(),
            line.map(|line| format!("{line}:")).unwrap_or_default()
        );
        project
            .run(&["run", "--dry-run", path.to_str().unwrap()])
            .exits(2)
            .says(&place);
    }
}

#[test]
fn what_the_gherkin_crate_misreads_is_read_rightly() {
    let feature = "\u{feff}# language: es \nCaracterística: x\n  Reglas de la casa\n  Regla de negocio: r\n  @a\n  Esquema del escenario: <n>\n    \
        Dado I reload\n      \"\"\"html\n        <b><n></b>\n      \\\"\\\"\\\"\n      \"\"\"\n    Y otro <n>\n      | \\d+ | a\\|b |\n    Ejemplos:\n      | n |\n      # no\n      | <n> |";
    let expected = json!([{"name": "<n>", "tags": ["@a"], "steps": [
        {"text": "I reload", "docstring": "  <b><n></b>\n\"\"\"", "table": null, "defined": true},
        {"text": "otro <n>", "docstring": null, "table": [["\\d+", "a|b"]], "defined": false},
    ]}]);
    let project = Project::empty()
        .with("a.feature", feature)
        .with(
            "b.feature",
            "Feature: x\nScenario: y\n* z\n| a |\n| a | b |",
        )
        .with("c.feature", "");
    assert_eq!(
        project
            .run(&["run", "--dry-run", "--json", "a.feature:17"])
            .exits(1)
            .json(),
        expected
    );
    project
        .run(&["run", "--dry-run", "b.feature"])
        .exits(2)
        .says("b.feature:5: this row has 2 cells");
    assert_eq!(
        project
            .run(&["run", "--dry-run", "--json", "c.feature"])
            .exits(2)
            .json(),
        json!([])
    );
}
