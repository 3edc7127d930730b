//! A secret is masked wherever it gets in, and other words are left alone.

use crate::support::project::Project;
use crate::support::{assert_has, assert_lacks, find_files};

#[test]
fn secrets_in_steps_that_never_run_are_masked() {
    let steps = r#"Scenario: A
        * I enter "hush-1" into "Password"
        * I type "hush-2" into "id=pw"
        * I open "/reset?token=hush%2d3"
        * I open "/#/login?api_key=hush-4"
        * I open "callback#access_token=hush-5""#;
    let project = Project::web("").with_scenarios(steps);
    assert_lacks(
        &project
            .run(&["run", "--dry-run"])
            .exits(1)
            .says("/reset?token=***")
            .text(),
        "hush",
    );
    let reports = ["html", "junit", "json", "blob"].map(|it| format!("--report={it}=out.{it}"));
    assert_lacks(
        &project
            .run(&[&["run"], &reports.each_ref().map(String::as_str)[..]].concat())
            .exits(1)
            .text(),
        "hush",
    );
    for kind in ["html", "junit", "json", "blob"] {
        assert_lacks(&project.read(&format!("out.{kind}")), "hush");
    }
    let project =
        project.with_scenarios("Scenario: A\n * the value \"${DB_PASS}\" should be \"${PWD}\"");
    let project = project
        .with_variable("DB_PASS", "hush-6")
        .with_variable("PWD", "/home/ada");
    assert_lacks(
        &project.run(&["run"]).exits(1).says("/home/ada").text(),
        "hush",
    );
}

#[test]
fn a_common_password_leaves_a_recordings_structure_alone() {
    let project = Project::web("").with("site/index.html", "<!doctype html><label for=password>Secret</label><input id=password type=password><p>Not password</p>");
    let project = project.with(
        "features/pages/a.yml",
        "page: A\nready: [field]\nelements:\n  field: {locator: id=password, secret: true}\n",
    );
    let project = project
        .with_scenarios("Scenario: A\n * I open \"/\"\n * I type \"password\" into \"field\"");
    project.run(&["run", "--record", "screens"]).exits(0);
    project.run(&["check", "--screens", "screens"]).exits(0);
    let screen =
        std::fs::read_to_string(&find_files(&project.path("screens"), &["json"])[0]).unwrap();
    assert_has(&screen, r#""type":"password""#);
    assert_has(&screen, "Not ***");
}
