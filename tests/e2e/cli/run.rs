//! `onelook run`: its steps, its summary and its exit statuses.

use crate::support::http::free_port;
use crate::support::project::Project;

const HOME: &str = "Scenario: Home\n Given I open \"/\"\n Then I should see \"Home\"";

#[test]
fn the_demo_passes_with_two_jobs_and_sums_up() {
    let output = Project::demo()
        .run(&["run", "--jobs", "2"])
        .exits(0)
        .says("(11 passed)");
    let summary: Vec<&str> = output.stdout.lines().rev().take(3).collect();
    assert!(
        summary[2].contains(" scenarios (") && summary[1].contains(" steps ("),
        "{summary:?}"
    );
    assert!(
        summary[0].contains(" queries answered with ") && summary[0].contains(" requests, in "),
        "{summary:?}"
    );
}

#[test]
fn every_browser_step_works() {
    let page = r#"<!doctype html><meta charset=utf-8><title>Form</title><h1 id=code>A >> "7"</h1><p>A >> "7"</p>
        <label>Name <input data-x=1></label><label>Ok <input type=checkbox></label><label>Size <select><option>S<option>L</select></label>
        <input type=file aria-label=File onchange="out.textContent = files[0].name"><button disabled>Off</button><p id=out></p>
        <button ondblclick="out.textContent = prompt('Who?')">Ask</button><button onclick="confirm('Sure?')">Check</button>
        <a href=index.html target=_blank>New</a><a href=index.html>Leave</a><p style="margin-top:2000px">End</p>"#;
    let project = Project::web("")
        .with("site/form.html", page)
        .with("features/note.txt", "")
        .with_variable("WHO", "Ada")
        .with_scenarios(
            r#"Scenario: All
        * I open "form.html?x=é"
        * the title should be "Form"
        * the URL should contain "x=é"
        * I remember the text of "id=code" as "code"
        * I should see 2 of "${code}"
        * I type '${WHO} $${WHO} "${code}"' into "Name"
        * "Name" should have value 'Ada $${WHO} "A >> "7""'
        * "Name" should be focused
        * "Name" should have type "input"
        * "Name" should have attribute "data-x" with value "1"
        * I clear "Name"
        * I check "Ok"
        * "Ok" should be checked
        * I uncheck "Ok"
        * "Ok" should be unchecked
        * I select "L" from "Size"
        * "Off" should be disabled
        * "Size" should be enabled
        * I upload "note.txt" to "File"
        * "id=out" should contain text "note"
        * I double-click "Ask"
        * I answer the alert with "me"
        * I click "Check"
        * the alert should say "Sure?"
        * I dismiss the alert
        * the screen should show:
          | element | property | value |
          | Name    | value    |       |
          | Name    | @data-x  | 1     |
          | id=out  | text     | me    |
          | Size    | value    | L     |
          | Nothing | visible  | false |
        * I hover over "Off"
        * I long-press "id=code"
        * I drag "id=code" to "id=out"
        * I swipe up
        * I scroll to "End"
        * I take a screenshot named "../the end"
        * I tap "New"
        * I switch to the new window
        * I should see "Home"
        * I close the window
        * I tap "Leave"
        * I go back
        * I reload
        * I should not see "Home""#,
        );
    project.run(&["run"]).exits(0);
    assert!(
        project
            .path("onelook-output/web/test-2/the-end.png")
            .is_file()
    );
}

#[test]
fn a_failed_check_fails_its_scenario_alone() {
    let project = Project::web("timeout: 2s").with_scenarios(&format!(
        "{HOME}\n And I should see \"Away\"\n And I reload\n{HOME}"
    ));
    project
        .run(&["run"])
        .exits(1)
        .says("features/test.feature:5: And I should see \"Away\"")
        .says("2 scenarios (1 passed, 1 failed)")
        .says("1 skipped");
}

#[test]
fn an_undefined_step_fails_and_suggests_the_nearest() {
    let project = Project::web("").with_scenarios("Scenario: Typo\n When I clik \"Save\"\nScenario: Slip\n Gven I reload\n Then I reload\nScenario: Empty");
    let output = project
        .run(&["run"])
        .exits(1)
        .says("undefined step: I clik \"Save\"")
        .says("did you mean: I click \"E\"");
    output
        .says("`Gven I reload` is read as a description")
        .says("has no steps")
        .says("3 scenarios (3 undefined)");
}

#[test]
fn a_bad_locator_fails_even_a_check_for_absence() {
    let project =
        Project::web("").with_scenarios("Scenario: Bad\n Then I should not see \"lable=Name\"");
    project
        .run(&["run"])
        .exits(1)
        .says("bad locator `lable=Name`: there is no prefix `lable=`: did you mean `label=`?");
}

#[test]
fn what_keeps_it_from_running_is_one_message_and_status_2() {
    let refused = format!("server_url: 'http://127.0.0.1:{}'", free_port());
    let cases = [
        (
            "driver_path: bin/chromedriver",
            "config.yml:3: `driver_path` names bin/chromedriver, which does not exist",
        ),
        (
            "browser_path: bin/chrome",
            "config.yml:3: `browser_path` names bin/chrome, which does not exist",
        ),
        ("driver_path: /bin/false", "false ended at once"),
        ("browser_path: /bin/false", "cannot start a session"),
        (&refused, "connection refused"),
        ("brwoser: chrome", "unknown key `brwoser`"),
    ];
    for (keys, message) in cases {
        let output = Project::web(keys)
            .with_scenarios(&format!("{HOME}\n{HOME}"))
            .run(&["run", "--jobs", "1"])
            .exits(2)
            .says(message);
        assert_eq!(
            (output.stdout.as_str(), output.stderr.lines().count()),
            ("", 1),
            "{}",
            output.text()
        );
    }
    let project = Project::web("")
        .with_scenarios(HOME)
        .with_variable("PATH", "/nowhere");
    project
        .run(&["run"])
        .exits(2)
        .says("chromedriver is not on PATH")
        .says("apt-get install chromium chromium-driver");
    project
        .run(&["run", "--tags", "@none"])
        .exits(2)
        .says("no scenario is selected");
    project
        .run(&["run", "nothing.feature"])
        .exits(2)
        .says("cannot read nothing.feature");
    project.run(&["run", "--shard", "3/2"]).exits(2);
}

#[test]
fn an_outline_with_no_rows_is_undefined_and_the_other_scenarios_run() {
    let empty = "Scenario Outline: A\n * I reload\n Examples:\n | a |";
    Project::web("")
        .with_scenarios(&format!("{empty}\n{HOME}"))
        .run(&["run"])
        .exits(1)
        .says("(1 passed, 1 undefined)");
}
