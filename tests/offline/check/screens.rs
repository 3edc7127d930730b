//! `check --screens`, which tries page files on page sources.

use crate::support::project::Project;
use crate::support::{assert_lacks, find_files};

#[test]
#[ignore = "needs other people's captures, in ONELOOK_TEST_DATA"]
fn each_real_capture_is_recognised_by_the_page_written_for_it() {
    let folder =
        std::path::PathBuf::from(std::env::var("ONELOOK_TEST_DATA").unwrap()).join("page-sources");
    let captures = find_files(&folder, &["xml", "json", "html"]);
    assert!(captures.len() >= 39, "{}", captures.len());
    // One is a failed capture, which is no screen.
    for capture in captures
        .into_iter()
        .filter(|it| !it.ends_with("failed-snapshot-type-any.xml"))
    {
        let name = capture.file_name().unwrap().to_str().unwrap();
        let project = Project::empty()
            .with("config.yml", "targets: {it: {backend: selenium}}")
            .with(&format!("screens/{name}"), std::fs::read(&capture).unwrap());
        let file = project
            .run(&[
                "inspect",
                "--source",
                capture.to_str().unwrap(),
                "--page",
                "Screen",
                "--save",
                "screens/saved.json",
            ])
            .exits(0)
            .stdout;
        assert_lacks(&file, "ready: []");
        project.write("features/pages/screen.yml", &file);
        let found = project
            .run(&["check", "--screens", "screens", "--json"])
            .json();
        assert_eq!(found["mistakes"], serde_json::json!([]), "{name}:\n{file}");
    }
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
