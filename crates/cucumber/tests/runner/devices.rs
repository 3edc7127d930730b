//! A pool of devices, one of which is bad.

use onelook::Backends;
use onelook::driver::{Error, ErrorKind};
use onelook_scripted::{App, backends};

use crate::support::{Project, outcome};

const HOME: &str = r#"<hierarchy rotation="0"><node class="android.widget.TextView" text="Home" bounds="[0,100][200,150]"/></hierarchy>"#;

fn project() -> Project {
    let scenarios = "Scenario: S\n * I should see \"Home\"\n".repeat(4);
    Project::new(
        "platform: android, simulator: [{udid: bad}, {udid: good}]",
        &scenarios,
    )
}

/// Backends in which the device `good` works, and the other one is what `bad` gives.
fn pool(bad: fn() -> Result<App, Error>) -> Backends {
    backends(move |target| match target.device_name() {
        "good" => Ok(App::showing(HOME)),
        _ => bad(),
    })
}

fn cannot_start() -> Result<App, Error> {
    Err(Error::new(ErrorKind::Start, "it is switched off"))
}

fn cannot_be_read() -> Result<App, Error> {
    let app = App::showing(HOME);
    app.state().snapshot_error = Some(Error::new(ErrorKind::Capture, "no tree"));
    Ok(app)
}

#[tokio::test(start_paused = true)]
async fn a_failure_of_the_app_is_not_blamed_on_its_device() {
    let project = project();
    let another_screen = || Ok(App::showing(&HOME.replace("Home", "Error")));
    let suite = project.suite(pool(another_screen)).jobs(1);
    assert_eq!(outcome(suite).await, "4 failed");
}

#[tokio::test(start_paused = true)]
async fn a_run_in_which_no_device_starts_cannot_run() {
    let project = project();
    let error = project.suite(backends(|_| cannot_start())).run().await;
    let error = error.unwrap_err();
    assert_eq!(error.exit_status(), 2);
    assert!(error.to_string().contains("it is switched off"), "{error}");
}

#[tokio::test(start_paused = true)]
async fn a_device_that_cannot_start_leaves_and_costs_no_scenario() {
    let project = project();
    let suite = project.suite(pool(cannot_start)).jobs(1);
    assert_eq!(outcome(suite).await, "4 passed");
    project.says("bad leaves the pool");
}

#[tokio::test(start_paused = true)]
async fn a_device_that_keeps_failing_leaves_and_costs_no_scenario() {
    let project = project();
    let suite = project.suite(pool(cannot_be_read)).jobs(1);
    assert_eq!(outcome(suite).await, "4 passed");
    project
        .says("bad leaves the pool")
        .says("runs again on another device");
}
