//! Reports and terminal output of runs in which no scenario needs a browser.

use std::process::Command;

use crate::support::assert_has;
use crate::support::project::{Output, Project};

#[test]
fn a_report_that_cannot_be_written_is_an_error_and_leaves_the_old_one() {
    let project = Project::empty()
        .with("config.yml", "targets: {web: {backend: selenium}}")
        .with_scenarios("@ios\nScenario: A\n * I reload");
    let project = project.with("report.html", "old").with("file", "");
    project
        .run(&[
            "run",
            "--report",
            "junit=file/junit.xml",
            "--report",
            "json=fine.json",
        ])
        .exits(2)
        .says("cannot write file/junit.xml");
    assert_has(&project.read("fine.json"), "Skipped");
    // A limit on the size of files stands in for a full disk.
    let limited = format!(
        "trap '' XFSZ; ulimit -f 1; exec {} run --report html=report.html",
        env!("CARGO_BIN_EXE_onelook")
    );
    Output::from(
        Command::new("bash")
            .args(["-c", &limited])
            .current_dir(project.root())
            .output()
            .unwrap(),
    )
    .exits(2)
    .says("cannot write report.html");
    assert_eq!(project.read("report.html"), "old");
}

/// `script` gives the run a terminal.
#[test]
fn a_terminal_gets_progress_and_colour_unless_asked_not_to() {
    let project = Project::empty()
        .with("config.yml", "targets: {web: {backend: selenium}}")
        .with_scenarios("Scenario: Empty");
    for (no_color, is_coloured) in [("", true), ("1", false)] {
        let mut command = Command::new("script");
        command
            .args([
                "-qec",
                &format!("{} run", env!("CARGO_BIN_EXE_onelook")),
                "/dev/null",
            ])
            .env("TERM", "xterm")
            .env("NO_COLOR", no_color);
        let text = Output::from(command.current_dir(project.root()).output().unwrap())
            .exits(1)
            .stdout;
        assert_eq!(
            (text.contains("\u{1b}[31m"), text.contains("/1 scenarios")),
            (is_coloured, is_coloured),
            "{text}"
        );
    }
}
