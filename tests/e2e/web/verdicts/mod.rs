//! Pages and real widgets on which the verdict must be a person's.

mod case;

use std::sync::LazyLock;
use std::time::Duration;

use serde_json::Value;

use crate::support::http::{Reply, serve};
use crate::support::project::Project;
use crate::support::root;
use crate::support::site::{BIDI, DEVTOOLS, FIREFOX, PLAIN_FIREFOX, WEBDRIVER};
use case::Case;

/// A WebSocket server that sends back each number after that many milliseconds, and ignores all else.
static ECHO: LazyLock<String> = LazyLock::new(|| {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("ws://{}", listener.local_addr().unwrap());
    let echo = |stream| {
        let mut socket = tokio_tungstenite::tungstenite::accept(stream).ok()?;
        while let Ok(message) = socket.read() {
            if let Ok(delay) = message.to_string().parse() {
                std::thread::sleep(Duration::from_millis(delay));
                socket.send(message).ok()?;
            }
        }
        Some(())
    };
    std::thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            std::thread::spawn(move || echo(stream));
        }
    });
    address
});

fn reply(cases: &[Case], address: &str) -> Reply {
    let (path, query) = address.split_once('?').unwrap_or((address, ""));
    let number = |name| {
        query
            .split('&')
            .find_map(|pair| pair.strip_prefix(name)?.parse::<u16>().ok())
    };
    // The server's slowness is what these cases are about.
    std::thread::sleep(Duration::from_millis(number("after=").unwrap_or(0).into()));
    let body = match path[1..].split_once('/') {
        Some(("lib", file)) => {
            std::fs::read_to_string(root().join("tools/web/node_modules").join(file)).ok()
        }
        Some((index, file)) => index
            .parse()
            .ok()
            .and_then(|it: usize| cases[it].files.get(file).cloned()),
        None => None,
    };
    let body = body.unwrap_or_default().replace("ws://echo", &ECHO);
    let kind = match path.rsplit('.').next() {
        Some("js") => "javascript",
        Some("css") => "css",
        _ => "html",
    };
    let policy = if body.contains("<!-- strict -->") {
        "content-security-policy: default-src 'self'\r\n"
    } else {
        ""
    };
    Reply::new(
        number("status=").unwrap_or(200),
        &format!("content-type: text/{kind}; charset=utf-8\r\n{policy}"),
        &body,
    )
}

/// What is wrong with a case's result, if anything is.
fn fault(case: &Case, scenario: &Value, notes: &str) -> Option<String> {
    let steps = scenario["steps"].as_array().unwrap();
    let failed = steps
        .iter()
        .position(|step| step["result"]["status"] != "passed");
    let said = failed.map_or("it passed", |at| {
        steps[at]["result"]["error_message"]
            .as_str()
            .unwrap_or_default()
    });
    let is_right = match &case.fails {
        Some(words) => failed == Some(steps.len() - 1) && said.contains(words),
        None => {
            failed.is_none()
                && case.notes.as_ref().map_or(
                    !notes.contains("matched nothing") && !notes.contains("poll"),
                    |words| notes.contains(words),
                )
        }
    };
    (!is_right).then(|| format!("== {}\n{said}\n{notes}", case.name))
}

/// Each case as a scenario that opens its own page.
fn scenarios(cases: &[Case]) -> Vec<Case> {
    let opened = |(index, case): (usize, &Case)| {
        let steps = [
            vec![format!("* I open \"/{index}/page.html\"")],
            case.steps.clone(),
        ]
        .concat();
        Case {
            steps,
            files: Default::default(),
            ..case.clone()
        }
    };
    cases.iter().enumerate().map(opened).collect()
}

/// The same in few sessions: all that pass as one scenario, and those that are to fail everywhere.
fn few_scenarios(cases: &[Case]) -> Vec<Case> {
    let (failing, passing): (Vec<Case>, Vec<Case>) = scenarios(cases)
        .into_iter()
        .partition(|it| it.fails.is_some());
    let steps = passing
        .into_iter()
        .filter(|it| it.notes.is_none())
        .flat_map(|it| it.steps)
        .collect();
    let all = Case {
        name: "All that pass".into(),
        steps,
        ..Case::default()
    };
    failing
        .into_iter()
        .filter(|it| it.is_everywhere)
        .chain([all])
        .collect()
}

/// Runs the scenarios that must fail, or else the others, and gives those whose verdict is wrong.
fn wrong_verdicts(scenarios: &[Case], keys: &str, must_fail: bool) -> Vec<String> {
    let chosen: Vec<_> = scenarios
        .iter()
        .filter(|case| case.fails.is_some() == must_fail)
        .enumerate()
        .collect();
    if chosen.is_empty() {
        return Vec::new();
    }
    let timeout = if must_fail { 3 } else { 20 };
    let project = Project::empty().with(
        "config.yml",
        format!("timeout: {timeout}s\ntargets:\n  web: {{backend: selenium, {keys}}}"),
    );
    for (index, case) in &chosen {
        let feature = format!(
            "Feature: {index}\nScenario: {}\n{}\n",
            case.name,
            case.steps.join("\n")
        );
        project.write(&format!("features/{index}.feature"), feature);
    }
    let output = project.run(&["run", "--report", "json=report.json"]);
    assert!(output.status < 2, "{}", output.text());
    let report: Vec<Value> = serde_json::from_str(&project.read("report.json")).unwrap();
    let faults = chosen.into_iter().filter_map(|(index, case)| {
        let feature = report
            .iter()
            .find(|it| it["name"].as_str() == Some(&index.to_string()))
            .unwrap();
        let notes: String = output
            .stdout
            .lines()
            .filter(|it| it.starts_with(&format!("note: features/{index}.")))
            .collect();
        fault(case, &feature["elements"][0], &notes)
    });
    faults.collect()
}

fn assert_right(cases: &'static [Case], arrange: fn(&[Case]) -> Vec<Case>, keys: &str) {
    let port = serve(move |request| reply(cases, &request.path));
    let (keys, scenarios) = (
        format!("base_url: 'http://127.0.0.1:{port}', {keys}"),
        arrange(cases),
    );
    let wrong = [false, true]
        .map(|must_fail| wrong_verdicts(&scenarios, &keys, must_fail))
        .concat();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

macro_rules! kinds {
    ($($kind:ident),*) => {$(
        mod $kind {
            use super::*;

            static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| case::of_kind(stringify!($kind)));

            #[test]
            fn devtools() {
                assert_right(&CASES, scenarios, DEVTOOLS);
            }

            #[test]
            fn webdriver() {
                assert_right(&CASES, few_scenarios, WEBDRIVER);
            }

            #[test]
            fn firefox() {
                assert_right(&CASES, few_scenarios, FIREFOX);
            }

            #[test]
            fn bidi() {
                assert_right(&CASES, few_scenarios, BIDI);
            }
        }
    )*};
}

kinds!(settle, sight, names, input, reach, tables, widgets);

/// Only there does an add-on follow the page's work.
#[test]
fn settle_in_firefox_over_webdriver() {
    static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| case::of_kind("settle"));
    assert_right(&CASES, few_scenarios, PLAIN_FIREFOX);
}
