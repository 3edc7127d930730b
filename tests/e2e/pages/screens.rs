//! Recorded screens, and checking pages on them with no browser or device.

use crate::support::assert_lacks;
use crate::support::phone::Phone;
use crate::support::project::Project;

fn contents(project: &Project, folder: &str) -> Vec<(String, String)> {
    let paths = onelook::driver::files::find(&project.path(folder), &["json"]).unwrap();
    paths
        .iter()
        .map(|path| {
            (
                path.file_name().unwrap().to_str().unwrap().into(),
                std::fs::read_to_string(path).unwrap(),
            )
        })
        .collect()
}

#[test]
fn a_recording_is_stable_masked_and_enough_to_check_the_pages() {
    let project = Project::demo();
    // Its data differs in every run.
    std::fs::remove_file(project.path("features/buying.feature")).unwrap();
    for folder in ["screens", "again"] {
        project
            .run(&["run", "--record", folder, "--jobs", "2"])
            .exits(0);
    }
    let recorded = contents(&project, "screens/web");
    assert!(
        recorded == contents(&project, "again/web"),
        "two recordings differ"
    );
    assert!(
        recorded
            .iter()
            .any(|(name, content)| name.starts_with("login-")
                && content.contains(r#""platform":"web","page":"Login""#))
    );
    recorded.iter().for_each(|(_, content)| {
        ["glow-worm", "firefly"]
            .iter()
            .for_each(|secret| assert_lacks(content, secret))
    });

    let config = project.read("config.yml");
    project.write("config.yml", Phone::ios().config(""));
    project.run(&["run", "--record", "screens"]).exits(0);
    let project = project
        .with("config.yml", config)
        .with_variable("PATH", "/nowhere");
    let check = || project.run(&["check", "--screens", "screens"]);
    check()
        .exits(0)
        .says("Coverage on ios")
        .says("Coverage on web")
        .says("never used: checkbox \"Remember me\" #remember on Login");

    project.edit(
        "features/pages/login.yml",
        "a11y=loginBtn",
        "a11y=loginButton",
    );
    project.edit(
        "features/pages/orders.yml",
        "notice: id=notice",
        "notice: id=notice\n  cancel: Cancel",
    );
    project.edit(
        "features/pages/receipt.yml",
        "welcome: id=welcome",
        "welcome: id=welcom",
    );
    project.write(
        "features/pages/twin.yml",
        "page: Twin\nready: [box]\nelements: {box: label=Search products}",
    );
    let output = check()
        .exits(1)
        .says("login.yml:9: `submit` of Login is dead on ios")
        .says("fix: `id=loginBtn` is unique");
    let output = output
        .says("`cancel` of Orders is ambiguous on web: `Cancel` has")
        .says("`welcome` of Receipt is dead on web");
    output.says("Catalogue and Twin cannot be told apart on ios");
}

#[test]
fn recording_and_reporting_add_no_request() {
    let requests = |flags: &[&str]| {
        let project =
            Project::demo().with("config.yml", Phone::ios().config("snapshot_max_age: 1h"));
        let printed = project
            .run(&[&["run", "features/sign_up.feature"], flags].concat())
            .exits(0)
            .stdout;
        printed
            .lines()
            .last()
            .unwrap()
            .split(',')
            .next()
            .unwrap()
            .to_owned()
    };
    assert_eq!(
        requests(&[]),
        requests(&["--record", "screens", "--report", "html=report.html"])
    );
}

#[test]
fn plain_page_sources_are_checked_and_audited_too() {
    let button = |attributes: &str, size| {
        format!(
            r#"<android.widget.Button class="android.widget.Button" {attributes} bounds="[0,200][{size},{}]"/>"#,
            200 + size
        )
    };
    let screen =
        |buttons: String| format!(r#"<hierarchy width="1080" height="2400">{buttons}</hierarchy>"#);
    let home = screen(
        [
            button(r#"text="Pay" resource-id="a:id/pay_now""#, 300),
            button(r#"resource-id="a:id/x""#, 300),
            button(r#"text="Tiny" resource-id="a:id/x""#, 60),
        ]
        .concat(),
    );
    let project = Project::empty().with(
        "config.yml",
        "targets: {android: {backend: appium, platform: android}}",
    );
    let project = project.with(
        "features/pages/home.yml",
        "page: Home\nready: [pay]\nelements:\n  pay: id=pay_now",
    );
    let project = project
        .with("screens/home.xml", home)
        .with("screens/other.xml", screen(button(r#"text="Lost""#, 300)));
    let output = project
        .run(&["check", "--screens", "screens"])
        .exits(0)
        .says("no page describes screens/other.xml")
        .says("1 of 4 controls are used");
    output
        .says("no name: button #x")
        .says("smaller than about 48 dp: button \"Tiny\"")
        .says("duplicate id: a:id/x on Home");
    project.edit("features/pages/home.yml", "id=pay_now", "id=pay_button");
    project
        .run(&["check", "--screens", "screens"])
        .exits(1)
        .says("`pay` of Home is dead on android")
        .says("fix: `id=pay_now`");
    project
        .with("screens/cut.xml", "<hierarchy><node")
        .run(&["check", "--screens", "screens"])
        .exits(1)
        .says("screens/cut.xml: line 1");
}
