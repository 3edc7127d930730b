//! Starting a project, and what editors and shells get.

use std::process::Command;

use crate::support::project::{Output, Project};
use crate::support::{installed, root};

#[test]
fn init_makes_a_project_that_passes_and_overwrites_nothing() {
    let project = Project::empty().with("features/app/index.html", "mine");
    project
        .run(&["init"])
        .exits(0)
        .says("created config.yml")
        .says("kept    features/app/index.html");
    assert_eq!(project.read("features/app/index.html"), "mine");
    let project = Project::empty();
    project.run(&["init"]).exits(0);
    project.run(&["check"]).exits(0);
    project.run(&["run"]).exits(0).says("1 scenario (1 passed)");
    project
        .with("config.yml", "mine")
        .run(&["init"])
        .exits(0)
        .says("kept    config.yml");
}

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
