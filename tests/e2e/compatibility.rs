//! What users wrote and stored against earlier releases goes on working.

// A released sample is never edited, not even by the formatter.
#[rustfmt::skip]
#[path = "../compatibility/v1/program.rs"]
mod v1;
#[rustfmt::skip]
#[path = "../compatibility/v2/program.rs"]
mod v2;

use std::process::Stdio;

use rmcp::ServiceExt;
use rmcp::model::CallToolRequestParams;
use serde_json::Value;

use crate::support::project::{Output, Project};
use crate::support::{assert_has, root};

/// A later release may add fields, but must keep each one that there was.
#[track_caller]
fn assert_keeps(actual: &Value, expected: &Value, place: &str) {
    match (actual, expected) {
        (_, Value::Object(fields)) => fields
            .iter()
            .for_each(|(key, value)| assert_keeps(&actual[key], value, &format!("{place}.{key}"))),
        (Value::Array(items), Value::Array(wanted)) if items.len() == wanted.len() => {
            items
                .iter()
                .zip(wanted)
                .enumerate()
                .for_each(|(at, (item, wanted))| {
                    assert_keeps(item, wanted, &format!("{place}[{at}]"))
                });
        }
        _ => assert_eq!(actual, expected, "{place}"),
    }
}

fn version_2_suite() -> Project {
    Project::copy_of(&["tests/compatibility/v2/suite/."])
}

fn read_json(project: &Project, name: &str) -> Value {
    serde_json::from_str(&project.read(name)).unwrap()
}

/// The strings of a JSON list, or none if the list is left out.
fn strings(list: &Value) -> impl Iterator<Item = &str> {
    let items = list.as_array().into_iter().flatten();
    items.map(|item| item.as_str().unwrap())
}

/// Checks each file that a sample's entry names: against a list of texts that it holds, or else against JSON.
fn assert_files(project: &Project, files: &Value) {
    for (name, expected) in files.as_object().into_iter().flatten() {
        match expected.get("json") {
            Some(json) => assert_keeps(&read_json(project, name), json, name),
            None => {
                let text = project.read(name);
                strings(expected).for_each(|part| assert_has(&text, part));
            }
        }
    }
}

/// Runs one group of the commands in `commands.json`, in order and in one copy of the suite.
fn run_version_2_commands(group: &str) {
    let project = version_2_suite();
    for entry in read_json(&project, "commands.json")[group]
        .as_array()
        .unwrap()
    {
        let arguments: Vec<&str> = entry["command"].as_str().unwrap().split(' ').collect();
        println!("onelook {}", arguments.join(" "));
        let mut command = project.command(&arguments);
        if let Some(name) = entry["folder"].as_str() {
            std::fs::create_dir(project.path(name)).unwrap();
            command.current_dir(project.path(name));
        }
        if let Some(name) = entry["stdin"].as_str() {
            command.stdin(std::fs::File::open(project.path(name)).unwrap());
        }
        let status = entry["status"].as_i64().unwrap().try_into().unwrap();
        let output = Output::from(command.output().unwrap()).exits(status);
        strings(&entry["says"]).for_each(|part| assert_has(&output.text(), part));
        if let Some(json) = entry.get("json") {
            assert_keeps(&output.json(), json, "the output");
        }
        assert_files(&project, &entry["files"]);
    }
    project.assert_tidy();
}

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
    project.assert_tidy();
}

/// The tests that start no browser.
mod offline {
    use super::{root, run_version_2_commands, v2};

    #[test]
    fn version_2_files_and_commands_mean_what_they_meant() {
        run_version_2_commands("offline");
    }

    #[tokio::test]
    async fn a_version_2_program_runs() {
        v2::run(&root().join("tests/compatibility/v2"))
            .await
            .unwrap();
    }
}
