//! Input that is too large, too deep or endless is refused, and does not exhaust time or memory.

use std::process::Command;

use crate::support::project::{Output, Project};

/// Runs with 1 GB of data at the most.
fn capped(project: &Project, words: &str) -> Output {
    let script = format!(
        "ulimit -d 1000000 && exec {} {words}",
        env!("CARGO_BIN_EXE_onelook")
    );
    Output::from(
        Command::new("sh")
            .args(["-c", &script])
            .current_dir(project.root())
            .output()
            .unwrap(),
    )
}

#[test]
fn every_reader_refuses_a_file_past_its_limit_unread() {
    let steps =
        "Scenario: A\n * the screen should match \"a\"\n * the screen should look like \"a\"";
    let cases = [
        ("source.xml", "inspect --source source.xml"),
        ("source.xml", "inspect --source - < source.xml"),
        ("screens/a.json", "check --screens screens"),
        ("config.yml", "check"),
        (".env", "check"),
        ("features/a.feature", "check"),
        ("features/pages/a.yml", "check"),
        ("features/baselines/a.txt", "check"),
        ("features/baselines/a.web.png", "check"),
    ];
    for (name, words) in cases {
        let project = Project::web("").with_scenarios(steps).with(name, "");
        std::fs::File::create(project.path(name))
            .unwrap()
            .set_len(3 << 30)
            .unwrap();
        let output = capped(&project, words).says("is larger than the limit of");
        assert!(matches!(output.status, 1 | 2), "{name}");
    }
}

#[test]
fn nesting_and_attributes_are_refused_at_their_limits() {
    let nested = |depth| {
        format!(
            "{}{}",
            r#"{"type": "Other", "label": "a", "children": ["#.repeat(depth),
            "]}".repeat(depth)
        )
    };
    let attributes: String = (0..100_000).map(|n| format!(" a{n}=1")).collect();
    let project = Project::empty()
        .with("250.json", nested(250))
        .with("251.json", nested(251))
        .with("a.html", format!("<p{attributes}>"));
    project.run(&["inspect", "--source", "250.json"]).exits(0);
    project
        .run(&["inspect", "--source", "251.json"])
        .exits(2)
        .says("250");
    project
        .run(&["inspect", "--source", "a.html"])
        .exits(2)
        .says("more attributes than the limit");
}

#[test]
fn flows_that_call_flows_many_times_are_checked_without_following_every_call() {
    let flow = |name: usize, callee: usize| {
        format!(
            "  I do {name}:\n{}",
            format!("    - I do {callee}\n").repeat(10)
        )
    };
    let chain: String = (0..20).map(|n| flow(n, n + 1)).collect();
    let project = Project::web("").with(
        "features/pages/f.yml",
        format!("flows:\n{chain}  I do 20: [I reload]\n"),
    );
    let project = project.with_scenarios("Scenario: A\n * I do 0");
    project.run(&["check"]).exits(0);
    project
        .with("features/pages/f.yml", format!("flows:\n{}", flow(0, 0)))
        .run(&["check"])
        .exits(1)
        .says("calls itself");
}
