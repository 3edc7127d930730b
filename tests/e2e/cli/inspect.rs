//! `onelook query` and `onelook inspect` on a live page.

use serde_json::json;

use crate::support::assert_lacks;
use crate::support::project::Project;

#[test]
fn a_live_page_is_queried_and_saved_without_its_password() {
    let page = "<label>Secret <input type=password value=hunter2></label><button data-testid=go>Go</button><p hidden>Go</p>";
    let project = Project::web("").with("site/form.html", page);
    let found = project
        .run(&["query", "Go", "--url", "form.html", "--json"])
        .exits(0)
        .json();
    assert_eq!(
        json!([
            found[0]["locator"],
            found[0]["visible"],
            found[1]["visible"]
        ]),
        json!(["testid=go", true, false])
    );
    let printed = project
        .run(&["inspect", "--url", "form.html", "--save", "out/form.json"])
        .exits(0)
        .says("label=Secret");
    assert_lacks(
        &format!("{}{}", printed.text(), project.read("out/form.json")),
        "hunter2",
    );
    assert_eq!(
        project
            .run(&["query", "Go", "--source", "out/form.json", "--json"])
            .exits(0)
            .json(),
        found
    );
}
