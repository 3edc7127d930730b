//! What `check` knows, and what users wrote before these steps existed.

use crate::support::phone::Phone;
use crate::support::project::Project;

fn web(top: &str) -> Project {
    Project::empty().with(
        "config.yml",
        format!("targets: {{web: {{backend: selenium, base_url: 'http://127.0.0.1:9'}}}}\n{top}"),
    )
}

#[test]
fn check_finds_them_with_their_place() {
    for (top, says) in [
        ("logins:\n  ada:\n    - I tapp \"Go\"", "config.yml:4"),
        (
            "logins:\n  ada: []",
            "config.yml:3: the login `ada` has no steps",
        ),
        ("logins: [I reload]", "config.yml:2"),
        ("hooks:\n  before_all: []", "before_all"),
        (
            "hooks:\n  before_run:\n    - I tap \"Go\"",
            "config.yml:4: this step needs a screen",
        ),
        ("app_server:\n  comand: npm start", "command"),
        ("app_server:\n  ready: http://127.0.0.1:9", "command"),
        ("app_server:\n  command: \"npm 'start\"", "config.yml:3"),
    ] {
        web(top).run(&["check"]).exits(1).says(says);
    }
    let project = web("logins: {admin: [I reload]}");
    let project = project
        .with(".env", "A=1\nno sign")
        .with("features/pages/a.yml", "page: A\ndismiss: [I reload]");
    let steps = "Scenario: A\n* I am signed in as \"admn\"\n* I run the mobile command \"shake\"\n* I run the script:";
    let output = project.with_scenarios(steps).run(&["check"]).exits(1);
    [
        "test.feature:3",
        "admin",
        "test.feature:4",
        "test.feature:5",
        ".env:2",
        "a.yml",
    ]
    .iter()
    .fold(output, |output, part| output.says(part));
}

#[test]
fn check_says_what_a_phone_cannot_do() {
    let step = "Scenario: A\n* a file named \"a\" should be downloaded";
    let phone = Phone::ios();
    phone
        .project("")
        .with_scenarios(step)
        .run(&["check"])
        .exits(1)
        .says("test.feature:3")
        .says("unsupported on the target `ios`");
    phone
        .project("")
        .with_scenarios(&format!("@web\n{step}"))
        .run(&["check"])
        .exits(0);
    phone
        .project("headers: {X-A: b}")
        .run(&["check"])
        .exits(1)
        .says("headers");
}

#[test]
fn a_flow_with_the_words_of_a_new_step_still_wins() {
    let flows = r#"page: Mine
flows:
  I am signed in as {user}:
    - I open "/"
  I run {report}:
    - I should see "{report}"
  I remember {what} as {name}:
    - I remember the text of "{what}" as "{name}"
"#;
    let steps = "Scenario: A\n* I am signed in as \"ada\"\n* I run \"Home\"\n* I remember \"css=h1\" as \"result\"\n* I should see \"${result}\"\n* I should see \"${unique}\"";
    let project = Project::web("")
        .with("features/pages/mine.yml", flows)
        .with_variable("unique", "Home")
        .with_scenarios(steps);
    project.run(&["check"]).exits(0);
    project.run(&["run"]).exits(0);
}
