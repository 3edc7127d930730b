//! Page files: their flows and routes, writing them, and checking them.

use crate::support::project::Project;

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
