//! Recorded screens, and checking pages on them with no browser or device.

use crate::offline::check::renames::Tally;
use crate::support::phone::Phone;
use crate::support::project::Project;
use crate::support::{assert_lacks, find_files};

fn contents(project: &Project, folder: &str) -> Vec<(String, String)> {
    let paths = find_files(&project.path(folder), &["json"]);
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
fn no_rename_in_the_demo_or_in_other_apps_leads_to_a_wrong_element() {
    let (project, mut tally) = (Project::demo(), Tally::default());
    let config = project.read("config.yml");
    let record = [
        "run",
        "--record",
        "screens",
        "features/sign_in.feature",
        "features/sign_up.feature",
    ];
    project
        .run(&[&record[..], &["features/catalogue.feature"]].concat())
        .exits(0);
    let phone = Phone::android();
    let project =
        crate::support::phone::with_stand_in(project.with("config.yml", phone.config("")));
    project.run(&record[..4]).exits(0);
    tally.try_renames(&project.with("config.yml", config), 25);

    for app in ["backbone", "emberjs", "jquery", "angularjs"] {
        let page = format!("tools/web/node_modules/todomvc/examples/{app}/index.html");
        tally.try_capture(&crate::support::installed(&page), 4);
    }
    tally.conclude();
}
