//! Outline and screenshot baselines.

mod outlines;
mod screenshots;
mod store;

use crate::support::phone::Phone;
use crate::support::project::{Output, Project};

const UPDATE: [&str; 2] = ["run", "--update-baselines"];

/// What must fail need not wait long. A step gets one look, however long that takes.
fn with_short_deadline(project: &Project) -> &Project {
    let config = project.read("config.yml");
    let rest = config
        .split_once('\n')
        .filter(|it| it.0.starts_with("timeout:"))
        .unwrap()
        .1;
    project.write("config.yml", format!("timeout: 2s\n{rest}"));
    project
}

/// The part of a run's output that explains the failure of the scenario with this name.
#[track_caller]
fn failure_of(project: &Project, scenario: &str) -> String {
    let report: serde_json::Value = serde_json::from_str(&project.read("report.json")).unwrap();
    let scenarios = report[0]["elements"].as_array().unwrap();
    let steps = &scenarios.iter().find(|it| it["name"] == scenario).unwrap()["steps"];
    let mut errors = steps
        .as_array()
        .unwrap()
        .iter()
        .filter_map(|it| it["result"]["error_message"].as_str());
    errors
        .next()
        .unwrap_or_else(|| panic!("{scenario} passed"))
        .to_owned()
}

fn run_reporting(project: &Project) -> Output {
    with_short_deadline(project).run(&[
        "run",
        "--report",
        "json=report.json",
        "--report",
        "html=report.html",
    ])
}

#[test]
fn the_demo_matches_its_baselines_on_each_platform() {
    let project = Project::copy_of(&["features", "config.yml"]);
    project.edit("config.yml", "timeout: 10s", "timeout: 30s");
    project
        .run(&["run", "features/looks.feature"])
        .exits(0)
        .says("(2 passed)");
    crate::support::assert_lacks(&project.run(&["check"]).exits(0).text(), "no step uses");
    for browser in crate::support::and_in_the_matrix(&[], &["firefox"]) {
        let project = Project::copy_of(&["features", "config.yml"]);
        project.edit("config.yml", "timeout: 10s", "timeout: 30s");
        project
            .with_variable("DEMO_BROWSER", browser)
            .run(&["run", "features/looks.feature"])
            .exits(0)
            .says("(2 passed)");
    }
    for phone in Phone::both() {
        let project = Project::copy_of(&["features"]).with("config.yml", phone.config(""));
        let project = crate::support::phone::with_stand_in(project);
        project
            .run(&["run", "features/looks.feature"])
            .exits(0)
            .says("(1 passed, 1 skipped)");
    }
}
