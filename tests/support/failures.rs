//! Scenarios that must fail.

use serde_json::Value;

use crate::support::assert_has;
use crate::support::project::{Output, Project};

/// Runs scenarios that must each fail at their last step, with these words, and gives what was printed.
#[track_caller]
pub fn assert_each_fails(project: &Project, cases: &[(&str, &str)]) -> Output {
    let scenarios = cases
        .iter()
        .map(|(steps, _)| format!("Scenario: Fails\n{steps}\n"));
    project.write(
        "features/fails.feature",
        format!("Feature: Fails\n{}", scenarios.collect::<String>()),
    );
    let output = project
        .run(&["run", "features/fails.feature", "--report", "json=out.json"])
        .exits(1);
    let report: Value = serde_json::from_str(&project.read("out.json")).unwrap();
    for (index, (steps, words)) in cases.iter().enumerate() {
        let last = report[0]["elements"][index]["steps"]
            .as_array()
            .unwrap()
            .last()
            .unwrap();
        assert_eq!(
            last["result"]["status"],
            "failed",
            "{steps}\n{}",
            output.text()
        );
        assert_has(last["result"]["error_message"].as_str().unwrap(), words);
    }
    output
}
