//! `onelook check` names each mistake with its place.

use crate::support::project::Project;
use crate::support::{assert_lacks, find_files, root};

#[test]
fn the_demos_features_hold_no_raw_locators() {
    for path in find_files(&root().join("features"), &["feature"]) {
        let text = std::fs::read_to_string(path).unwrap();
        for step in text
            .lines()
            .filter(|it| !it.contains("I open") && !it.ends_with(';'))
        {
            ["=", ">>", "//"]
                .iter()
                .for_each(|sign| assert_lacks(step, sign));
        }
    }
    Project::demo()
        .run(&["check"])
        .exits(0)
        .says("0 mistakes in 5 features");
}

#[test]
fn check_reports_every_mistake_with_its_place() {
    let page = r#"page: Home
redy: [title]
ready: [titel]
elements:
  title: css=h1[
  menu:
    web: id=menu
    secrt: true
  share: {web: id=share, android: id=share}
flows:
  I loop:
    - I loop again
  I loop again:
    - I loop
  I greet {name}:
    - I tpe "{name}" into "menu"
    - I type "{nmae}" into "menu"
routes:
  Nowhere: [I reload]
"#;
    let config = "targets:\n  web: {backend: selenium}\n  ios: {backend: appium, platform: ios, physical: {team_id: T}}";
    let project = Project::empty()
        .with("config.yml", config)
        .with("features/pages/home.yml", page)
        .with("features/broken.feature", "Featur: x");
    let project = project.with_scenarios("Scenario: A\n * I clik \"x\"\n * I tap \"role=buton\"\n * I am on the \"Hom\" page\n * I fill in:\n * I press \"Entr\"");
    let expected = [
        "config.yml:3: a physical device needs its `udid`",
        "home.yml:2: unknown key `redy`: did you mean `ready`?",
        "home.yml:3: `ready` names an unknown element `titel`",
        "home.yml:5: bad locator `css=h1[`",
        "home.yml:8: unknown key `secrt`",
        "home.yml:6: the element `menu` has no locator for ios",
        "home.yml:9: the element `share` has no locator for ios",
        "home.yml:11: the flow `I loop` calls itself",
        "home.yml:13: the flow `I loop again` calls itself",
        "home.yml:16: undefined step: I tpe",
        "home.yml:17: `I greet {name}` has no parameter {nmae}",
        "home.yml:19: the route leads to an unknown page `Nowhere`",
        "broken.feature:1: expected `Feature:`",
        "test.feature:3: undefined step",
        "test.feature:4: bad locator `role=buton`",
        "test.feature:5: unknown page `Hom`: did you mean `Home`?",
        "test.feature:6: this step needs a table",
        "test.feature:7: unknown key `Entr`",
    ];
    expected
        .iter()
        .fold(project.run(&["check"]).exits(1), |output, mistake| {
            output.says(mistake)
        })
        .says("18 mistakes");
    project
        .run(&["run", "--target", "web", "features/test.feature"])
        .exits(2)
        .says("home.yml:2: unknown key");
    project
        .with("config.yml", "targts: {}")
        .run(&["check"])
        .exits(1)
        .says("config.yml:1: unknown key `targts`");
    Project::empty().run(&["check"]).exits(2);
}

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
