//! The config's `hooks`.

use crate::support::app::App;

const SCENARIOS: &str = r#"
Scenario: Passes
  * I send a GET request to "/echo?${SEED}"
Scenario: Fails
  * I send a GET request to "/me"
"#;

/// Runs with one hook broken, and gives what was printed and each hook or step that ran.
fn run_with_broken(broken: &str) -> (crate::support::project::Output, String) {
    let hooks = ["before_run", "before_scenario", "after_scenario", "after_run"].map(|name| {
        let status = if name == broken { 500 } else { 200 };
        format!("\n  {name}:\n    - I send a GET request to \"/echo?{name}\" expecting {status}\n    - I remember \"from-{name}\" as \"{}\"", if name == "before_run" { "SEED" } else { "OTHER" })
    });
    let app = App::with(&[]);
    let project = app
        .project(&format!("hooks:{}", hooks.concat()), "")
        .with_scenarios(SCENARIOS);
    let output = project.run(&["run", "--report", "junit=out.xml"]).exits(1);
    assert!(broken.is_empty() || project.read("out.xml").contains("got status 200, not 500"));
    let paths = app
        .requests("/")
        .into_iter()
        .map(|it| it.path.replace("/echo?", ""));
    (output, paths.collect::<Vec<_>>().join(" "))
}

const ALL: &str = "before_run before_scenario from-before_run after_scenario before_scenario /me after_scenario after_run";

#[test]
fn they_run_in_order_and_after_a_failure_too() {
    let (output, ran) = run_with_broken("");
    output.says("(1 passed, 1 failed)");
    assert_eq!(ran, ALL);
}

#[test]
fn one_that_fails_fails_what_depends_on_it() {
    for (broken, says, expected) in [
        ("before_run", "(2 failed)", "before_run after_run"),
        (
            "before_scenario",
            "(2 failed)",
            "before_run before_scenario after_scenario before_scenario after_scenario after_run",
        ),
        ("after_scenario", "got status 401", ALL),
        ("after_run", "(1 passed, 2 failed)", ALL),
    ] {
        let (output, ran) = run_with_broken(broken);
        output.says(says).says(broken);
        assert_eq!(ran, expected);
    }
}
