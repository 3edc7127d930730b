//! `--last-failed`, `--repeat` and `merge-reports`.

use std::collections::HashSet;

use super::app::App;
use crate::support::assert_has;
use crate::support::project::Project;

const SCENARIOS: &str = r#"
Scenario: Passes
  * I send a GET request to "/echo?${unique}"
Scenario: Needs a file
  * I run "test -f ready"
"#;

#[test]
fn the_last_failures_run_again_until_they_pass() {
    let project = App::with(&[]).project("", "").with_scenarios(SCENARIOS);
    let again = || project.run(&["run", "--last-failed"]);
    again().exits(2).says("no earlier run");
    project.run(&["run"]).exits(1);
    project.run(&["run", "--name", "Passes"]).exits(0);
    project.edit(
        "features/test.feature",
        "Scenario: Passes",
        "\n\nScenario: Passes",
    );
    again().exits(1).says("1 scenario (1 failed)");
    project.write("ready", "");
    again().exits(0).says("1 scenario (1 passed)");
    again().exits(0).says("none of these scenarios failed");
}

#[test]
fn each_repeat_counts_and_has_its_own_unique() {
    let app = App::with(&[]);
    let project = app.project("", "").with_scenarios(SCENARIOS);
    project
        .run(&["run", "--repeat", "3"])
        .exits(1)
        .says("6 scenarios (3 passed, 3 failed)");
    let paths: HashSet<_> = app
        .requests("/echo")
        .into_iter()
        .map(|it| it.path)
        .collect();
    assert_eq!(paths.len(), 3);
    project.run(&["run", "--repeat", "0"]).exits(2);
}

#[test]
fn shards_merge_into_the_report_of_one_run() {
    let project = App::with(&[]).project("", "").with_scenarios(SCENARIOS);
    for (shard, status) in [(1, 0), (2, 1), (3, 0)] {
        project
            .run(&[
                "run",
                "--shard",
                &format!("{shard}/3"),
                "--report",
                &format!("blob={shard}.blob"),
            ])
            .exits(status);
    }
    // The machine that merges has no project.
    let merger = (1..=3)
        .map(|it| format!("{it}.blob"))
        .fold(Project::empty(), |merger, name| {
            merger.with(&name, project.read(&name))
        });
    let merge = |blobs: &[&str]| {
        merger.run(
            &[
                &["merge-reports"],
                blobs,
                &["--report", "html=all.html", "--report", "junit=all.xml"],
            ]
            .concat(),
        )
    };
    merge(&["2.blob", "1.blob", "3.blob"])
        .exits(1)
        .says("2 scenarios (1 passed, 1 failed)");
    assert_has(&merger.read("all.xml"), r#"tests="2" failures="1""#);
    ["Passes", "`test -f ready` failed", "data:image/png"]
        .iter()
        .for_each(|part| assert_has(&merger.read("all.html"), part));

    merge(&["1.blob", "3.blob"])
        .exits(2)
        .says("shard 2/3 of the target `web` is missing");
    merge(&["1.blob", "1.blob"])
        .exits(2)
        .says("are both shard 1/3");
    merger.write("cut.blob", &merger.read("2.blob")[..200]);
    merge(&["1.blob", "cut.blob"])
        .exits(2)
        .says("cut.blob is no whole report");
}
