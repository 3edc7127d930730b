//! The reports, read by programs that other people wrote, and the HTML one by onelook itself.

use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

use onelook::Session;
use serde_json::json;

use crate::support::http::{self, Reply};
use crate::support::project::{Output, Project};
use crate::support::site::target;
use crate::support::{assert_has, assert_lacks, find_files, installed};

const HOSTILE: &str = "<b>é</b> & ]]> </script> \u{1b}[31m\u{1}";

const SHOWN: &str = r"<b>é</b> & ]]> </script> \u{1b}[31m\u{1}";

const READ_JUNIT: &str = "
import json, junitparser
xml = junitparser.JUnitXml.fromfile('out/junit.xml')
stated = [xml.tests, xml.failures, xml.skipped]
xml.update_statistics()
cases = [[case.name, [type(it).__name__ for it in case.result], [it.message for it in case.result]] for suite in xml for case in suite]
print(json.dumps([stated, [xml.tests, xml.failures, xml.skipped], cases]))";

const READ_JSON: &str = "require(process.argv[1]).generate({theme: 'bootstrap', jsonFile: 'out/cucumber.json', output: 'out/theirs.html', \
    reportSuiteAsScenarios: true, launchReport: false})";

fn mixed_run() -> (Project, Output) {
    let page = format!(
        "<meta charset=utf-8><h1>Shop</h1><button title='</script>'>Pay</button><p id=odd>{}</p>",
        HOSTILE.replace('<', "&lt;")
    );
    let scenarios = format!(
        "Scenario: Passes\n Given I open \"/\"\n And I tap \"Pay\"\n And I take a screenshot named \"shop\"\n\
         Scenario: {HOSTILE}\n Given I open \"/\"\n Then \"id=odd\" should have text \"plain\"\n And I reload\n\
         @ios\nScenario: Elsewhere\n * I reload\nScenario: Unknown\n * I dance\n{}",
        unreliable(1)
    );
    let project = Project::web("timeout: 2s")
        .with("site/index.html", page)
        .with_scenarios(&scenarios);
    let reports = [
        "--report",
        "junit=out/junit.xml",
        "--report",
        "json=out/cucumber.json",
        "--report",
        "html=out/report.html",
    ];
    let output = project
        .run(&[&["run", "--retry", "1"], &reports[..]].concat())
        .exits(1);
    (project, output)
}

#[tokio::test]
async fn every_report_has_the_same_results_and_keeps_text_as_text() {
    let (project, output) = mixed_run();
    assert_lacks(
        &output
            .says(SHOWN)
            .says("5 scenarios (1 passed, 1 flaky, 1 failed, 1 undefined, 1 skipped)")
            .text(),
        "\u{1b}",
    );

    let read = |command: &mut Command| {
        Output::from(command.current_dir(project.root()).output().unwrap()).exits(0)
    };
    let junit = read(Command::new("python3").args(["-c", READ_JUNIT])).json();
    assert_eq!(
        (&junit[0], &junit[1]),
        (&json!([5, 2, 1]), &json!([5, 2, 1]))
    );
    let cases: Vec<_> = junit[2]
        .as_array()
        .unwrap()
        .iter()
        .map(|case| json!([case[0], case[1]]))
        .collect();
    let expected = json!([
        ["Passes", []],
        [SHOWN, ["Failure"]],
        ["Elsewhere", ["Skipped"]],
        ["Unknown", ["Failure"]],
        ["Unreliable", []]
    ]);
    assert_eq!(json!(cases), expected);
    assert_has(
        junit[2][1][2][0].as_str().unwrap(),
        "expected \"id=odd\" to have text \"plain\"",
    );
    assert_has(&project.read("out/junit.xml"), "<flakyFailure");

    read(
        Command::new("node")
            .args(["-e", READ_JSON])
            .arg(installed("tools/web/node_modules/cucumber-html-reporter")),
    );
    let features: serde_json::Value =
        serde_json::from_str(&project.read("out/cucumber.json")).unwrap();
    assert_eq!(features[0]["elements"][1]["name"], HOSTILE);
    let theirs =
        onelook::Snapshot::parse(&format!("{}</html>", project.read("out/theirs.html"))).unwrap();
    let texts = |locator: &str| -> Vec<String> {
        theirs
            .find_all(&locator.parse().unwrap())
            .unwrap()
            .iter()
            .filter_map(|node| node.text())
            .collect()
    };
    assert_eq!(
        texts("css=.card .feature-value")
            .concat()
            .split_whitespace()
            .collect::<String>(),
        "52111",
        "all, passed, failed, skipped, undefined"
    );
    assert_eq!(
        project
            .read("out/theirs.html")
            .matches("data:image/png;base64,iVBOR")
            .count()
            .min(2),
        2
    );
    assert_has(&project.read("out/theirs.html"), "to have text");

    let browser = Session::for_target(&target(project.root(), "serve: out, window: 500x900"))
        .await
        .unwrap();
    browser.open("report.html").await.unwrap();
    browser
        .find("id=totals")
        .should_contain_text("5 scenarios (1 passed, 1 flaky")
        .await
        .unwrap();
    browser
        .find("class=name")
        .at(1)
        .should_have_text(SHOWN)
        .await
        .unwrap();
    let failed = browser.find("css=[data-status=failed]");
    failed
        .find("css=.story > .failure")
        .should_contain_text("</script>")
        .await
        .unwrap();
    failed
        .find("css=.scene.pictured .target")
        .should_be_visible()
        .await
        .unwrap();
    failed.find("The screen as a tree").tap().await.unwrap();
    failed
        .find("class=tree")
        .should_contain_text("role=button[name=\"Pay\"]")
        .await
        .unwrap();

    browser.find("1 passed").tap().await.unwrap();
    browser
        .find("class=scenario")
        .should_have_count(1)
        .await
        .unwrap();
    browser.find("Passes").tap().await.unwrap();
    browser
        .find("css=.step >> has=text=/I tap/")
        .should_contain_text("requests")
        .await
        .unwrap();
    browser
        .find("css=.step >> has=text=/I tap/")
        .tap()
        .await
        .unwrap();
    browser
        .find("css=.box.target")
        .should_have_text("Pay")
        .await
        .unwrap();
    browser.find("css=.box >> Shop").hover().await.unwrap();
    browser
        .find("tag=figcaption")
        .should_contain_text("role=heading[name=\"Shop\"]")
        .await
        .unwrap();
    browser
        .find("Filter by text")
        .type_text("dance")
        .await
        .unwrap();
    browser
        .find("No scenario matches.")
        .should_be_visible()
        .await
        .unwrap();
    let facts = "return [document.documentElement.scrollWidth <= innerWidth, performance.getEntriesByType('resource').length]";
    assert_eq!(
        browser.script(facts, &[]).await.unwrap().json(),
        Some(&json!([true, 0]))
    );
}

#[test]
fn each_feature_and_each_screenshot_keeps_its_own_files() {
    let feature = "Feature: F\nScenario: A\n * I open \"/\"\n * I take a screenshot named \"$5\"\n * I take a screenshot named \"€5\"";
    let long = "a".repeat(50);
    let names = [
        "sign-in".into(),
        "sign/in".into(),
        format!("{long}1"),
        format!("{long}2"),
        "x/features/a".into(),
        "y/features/a".into(),
    ];
    let project = names.iter().fold(Project::web(""), |project, name| {
        project.with(&format!("features/{name}.feature"), feature)
    });
    project.run(&["run"]).exits(0);
    assert_eq!(
        find_files(&project.path("onelook-output"), &["png"]).len(),
        12
    );
}

#[test]
fn a_report_holds_each_box_of_a_screen_once() {
    let links: String = (0..40)
        .map(|n| format!("<a href='#target-{n}'>Link {n}</a> "))
        .collect();
    let steps: String = (0..8)
        .map(|n| format!(" * \"Link {n}\" should be enabled\n"))
        .collect();
    let project = Project::web("").with("site/index.html", format!("<!doctype html>{links}"));
    let project =
        project.with_scenarios(&format!("Scenario: A\n * I open \"/\"\n{steps}").repeat(2));
    project
        .run(&["run", "--report", "html=report.html"])
        .exits(0);
    assert_eq!(project.read("report.html").matches("#target-39").count(), 1);
}

/// A page that says "broken" for its first `failures` visits.
fn unreliable(failures: usize) -> String {
    let visits = AtomicUsize::new(0);
    let port = http::serve(move |request| {
        Reply::html(
            if request.path == "/" && visits.fetch_add(1, Ordering::Relaxed) < failures {
                "broken"
            } else {
                "fine"
            },
        )
    });
    format!(
        "Scenario: Unreliable\n * I open \"http://127.0.0.1:{port}/\"\n * I should see \"fine\"\n"
    )
}
