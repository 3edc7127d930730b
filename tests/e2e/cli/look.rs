//! `onelook query` and `onelook inspect`.

use serde_json::json;

use crate::support::assert_lacks;
use crate::support::project::Project;

const SOURCE: &str = r#"<hierarchy rotation="0" width="400" height="800">
  <android.widget.FrameLayout class="android.widget.FrameLayout" bounds="[0,0][400,800]">
    <android.widget.Button class="android.widget.Button" text="SIGN IN" resource-id="shop:id/login" enabled="true" bounds="[10,20][110,70]"/>
  </android.widget.FrameLayout>
</hierarchy>"#;

#[test]
fn query_reads_a_file_with_no_config() {
    let project = Project::empty()
        .with("screen.xml", SOURCE)
        .with("cut.xml", &SOURCE[..200]);
    let query =
        |locator: &str, file: &str| project.run(&["query", locator, "--source", file, "--json"]);
    let expected = json!([{
        "type": "android.widget.Button", "role": "button", "name": "SIGN IN", "text": "SIGN IN", "value": null, "placeholder": null,
        "attributes": {"class": "android.widget.Button", "text": "SIGN IN", "resource-id": "shop:id/login", "enabled": "true", "bounds": "[10,20][110,70]"},
        "bounds": {"x": 10, "y": 20, "width": 100, "height": 50}, "visible": true, "enabled": true, "checked": null, "selected": false,
        "focused": false, "xpath": "/hierarchy/android.widget.FrameLayout/android.widget.Button", "locator": "id=login",
    }]);
    assert_eq!(query("Sign in", "screen.xml").exits(0).json(), expected);
    assert_eq!(
        query("id=logon", "screen.xml")
            .exits(1)
            .says("nearest: button \"SIGN IN\" #login")
            .json(),
        json!([])
    );
    query("css=[", "screen.xml").exits(2).says("bad locator");
    query("server-id=login", "screen.xml")
        .exits(2)
        .says("only a live target");
    query("//*[matches(@text, 'x')]", "screen.xml")
        .exits(2)
        .says("server-xpath=");
    query("Sign in", "cut.xml")
        .exits(2)
        .says("cut.xml: line 3, column 5: the XML is cut off");
    query("Sign in", "none.xml")
        .exits(2)
        .says("cannot read none.xml");
    project
        .run(&["inspect", "--source", "screen.xml"])
        .exits(0)
        .says("button \"SIGN IN\" #login")
        .says("id=login");
}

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
