//! What users wrote and stored against earlier releases goes on working.

// A released sample is never edited, not even by the formatter.
#[rustfmt::skip]
#[path = "../compatibility/v1/program.rs"]
mod v1;

use std::process::Stdio;

use rmcp::ServiceExt;
use rmcp::model::CallToolRequestParams;
use serde_json::Value;

use crate::support::project::Project;
use crate::support::samples::{
    assert_files, assert_keeps, read_json, run_version_2_commands, strings, version_2_suite,
};
use crate::support::{assert_has, root};

#[test]
fn version_1_files_mean_what_they_meant() {
    let project = Project::copy_of(&["tests/compatibility/v1/."]);
    let expected: Value = serde_json::from_str(&project.read("expected.json")).unwrap();
    for (command, printed) in expected.as_object().unwrap() {
        assert_keeps(
            &project
                .run(&command.split(' ').collect::<Vec<_>>())
                .exits(0)
                .json(),
            printed,
            command,
        );
    }
    project.run(&["run", "--dry-run"]).exits(0);
    project
        .run(&["run", "--tags", "not @never"])
        .exits(0)
        .says("1 passed");
    std::fs::remove_file(project.path("features/all.feature")).unwrap();
    project
        .run(&["check", "--screens", "screens"])
        .exits(0)
        .says("on 3 screens");
}

#[tokio::test]
async fn a_version_1_program_runs() {
    v1::run(&root().join("tests/compatibility/v1"))
        .await
        .unwrap();
}

#[test]
fn version_2_baselines_pass_and_still_say_what_changed() {
    let project = Project::copy_of(&["tests/compatibility/v2/."]);
    project.run(&["run"]).exits(0).says("(2 passed)");
    project.edit("config.yml", "20s", "2s");
    project.edit("site/index.html", "<li>Lamp", "");
    project.edit("site/flag.html", "left: 120px", "left: 124px");
    project
        .run(&["run"])
        .exits(1)
        .says(r#"went: listitem "Lamp""#)
        .says("only moved: div #right, 4 px right");
}

#[test]
fn a_version_2_suite_runs() {
    run_version_2_commands("run");
}

#[test]
fn version_2_shell_commands_work() {
    run_version_2_commands("shell");
}

#[tokio::test]
async fn version_2_mcp_calls_work() {
    let project = version_2_suite();
    let mut server = tokio::process::Command::from(project.command(&["mcp", "--allow-run"]))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .kill_on_drop(true)
        .spawn()
        .unwrap();
    let pipes = (server.stdout.take().unwrap(), server.stdin.take().unwrap());
    let client = ().serve(pipes).await.unwrap();
    let sample = read_json(&project, "mcp.json");

    let tools = client.list_all_tools().await.unwrap();
    let schemas = tools
        .iter()
        .map(|tool| (&*tool.name, tool.schema_as_json_value()));
    assert_keeps(&schemas.collect(), &sample["schemas"], "schemas");
    for entry in sample["calls"].as_array().unwrap() {
        let call = CallToolRequestParams::new(entry["tool"].as_str().unwrap().to_owned())
            .with_arguments(entry["arguments"].as_object().unwrap().clone());
        let result = serde_json::to_value(client.call_tool(call).await.unwrap()).unwrap();
        println!("{} gave {result}", entry["tool"]);
        assert_keeps(&result, &entry["result"], "the result");
        let text = result["content"][0]["text"].as_str().unwrap_or_default();
        strings(&entry["says"]).for_each(|part| assert_has(text, part));
        assert_files(&project, &entry["files"]);
    }
    client.cancel().await.unwrap();
    assert!(server.wait().await.unwrap().success());
    project.assert_nothing_left_behind();
}
