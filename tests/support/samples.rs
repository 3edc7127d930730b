//! Runs the frozen samples of `tests/compatibility`, and compares the results with what each release gave.

use serde_json::Value;

use crate::support::assert_has;
use crate::support::project::{Output, Project};

/// A later release may add fields, but must keep each one that there was.
#[track_caller]
pub fn assert_keeps(actual: &Value, expected: &Value, place: &str) {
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

pub fn version_2_suite() -> Project {
    Project::copy_of(&["tests/compatibility/v2/suite/."])
}

pub fn read_json(project: &Project, name: &str) -> Value {
    serde_json::from_str(&project.read(name)).unwrap()
}

/// The strings of a JSON list, or none if the list is left out.
pub fn strings(list: &Value) -> impl Iterator<Item = &str> {
    let items = list.as_array().into_iter().flatten();
    items.map(|item| item.as_str().unwrap())
}

/// Checks each file that a sample's entry names: against a list of texts that it holds, or else against JSON.
pub fn assert_files(project: &Project, files: &Value) {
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
pub fn run_version_2_commands(group: &str) {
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
    project.assert_nothing_left_behind();
}
