//! `--last-failed`, `--repeat` and `merge-reports`.

use std::collections::HashSet;

use crate::support::app::App;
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

#[test]
fn the_durations_of_an_earlier_run_balance_shards_and_workers() {
    let quick = |name: &str| format!("Scenario: {name}\n * I remember \"1\" as \"one\"\n");
    let long = "Scenario: Long\n * I remember \"1\" as \"one\"\n";
    let project =
        Project::web("").with_scenarios(&[&quick("A"), &quick("B"), long, &quick("C")].concat());
    project.run(&["run", "--report", "blob=all.blob"]).exits(0);
    // Real durations would make this a timed test.
    let mut blob: serde_json::Value = serde_json::from_str(&project.read("all.blob")).unwrap();
    for (outcome, seconds) in blob["outcomes"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .zip([1, 1, 9, 1])
    {
        outcome["attempts"][0]["duration"] = serde_json::json!({"secs": seconds, "nanos": 0});
    }
    project.write("all.blob", blob.to_string());
    let shard = |shard: &str, more: &[&str]| {
        let report = format!("blob={}.blob", &shard[..1]);
        project
            .run(&[&["run", "--shard", shard, "--report", &report], more].concat())
            .exits(0)
    };
    shard("1/2", &["--balance", "all.blob"]).says("1 scenario (1 passed)");
    shard("2/2", &["--balance", "all.blob"]).says("3 scenarios (3 passed)");
    let merge = || project.run(&["merge-reports", "1.blob", "2.blob"]);
    merge().exits(0).says("4 scenarios (4 passed)");
    shard("2/2", &[]).says("2 scenarios (2 passed)");
    merge().exits(2).says("were not given the same --balance");
    project
        .run(&["run", "--balance", "gone.blob"])
        .exits(2)
        .says("gone.blob");

    // The first two wait for each other, so the run passes only if they are taken first.
    let meets = |name: &str, other: &str| {
        format!(
            "Scenario: {name}\n * I run \"sh -c 'touch {name}; until test -f {other}; do :; done'\"\n"
        )
    };
    let follows = "Scenario: Short\n * I run \"test -f X -a -f Y\"\n";
    let project =
        Project::web("").with_scenarios(&[follows, &meets("X", "Y"), &meets("Y", "X")].concat());
    let record = "onelook-output/web/durations.json";
    project.write(
        record,
        r#"{"test.feature: Short": 1, "test.feature: X": 9, "test.feature: Y": 9, "old": 5}"#,
    );
    project.run(&["run", "--jobs", "2"]).exits(0);
    assert_has(&project.read(record), r#""old": 5"#);
}
