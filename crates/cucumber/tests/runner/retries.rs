//! Retries, and what a failure does to the scenarios after it.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use onelook::driver::{Error, ErrorKind};
use onelook_scripted::App;
use tokio::time::Instant;

use crate::support::{Project, outcome};

const VISIT: &str = "Scenario: Visit\n * I open \"/\"\n * I should see \"fine\"\n";

/// An app that says "broken" for its first `failures` visits.
fn unreliable(failures: usize) -> App {
    let visits = AtomicUsize::new(0);
    App::showing("<p>Blank</p>").on("open /", move |app| {
        let is_broken = visits.fetch_add(1, Ordering::Relaxed) < failures;
        app.show(if is_broken { "broken" } else { "fine" });
    })
}

#[tokio::test(start_paused = true)]
async fn a_scenario_that_passes_on_a_retry_is_flaky_and_one_that_never_does_fails() {
    for (failures, tries, expected) in [(0, 1, "1 passed"), (2, 3, "1 flaky"), (3, 3, "1 failed")] {
        let (project, app) = (Project::new("", VISIT), unreliable(failures));
        let suite = project.suite(app.backends()).retry(2);
        assert_eq!(outcome(suite).await, expected);
        assert_eq!(app.inputs().len(), tries);
    }
}

#[tokio::test(start_paused = true)]
async fn a_retry_tag_beats_the_option_and_may_ask_for_a_delay() {
    let project = Project::new("", &format!("@retry(0)\n{VISIT}"));
    let suite = project.suite(unreliable(1).backends()).retry(5);
    assert_eq!(outcome(suite).await, "1 failed");

    let project = Project::new("", &format!("@retry(2).after(1min)\n{VISIT}"));
    let started = Instant::now();
    let suite = project.suite(unreliable(2).backends());
    assert_eq!(outcome(suite).await, "1 flaky");
    assert_eq!(started.elapsed(), 2 * Duration::from_secs(10 + 60));
    project.says("1 scenario (1 flaky)");
}

#[tokio::test(start_paused = true)]
async fn fail_fast_skips_the_rest_only_once_the_retries_are_used_up() {
    for (failures, expected) in [(1, "1 passed, 1 flaky"), (2, "1 failed, 1 skipped")] {
        let project = Project::new("", &VISIT.repeat(2));
        let suite = project.suite(unreliable(failures).backends());
        assert_eq!(outcome(suite.retry(1).fail_fast(true)).await, expected);
    }
}

#[tokio::test(start_paused = true)]
async fn a_failed_step_ends_its_scenario_and_the_next_one_starts_clean() {
    let scenarios = "Scenario: A\n * I tap \"Add\"\n * I should see \"2 items\"\n * I reload\n\
        Scenario: B\n * I should see \"Empty\"";
    let app = App::showing("Empty <button>Add</button>").on("tap Add", |app| app.show("1 item"));
    let project = Project::new("", scenarios);
    let suite = project.suite(app.backends());
    assert_eq!(outcome(suite).await, "1 passed, 1 failed");
    assert_eq!((app.inputs(), app.sessions()), (vec!["tap Add".into()], 1));
}

#[tokio::test(start_paused = true)]
async fn a_lost_session_fails_one_scenario_and_the_next_gets_a_new_one() {
    let app = App::showing("fine")
        .on("reload", |app| {
            app.snapshot_error = Some(Error::new(ErrorKind::SessionLost, "the browser died"));
        })
        .on("open /", |app| app.snapshot_error = None);
    let dies = "Scenario: Dies\n * I reload\n * I should not see \"Error\"\n";
    let project = Project::new("", &[dies, VISIT].concat());
    let suite = project.suite(app.backends());
    assert_eq!(outcome(suite).await, "1 passed, 1 failed");
    assert_eq!(app.sessions(), 2);
    assert!(project.failures()[0].contains("the browser died"));
}

#[tokio::test(start_paused = true)]
async fn a_retry_reports_flakiness_and_does_not_hide_it() {
    let never = VISIT.replace("fine", "perfect");
    let project = Project::new("", &[VISIT, &never].concat());
    let suite = project.suite(unreliable(1).backends()).retry(1);
    assert_eq!(outcome(suite).await, "1 flaky, 1 failed");
    project
        .says("2 scenarios (1 flaky, 1 failed)")
        .says("try 2");
}
