//! Which scenarios run at the same time. Each takes one second on the paused clock.

use std::time::Duration;

use onelook_scripted::{App, backends, ms};
use tokio::time::Instant;

use crate::support::{Project, outcome};

/// How many whole seconds it takes to pass scenarios that have these tags.
async fn seconds(tags: &[&str], jobs: usize) -> u64 {
    let scenario = |tag| format!("{tag}\nScenario: S\n * I reload\n * I should see \"Done\"\n");
    let project = Project::new("", &tags.iter().map(scenario).collect::<String>());
    let one_app_for_each_session = backends(|_| {
        let slow = |app: &mut onelook_scripted::State| app.after(ms(1000), |app| app.show("Done"));
        Ok(App::showing("Working").on("reload", slow))
    });
    let started = Instant::now();
    let suite = project.suite(one_app_for_each_session).jobs(jobs);
    assert_eq!(outcome(suite).await, format!("{} passed", tags.len()));
    let elapsed: Duration = started.elapsed();
    elapsed.as_secs()
}

#[tokio::test(start_paused = true)]
async fn as_many_scenarios_run_at_once_as_there_are_jobs() {
    for (jobs, expected) in [(1, 6), (2, 3), (4, 2), (9, 1)] {
        assert_eq!(seconds(&[""; 6], jobs).await, expected, "{jobs} jobs");
    }
}

#[tokio::test(start_paused = true)]
async fn a_serial_scenario_runs_alone() {
    assert_eq!(seconds(&["", "@serial", "", "@serial", ""], 5).await, 3);
}
