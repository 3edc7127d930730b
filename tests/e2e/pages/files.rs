//! Page files: their flows and routes, writing them, and checking them.

use crate::support::project::Project;
use crate::support::{assert_lacks, root};

#[test]
fn the_demos_features_hold_no_raw_locators() {
    for path in onelook::driver::files::find(&root().join("features"), &["feature"]).unwrap() {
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

/// Rooms A to D, each with a link to every room. Only the page files say which links to use.
fn rooms() -> Project {
    let mut project = Project::web("timeout: 3s");
    for (room, more) in [
        (
            "A",
            "url: A.html\nroutes: {B: I tap \"to B\", C: I tap \"to C\"}",
        ),
        ("B", "routes: {C: I tap \"to C\"}"),
        ("C", "routes: {D: I tap \"to D\"}"),
        ("D", ""),
    ] {
        let links = ["A", "B", "C", "D"]
            .map(|to| format!("<a href={to}.html>to {to}</a> "))
            .concat();
        let trail = format!(
            "<p id=trail></p><script>trail.textContent = sessionStorage.trail = (sessionStorage.trail ?? '') + '{room}'</script>"
        );
        project = project.with(
            &format!("site/{room}.html"),
            format!("<h1>Room {room}</h1>{links}<b id=x{room}>in {room}</b>{trail}"),
        );
        let page = format!(
            "page: {room}\nready: [title]\nelements:\n  title: text=Room {room}\n  thing: id=x{room}\n  only {room}: tag=b\n{more}"
        );
        project = project.with(&format!("features/pages/{room}.yaml"), page);
    }
    project
}

#[test]
fn going_to_a_page_takes_the_shortest_route_and_names_follow_the_page() {
    let project = rooms().with_scenarios(
        r#"Scenario: Shortest
        * I go to the "D" screen
        * I go to the "d" page
        * "id=trail" should have text "ACD"
        * "thing" should have text "in D"
        * I tap "to B"
        * "thing" should have text "in B"
        * I should not see "only D""#,
    );
    project.run(&["run"]).exits(0);
    project.edit("features/pages/A.yaml", "url: A.html", "");
    let project = project.with_scenarios(
        r#"Scenario: Dead end
        * I open "D.html"
        * I go to the "B" page
        Scenario: Another page's element
        * I open "D.html"
        * I tap "only A"
        Scenario: An unknown screen proves no absence
        * I open "other.html"
        * I should not see "only A""#,
    );
    let output = project
        .with("site/other.html", "<b>still here</b>")
        .run(&["run"])
        .exits(1)
        .says("(3 failed)");
    output
        .says("no route leads from D to B")
        .says("\"only A\" is an element of A (features/pages/A.yaml:6), but this is D");
}

#[test]
fn a_flows_arguments_stay_text() {
    let page = r#"page: Form
elements:
  note: label=Note
flows:
  I write {some words} and see {count}:
    - When I fill in:
        note: "{some words}"
    - '"note" should have value "{some words}"'
    - I should see {count} of "css=li >> has={some words}"
    - 'I should see "Total: {count}"'
    - I should see "Total: 1"
  I fail inside:
    - I reload
    - I tap "lable=x"
"#;
    let odd = r#"a >> nth=1 "b" {count} ${X}"#;
    let project = Project::web("").with("features/pages/form.yml", page).with(
        "site/index.html",
        format!("<input aria-label=Note><li>{odd}<li>a<p>Total: 1"),
    );
    let steps = format!(
        "* I open \"/\"\n * I write '{}' and see 1\n * I fail inside",
        odd.replace("${", "$${")
    );
    let output = project
        .with_scenarios(&format!("Scenario: Flow\n {steps}"))
        .run(&["run"])
        .exits(1)
        .says("3 steps (2 passed, 1 failed)");
    output.says("in: features/pages/form.yml:14: I tap \"lable=x\"");
}

#[test]
fn inspect_writes_a_page_file_that_works() {
    let project = Project::demo();
    std::fs::remove_dir_all(project.path("features/pages")).unwrap();
    let written = project
        .run(&["inspect", "--url", "login.html", "--page", "Sign in"])
        .exits(0)
        .says("secret: true")
        .stdout;
    let steps = r#"* I go to the "Sign in" page
        * I type "ada" into "user name"
        * I type "glow-worm" into "password"
        * I check "remember me"
        * I tap "sign in"
        * I should see "Hello, Ada""#;
    let project = project
        .with("features/pages/new.yml", written)
        .with_scenarios(&format!("Scenario: Written\n{steps}"));
    project.run(&["run", "features/test.feature"]).exits(0);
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
