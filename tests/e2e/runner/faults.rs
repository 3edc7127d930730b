//! Faults. The step fails with the cause, input is never sent twice, the next scenario gets a new session, and
//! the reports are whole.

use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use onelook::{Backends, Target, driver};
use serde_json::{Value, json};

use crate::support::http::{self, Reply, Request};
use crate::support::machine::HOME;
use crate::support::phone::Phone;
use crate::support::project::{Output, Project};
use crate::support::proxy::{Proxy, forward};
use crate::support::server::{Server, signal};
use crate::support::site::{BIDI, DEVTOOLS, WEBDRIVER, headless_shell_key};
use crate::support::{assert_has, eventually};

const REPORTS: [&str; 7] = [
    "run",
    "--report",
    "junit=junit.xml",
    "--report",
    "json=cucumber.json",
    "--report",
    "html=report.html",
];

/// An app whose button is counted by its server.
fn counted_app() -> (String, Arc<AtomicUsize>) {
    let clicks = Arc::new(AtomicUsize::new(0));
    let counter = clicks.clone();
    let port = http::serve(move |request| {
        counter.fetch_add(usize::from(request.path == "/pay"), Ordering::SeqCst);
        Reply::html(
            "<button onclick=\"const it = new XMLHttpRequest(); it.open('POST', '/pay', false); it.send()\">Pay</button>",
        )
    });
    (format!("* I open \"http://127.0.0.1:{port}/\""), clicks)
}

/// The status of each scenario's last step that ran, from the JSON report. All three reports must be whole.
fn reported(project: &Project) -> Vec<String> {
    assert!(
        project
            .read("junit.xml")
            .trim_end()
            .ends_with("</testsuites>")
            && project.read("report.html").trim_end().ends_with("</html>")
    );
    let features: Value = serde_json::from_str(&project.read("cucumber.json")).unwrap();
    let status = |scenario: &Value| {
        let mut statuses = scenario["steps"]
            .as_array()
            .unwrap()
            .iter()
            .map(|step| step["result"]["status"].as_str().unwrap());
        statuses
            .rfind(|status| *status != "skipped")
            .unwrap_or("skipped")
            .to_owned()
    };
    features[0]["elements"]
        .as_array()
        .unwrap()
        .iter()
        .map(status)
        .collect()
}

#[test]
fn a_broken_response_fails_one_scenario_and_repeats_no_input() {
    let port = http::free_port();
    let scratch = Project::empty();
    let _driver = Server::start(
        Command::new("chromedriver")
            .arg(format!("--port={port}"))
            .env("TMPDIR", scratch.root()),
    );
    eventually("chromedriver", || http::send(port, "GET", "/status", ""));
    let expired = r#"{"value": {"error": "invalid session id", "message": "session timed out", "stacktrace": ""}}"#;
    type Spoil = fn(&str) -> Reply;
    let faults: [(&str, Spoil, &str); 7] = [
        (
            "/actions",
            |_| Reply::Raw(Vec::new()),
            "dropped before the reply",
        ),
        ("/actions", |_| Reply::Hang, "no answer in"),
        (
            "\"verdict\"",
            |_| Reply::Raw(b"HTTP/1.1 200 OK\r\ncontent-length: 999\r\n\r\n{\"value\"".into()),
            "was cut off",
        ),
        (
            "\"verdict\"",
            |_| Reply::new(200, "", "{\"value\": \"|3,ab"),
            "cut off or not JSON",
        ),
        (
            "\"verdict\"",
            |_| Reply::new(200, "", "Service warming up"),
            "something other than WebDriver's JSON",
        ),
        (
            "\"verdict\"",
            |_| Reply::new(502, "", "<html><title>Bad Gateway</title></html>"),
            "502 Bad Gateway with an HTML page",
        ),
        (
            "\"verdict\"",
            |expired| Reply::new(404, "", expired),
            "the session has ended: invalid session id",
        ),
    ];
    for (trigger, spoil, cause) in faults {
        let (armed, (open, clicks)) = (AtomicBool::new(true), counted_app());
        let proxy = Proxy::start(port, move |request: &Request| {
            let is_it = request.path.ends_with(trigger)
                || request
                    .body
                    .replace('\\', "")
                    .contains(&format!("\"args\":[\"{{\"kind\":{trigger}"));
            // The request does reach the browser. Only its reply is spoilt.
            (is_it && armed.swap(false, Ordering::SeqCst))
                .then(|| (forward(port, request), spoil(expired)).1)
        });
        let scenarios = format!(
            "Scenario: Hit\n {open}\n * I tap \"Pay\"\n * I should not see \"Error\"\nScenario: Next\n {open}\n * I should see \"Pay\""
        );
        let project = Project::web(&format!(
            "timeout: 7s, bidi: false, server_url: '{}', {}",
            proxy.url,
            headless_shell_key()
        ))
        .with_scenarios(&scenarios);
        project.run(&REPORTS).exits(1).says(cause);
        assert_eq!(
            (reported(&project), clicks.load(Ordering::SeqCst)),
            (vec!["failed".into(), "passed".into()], 1),
            "{cause}"
        );
    }
}

/// Starts a run, and does `intervene` once `is_due` says that it is in the middle of a step.
fn run_and_disrupt(
    project: &Project,
    is_due: impl Fn() -> bool,
    intervene: impl FnOnce(u32),
) -> Output {
    let child = project
        .command(&REPORTS)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    eventually("the step to be under way", || is_due().then_some(()));
    intervene(child.id());
    let output = Output::from(child.wait_with_output().unwrap());
    project.assert_nothing_left_behind();
    output
}

/// Signals the processes of this project's run whose command line has all these words.
fn signal_own(project: &Project, name: &str, words: &[&str]) {
    let chosen: Vec<_> = project
        .processes()
        .into_iter()
        .filter(|(_, command)| words.iter().all(|word| command.contains(word)))
        .collect();
    assert!(!chosen.is_empty(), "no process has {words:?}");
    chosen.into_iter().for_each(|(id, _)| signal(name, id));
}

/// A project whose second scenario waits for a button to go that never does.
fn waiting_project(keys: &str) -> (Project, impl Fn() -> bool + use<>) {
    let (open, clicks) = counted_app();
    let plain = format!("Scenario: Plain\n {open}\n * I should see \"Pay\"\n");
    let waits =
        format!("Scenario: Waits\n {open}\n * I tap \"Pay\"\n * I should not see \"Pay\"\n");
    (
        Project::web(keys).with_scenarios(&[&*plain, &waits, &plain].concat()),
        move || clicks.load(Ordering::SeqCst) > 0,
    )
}

#[test]
fn a_browser_or_driver_that_dies_or_hangs_fails_one_scenario() {
    let cases = [
        (DEVTOOLS, "KILL", "--user-data-dir", "the session has ended"),
        (DEVTOOLS, "KILL", "--type=renderer", "the page crashed"),
        (DEVTOOLS, "STOP", "--user-data-dir", "no answer in"),
        (BIDI, "KILL", "chromedriver --port", "the session has ended"),
    ];
    let others = [
        (BIDI, "KILL", "--user-data-dir", "the session has ended"),
        (
            WEBDRIVER,
            "KILL",
            "--user-data-dir",
            "the session has ended",
        ),
        (
            WEBDRIVER,
            "KILL",
            "chromedriver --port",
            "http://127.0.0.1:",
        ),
    ];
    for (keys, name, word, cause) in crate::support::and_in_the_matrix(&cases, &others) {
        let (project, is_due) = waiting_project(&format!("timeout: 8s, {keys}"));
        run_and_disrupt(&project, is_due, |_| signal_own(&project, name, &[word]))
            .exits(1)
            .says(cause);
        assert_eq!(
            reported(&project),
            ["passed", "failed", "passed"],
            "{name} {word}"
        );
    }
}

#[test]
fn appium_or_a_device_that_dies_fails_one_scenario() {
    let scenarios = "Scenario: Waits\n * I tap \"Help\"\n * I should see \"Never\"\nScenario: Next\n * I should see \"Remember me\"";
    let has_tapped = |phone: &Phone| phone.effects().contains(&"tap Help".to_owned());
    let phone = Phone::ios();
    let project = phone.project("server_url: ''").with_scenarios(scenarios);
    run_and_disrupt(
        &project,
        || has_tapped(&phone),
        |_| signal_own(&project, "KILL", &["appium --address"]),
    )
    .exits(1);
    assert_eq!(reported(&project), ["failed", "passed"]);

    let phone = Phone::android();
    let project = phone.project("").with_scenarios(scenarios);
    let output = run_and_disrupt(
        &project,
        || has_tapped(&phone),
        |_| phone.set_faults(json!({"crashOnce": true})),
    );
    output.exits(1).says("the session has ended");
    assert_eq!(reported(&project), ["failed", "passed"]);
}

#[test]
fn a_signal_ends_what_was_started_and_nothing_else() {
    let port = http::free_port();
    let _bystander = Server::start(Command::new("chromedriver").arg(format!("--port={port}")));
    for name in ["INT", "TERM"] {
        let (project, is_due) = waiting_project("timeout: 60s");
        run_and_disrupt(&project, is_due, |id| signal(name, id))
            .exits(130)
            .says("the run was interrupted");
        assert_eq!(reported(&project), ["passed", "failed", "skipped"]);
    }
    let (project, is_due) = waiting_project("timeout: 60s");
    run_and_disrupt(&project, is_due, |id| signal("KILL", id)).exits(-1);
    assert!(http::send(port, "GET", "/status", "").is_some());

    let phone = Phone::ios();
    let project = phone
        .project("")
        .with_scenarios("Scenario: Waits\n * I should see \"Never\"");
    run_and_disrupt(&project, || phone.sources() > 0, |id| signal("INT", id)).exits(130);
    assert_eq!(phone.open_sessions(), 0);
}

struct Panicking;

#[driver::async_trait]
impl driver::DriverFactory for Panicking {
    async fn create(&self, target: &Target) -> driver::Result<Box<dyn driver::Driver>> {
        let _running = Backends::default().factory(target)?.create(target).await?;
        std::panic::resume_unwind(Box::new("out of the blue"))
    }
}

#[tokio::test]
async fn a_panic_ends_the_session_and_is_no_pass() {
    let phone = Phone::ios();
    let project = phone
        .project("")
        .with_scenarios("Scenario: A\n * I go back\nScenario: B\n * I go back");
    let suite = onelook_cucumber::Suite::new()
        .config(project.path("config.yml"))
        .backends(Backends::default().with("appium", Panicking));
    let error = suite
        .report(onelook_cucumber::Report::Junit, project.path("junit.xml"))
        .run()
        .await
        .unwrap_err();
    assert_has(&error.to_string(), "out of the blue");
    assert_has(&project.read("junit.xml"), "failures=\"2\"");
    assert_eq!(phone.open_sessions(), 0);
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let project = Project::web("").with_scenarios("Scenario: A\n * I reload");
    for arguments in [
        &["steps"][..],
        &["completions", "bash"],
        &["config", "--json"],
        &["--help"],
        &REPORTS,
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            Output::from(project.command(arguments).stdout(writer).output().unwrap())
                .exits(0)
                .stderr,
            ""
        );
    }
    assert_eq!(reported(&project), ["passed"]);
}

#[test]
fn a_hangup_that_is_ignored_stays_ignored() {
    let steps = "Scenario: A\n * I run \"sh -c 'touch ready; read -r _ < go'\"\n";
    let project = Project::web("").with_scenarios(&format!("{steps}{HOME}"));
    assert!(
        Command::new("mkfifo")
            .arg(project.path("go"))
            .status()
            .unwrap()
            .success()
    );
    let mut command = Command::new("nohup");
    command
        .args([env!("CARGO_BIN_EXE_onelook"), "run"])
        .current_dir(project.root());
    let child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    eventually("the first step", || {
        project.path("ready").exists().then_some(())
    });
    let mut gate = std::fs::OpenOptions::new()
        .write(true)
        .open(project.path("go"))
        .unwrap();
    assert!(
        Command::new("kill")
            .args(["-s", "HUP", &child.id().to_string()])
            .status()
            .unwrap()
            .success()
    );
    std::io::Write::write_all(&mut gate, b"\n").unwrap();
    Output::from(child.wait_with_output().unwrap())
        .exits(0)
        .says("(2 passed)");
}
