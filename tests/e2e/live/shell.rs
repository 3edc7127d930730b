//! `onelook shell` and `run --pause`.

use rexpect::session::{PtySession, spawn_command};

use super::{Running, kill_browser};
use crate::support::phone::Phone;
use crate::support::project::Project;
use crate::support::{LONGEST_WAIT, assert_has, assert_lacks};

const SIGN_IN: [&str; 4] = [
    r#"I type "ada" into "User name""#,
    r#"When I type "glow-worm" into "Password""#,
    r#"I tap "Sign in""#,
    r#"I should see "Hello, Ada""#,
];

fn in_a_terminal(project: &Project, arguments: &[&str]) -> PtySession {
    let mut command = project.command(arguments);
    command.env("TERM", "xterm");
    spawn_command(command, Some(LONGEST_WAIT.as_millis() as u64)).unwrap()
}

/// Types at the next prompt, and waits for the answer.
fn enter(terminal: &mut PtySession, keys: &str, answer: &str) {
    terminal.exp_string("onelook> ").unwrap();
    terminal.send(keys).and_then(|_| terminal.flush()).unwrap();
    terminal.exp_string(answer).unwrap();
}

fn exit_status(mut terminal: PtySession, project: &Project) -> i32 {
    terminal.exp_eof().unwrap();
    let rexpect::process::WaitStatus::Exited(_, status) = terminal.process().wait().unwrap() else {
        panic!("it was killed")
    };
    project.assert_nothing_left_behind();
    status
}

#[test]
fn a_scenario_typed_at_a_terminal_passes_unedited() {
    // A wrong name would hold the test up for an hour if it were waited for.
    let project = Project::demo();
    project.write(
        "config.yml",
        "timeout: 1h\ntargets: {web: {backend: selenium, serve: features/app}}",
    );
    let mut terminal = in_a_terminal(&project, &["shell", "--url", "login.html"]);
    enter(
        &mut terminal,
        "I type \"ada\" in\t\"User\t\r",
        "value \"ada\"",
    );
    enter(
        &mut terminal,
        "I type \"glow-worm\" into \"Pasword\"\r",
        "nearest",
    );
    enter(
        &mut terminal,
        "I type \"glow-worm\" into \"Password\"\r",
        "value hidden",
    );
    enter(&mut terminal, "\x1b[A\r", "${PASSWORD}");
    terminal.exp_string("passed").unwrap();
    enter(&mut terminal, "undo\r", "forgot");
    enter(
        &mut terminal,
        "I tap \"subm\t\r",
        "+ heading \"Hello, Ada\"",
    );
    enter(&mut terminal, "look id=orders\r", "role=button");
    enter(&mut terminal, "I should see \"Hello, Ada\"\r", "passed");
    enter(
        &mut terminal,
        "save features/new.feature Signing in\r",
        "set PASSWORD",
    );
    enter(&mut terminal, "\x04", "");
    assert_eq!(exit_status(terminal, &project), 0);

    let expected = r#"Feature: New

  Scenario: Signing in
    Given I open "login.html"
    When I type "ada" into "User name"
    And I type "${PASSWORD}" into "Password"
    And I tap "submit"
    Then I should see "Hello, Ada"
"#;
    assert_eq!(project.read("features/new.feature"), expected);
    let history = project.read("onelook-output/shell-history");
    assert_has(&history, "I tap");
    assert_lacks(&history, "glow");
    project
        .with_variable("PASSWORD", "glow-worm")
        .run(&["run", "features/new.feature"])
        .exits(0);
}

#[test]
fn piped_steps_work_a_phone_and_join_an_existing_feature() {
    for phone in Phone::both() {
        let old = "# language: de\nFunktionalität: Alt\n  Szenario: Eins\n    * I should see \"Remember me\"";
        let project = phone
            .project("")
            .with("features/old.feature", old)
            .with(".env", "SHOP_PASSWORD=glow-worm");
        let mut shell = Running::start(project.command(&["shell"]));
        shell.send("I tap \"Sing in\"");
        assert_has(&shell.until("nearest"), "failed  I tap");
        shell.send("I fill in:\n| User name | ada |\n| Password | glow-worm |");
        SIGN_IN[2..].iter().for_each(|step| shell.send(step));
        shell.send("save features/old.feature Zwei");
        assert_lacks(&shell.until("saved 3 steps"), "glow-worm");
        assert_eq!(shell.end(&project), 1);
        let saved = project.read("features/old.feature");
        assert!(saved.starts_with(old));
        assert_has(
            &saved,
            "Szenario: Zwei\n    * I fill in:\n      | User name | ada |\n      | Password | ${SHOP_PASSWORD} |",
        );
        project.run(&["run"]).exits(0).says("(2 passed)");
    }
}

#[test]
fn what_is_still_on_its_way_is_waited_for() {
    let page =
        "<button onclick=\"setTimeout(() => out.textContent = 'Came', 900)\">Go</button><p id=out>";
    let project = Project::web("settle: 20s").with("site/index.html", page.replace("900", "3000"));
    let mut shell = Running::start(project.command(&["shell"]));
    shell.send("I tap \"Go\"\nI should see \"Came\"");
    assert_eq!(shell.end(&project), 0);
}

#[test]
fn no_ending_loses_the_steps_or_leaves_a_process() {
    for (ending, status) in [("input", 0), ("signal", 130), ("browser", 1)] {
        let project = Project::demo();
        let mut shell = Running::start(project.command(&["shell", "--url", "login.html"]));
        SIGN_IN.iter().for_each(|step| shell.send(step));
        shell.until("passed  I should see");
        match ending {
            "signal" => {
                shell.interrupt();
                shell.until("were not saved");
            }
            "browser" => {
                kill_browser(&project);
                shell.send("I reload\nrestart\nI should see \"Remember me\"\nundo\nundo");
                shell.until("passed  I should see \"Remember me\"");
            }
            _ => {}
        }
        assert_eq!(shell.end(&project), status, "{ending}");
        assert_has(
            &project.read("onelook-output/unsaved-1.feature"),
            "Then I should see \"Hello, Ada\"",
        );
    }
}

#[test]
fn a_failure_pauses_with_its_variables_and_its_page() {
    let steps = "* I open \"login.html\"\n * I remember \"ada\" as \"who\"\n * the value \"a\" should be \"b\"";
    let project = Project::demo().with_scenarios(&format!(
        "Scenario: A\n {steps}\nScenario: B\n {steps}\nScenario: C\n * I reload"
    ));
    let arguments = ["run", "--pause", "features/test.feature"];
    project
        .run(&arguments)
        .exits(2)
        .says("--pause needs a terminal");

    let mut terminal = in_a_terminal(&project, &arguments);
    terminal
        .exp_string("paused at features/test.feature:5")
        .unwrap();
    enter(
        &mut terminal,
        "I type \"${who}\" into \"user name\"\r",
        "value \"ada\"",
    );
    enter(&mut terminal, "exit\r", "paused at features/test.feature:9");
    enter(&mut terminal, "\x03", "the run was interrupted");
    assert_eq!(exit_status(terminal, &project), 130);
}

#[test]
fn a_step_prints_what_a_person_sees_change() {
    let page = "<input type=checkbox aria-label=Gift style='opacity: 0' onchange=\"out.innerHTML = '<section id=wrap><table><tr><td>Card<td>Free</table></section>'\"><div id=out></div>";
    let project = Project::web("").with("site/index.html", page);
    let mut shell = Running::start(project.command(&["shell"]));
    shell.send("I check \"Gift\"\nlist");
    shell.until("passed");
    let said = shell.until("I open");
    let lines: Vec<&str> = said
        .lines()
        .filter_map(|it| it.trim().split("  ").next())
        .collect();
    assert_eq!(
        lines,
        [
            r#"- checkbox "Gift""#,
            r#"+ checkbox "Gift" [checked]"#,
            r#"+ row "Card Free""#,
            r#"I open "/""#
        ]
    );
    assert_eq!(shell.end(&project), 0);
}
