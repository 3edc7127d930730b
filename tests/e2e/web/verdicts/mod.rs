//! Pages and real widgets on which the verdict must be a person's.

mod case;

use std::sync::{Arc, LazyLock};
use std::time::Duration;

use serde_json::Value;

use crate::support::http::{Reply, serve};
use crate::support::project::Project;
use crate::support::root;
use crate::support::site::{DEVTOOLS, WEBDRIVER};
use case::Case;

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
    let body = body.unwrap_or_default();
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
                && case
                    .notes
                    .as_ref()
                    .map_or(notes.is_empty(), |words| notes.contains(words))
        }
    };
    (!is_right).then(|| format!("== {}\n{said}\n{notes}", case.name))
}

/// Runs the cases that must fail, or else the others, and gives those whose verdict is wrong.
fn wrong_verdicts(cases: &Arc<Vec<Case>>, keys: &str, must_fail: bool) -> Vec<String> {
    let served = cases.clone();
    let port = serve(move |request| reply(&served, &request.path));
    let timeout = if must_fail { 3 } else { 10 };
    let config = format!(
        "timeout: {timeout}s\ntargets:\n  web: {{backend: selenium, base_url: 'http://127.0.0.1:{port}', {keys}}}"
    );
    let project = Project::empty().with("config.yml", config);
    let chosen: Vec<_> = cases
        .iter()
        .enumerate()
        .filter(|(_, case)| case.fails.is_some() == must_fail)
        .collect();
    for (index, case) in &chosen {
        let scenario = format!(
            "Feature: {index}\nScenario: {}\n* I open \"/{index}/page.html\"\n{}\n",
            case.name,
            case.steps.join("\n")
        );
        project.write(&format!("features/{index}.feature"), scenario);
    }
    // A step that must fail waits out its deadline, which leaves room for another.
    let output = project.run(&[
        "run",
        "--jobs",
        if must_fail { "2" } else { "1" },
        "--report",
        "json=report.json",
    ]);
    assert!(output.status < 2, "{}", output.text());
    let report: Vec<Value> = serde_json::from_str(&project.read("report.json")).unwrap();
    let faults = chosen.into_iter().filter_map(|(index, case)| {
        let feature = report
            .iter()
            .find(|it| it["name"] == index.to_string())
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

fn assert_right(cases: &Arc<Vec<Case>>, keys: &str) {
    let wrong = [false, true]
        .map(|must_fail| wrong_verdicts(cases, keys, must_fail))
        .concat();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

macro_rules! kinds {
    ($($kind:ident),*) => {$(
        mod $kind {
            use super::*;

            static CASES: LazyLock<Arc<Vec<Case>>> = LazyLock::new(|| Arc::new(case::of_kind(stringify!($kind))));

            #[test]
            fn devtools() {
                assert_right(&CASES, DEVTOOLS);
            }

            #[test]
            fn webdriver() {
                assert_right(&CASES, WEBDRIVER);
            }

            #[test]
            fn firefox() {
                assert_right(&CASES, "browser: firefox");
            }
        }
    )*};
}

kinds!(settle, sight, names, input, reach, tables, widgets, extra);
