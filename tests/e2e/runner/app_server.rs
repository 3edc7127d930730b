//! The config's `app_server`.

use std::process::Stdio;

use crate::support::app::App;
use crate::support::eventually;
use crate::support::failures::assert_each_fails;
use crate::support::http::{free_port, send};
use crate::support::project::{Output, Project};
use crate::support::server::signal;

/// An app server that starts a detached child, as a file watcher may, which must be stopped too.
const SERVER: &str = r#"
require("child_process").spawn("tail", ["-f", "/dev/null"], { detached: true, stdio: "ignore" });
require("http").createServer((request, response) => {
  if (request.url === "/die") process.exit((console.error("out of memory"), 9));
  if (request.url === "/waits") require("fs").writeFileSync("waits", "");
  response.writeHead(200, { "content-type": "text/html" }).end(`Served ${process.env.GREETING}`);
}).listen(process.argv[2], "127.0.0.1");
"#;

fn project(command: &str, limit: &str) -> (Project, u16) {
    let port = free_port();
    let server = format!(
        "app_server: {{command: \"{}\", timeout: {limit}}}",
        command.replace("PORT", &port.to_string())
    );
    let config = format!(
        "timeout: 20s\n{server}\ntargets:\n  web: {{backend: selenium, base_url: 'http://127.0.0.1:{port}'}}"
    );
    let project = Project::empty()
        .with("config.yml", config)
        .with("server.js", SERVER)
        .with(".env", "GREETING=warmly");
    (
        project.with_scenarios("Scenario: Up\n* I open \"/\"\n* I should see \"Served warmly\""),
        port,
    )
}

#[test]
fn it_is_started_awaited_and_stopped_with_all_that_it_started() {
    let (project, port) = project("sh -c 'node server.js PORT; true'", "60s");
    project.run(&["run"]).exits(0);
    assert!(send(port, "GET", "/", "").is_none());

    let project =
        project.with_scenarios("Scenario: Waits\n* I open \"/waits\"\n* I should see \"Never\"");
    let run = project
        .command(&["run"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    eventually("the scenario to start", || {
        project.path("waits").exists().then_some(())
    });
    signal("INT", run.id());
    Output::from(run.wait_with_output().unwrap()).exits(130);
    project.assert_nothing_left_behind();
}

#[test]
fn one_that_answers_already_is_used() {
    let project = App::with(&[]).project("app_server: {command: 'false'}", "");
    project
        .with_scenarios("Scenario: Up\n* I send a GET request to \"/echo\"")
        .run(&["run"])
        .exits(0);
}

#[test]
fn one_that_dies_or_never_answers_shows_its_last_lines() {
    for (command, says) in [
        (
            "sh -c 'echo no database; exit 4'",
            "ended before it answered (exit status: 4)\n  | no database",
        ),
        (
            "sh -c 'echo migrating; tail -f /dev/null'",
            "did not answer in 2s",
        ),
        ("no-such-program", "config.yml:2"),
    ] {
        project(command, "2s").0.run(&["run"]).exits(2).says(says);
    }
    let (project, _) = project("node server.js PORT", "60s");
    let dies = (
        "* I send a GET request to \"/die\"",
        "has died (exit status: 9)\n  | out of memory",
    );
    assert_each_fails(&project, &[dies]);
}
