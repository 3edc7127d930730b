//! The commands that start no browser: `completions`, `schema`, and `query` and `inspect` on a file.

use std::process::Command;

use serde_json::json;

use crate::support::project::{Output, Project};
use crate::support::{installed, root};

#[test]
fn completions_are_scripts_that_the_shell_takes() {
    let project = Project::empty();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        project.write(
            shell,
            project
                .run(&["completions", shell])
                .exits(0)
                .says("fail-fast")
                .stdout,
        );
    }
    assert!(
        Command::new("bash")
            .arg("-n")
            .arg(project.path("bash"))
            .status()
            .unwrap()
            .success()
    );
}

const VALIDATE: &str = "const [modules, schema, ...files] = process.argv.slice(1), read = (path) => require('fs').readFileSync(path, 'utf8');
    const validate = new (require(`${modules}/ajv`))({strict: false}).compile(JSON.parse(read(schema)));
    console.log(files.map((file) => validate(require(`${modules}/yaml`).parse(read(file), {merge: true}))).join())";

#[test]
fn the_schemas_take_good_files_and_refuse_bad_ones() {
    let project = Project::empty().with(
        "bad.yml",
        "page: A\ntargets: {web: {backend: selenium, brwoser: chrome}}",
    );
    let manual = std::fs::read_to_string(root().join("docs/suites.md")).unwrap();
    let mut blocks = manual
        .split("```yaml\n")
        .skip(1)
        .map(|it| it.split("```").next().unwrap());
    project.write("config", blocks.next().unwrap());
    project.write("page", blocks.next().unwrap());
    let samples = [
        (
            "config",
            [
                "config.yml",
                "crates/cli/starter/config.yml",
                "tests/compatibility/v1/config.yml",
            ],
        ),
        (
            "page",
            [
                "features/pages/login.yml",
                "crates/cli/starter/home.yml",
                "tests/compatibility/v1/features/pages/login.yml",
            ],
        ),
    ];
    for (kind, files) in samples {
        project.write(
            "schema.json",
            project.run(&["schema", kind]).exits(0).stdout,
        );
        let mut node = Command::new("node");
        node.args(["-e", VALIDATE])
            .arg(installed("tools/web/node_modules"))
            .arg(project.path("schema.json"));
        node.args(files.map(|file| root().join(file)))
            .args([project.path(kind), project.path("bad.yml")]);
        assert_eq!(
            Output::from(node.output().unwrap()).exits(0).stdout,
            "true,true,true,true,false\n"
        );
    }
}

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
