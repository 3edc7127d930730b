//! `onelook init`.

use crate::support::project::Project;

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
fn init_writes_a_workflow_and_speaks_json() {
    let project = Project::empty();
    let files = project
        .run(&["init", "--ci", "github", "--json"])
        .exits(0)
        .json();
    let workflow = serde_json::json!({"file": ".github/workflows/onelook.yml", "created": true});
    assert!(files.as_array().unwrap().contains(&workflow), "{files}");
    // Its own commands, as GitHub fills them in.
    let text = project
        .read(".github/workflows/onelook.yml")
        .replace("${{ strategy.job-total }}", "2")
        .replace("./*.blob", "1.blob 2.blob");
    for command in text
        .lines()
        .filter_map(|it| it.trim().strip_prefix("- run: onelook "))
    {
        for shard in ["1", "2"] {
            project
                .run(
                    &command
                        .replace("${{ matrix.shard }}", shard)
                        .split(' ')
                        .collect::<Vec<_>>(),
                )
                .exits(0);
        }
    }
    crate::support::assert_has(&project.read("report.html"), "1 passed");
    project.run(&["completions", "PowerShell"]).exits(0);
}
