//! What `check` says of steps that a phone cannot do, and of flows that have a built-in step's words.

use crate::support::phone::Phone;
use crate::support::project::Project;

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
