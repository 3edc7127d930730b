//! Many browsers, or many devices, fed from one queue.

use std::sync::{Arc, Barrier, Mutex};

use serde_json::json;

use crate::support::http::{self, Reply};
use crate::support::phone::{Phone, with_stand_in};
use crate::support::project::Project;

#[test]
fn the_demo_passes_with_two_jobs() {
    Project::demo()
        .run(&["run", "--jobs", "2"])
        .exits(0)
        .says("(11 passed)");
}

#[test]
fn two_jobs_really_run_at_once() {
    // Neither page is served until both have been asked for.
    let barrier = Arc::new(Barrier::new(2));
    let port = http::serve(move |request| {
        if request.path == "/" {
            barrier.wait();
        }
        Reply::html("met")
    });
    let scenario = format!(
        "Scenario: Meet\n * I open \"http://127.0.0.1:{port}/\"\n * I should see \"met\"\n"
    );
    Project::web("timeout: 60s")
        .with_scenarios(&scenario.repeat(2))
        .run(&["run", "--jobs", "2"])
        .exits(0);
}

#[test]
fn a_serial_scenario_runs_alone() {
    let visits = Arc::new(Mutex::new(Vec::new()));
    let log = visits.clone();
    let port = http::serve(move |request| {
        log.lock()
            .unwrap()
            .extend(request.path.strip_prefix("/visit/").map(str::to_owned));
        Reply::html("here")
    });
    let scenario = |tag: &str, name: &str| {
        let open = |end| format!(" * I open \"http://127.0.0.1:{port}/visit/{name}-{end}\"\n");
        format!("{tag}\nScenario: {name}\n{}{}", open("in"), open("out"))
    };
    let scenarios = [
        ("", "a"),
        ("@serial", "b"),
        ("", "c"),
        ("@serial", "d"),
        ("", "e"),
    ];
    let scenarios = scenarios.map(|(tag, name)| scenario(tag, name)).concat();
    Project::web("")
        .with_scenarios(&scenarios)
        .run(&["run", "--jobs", "2"])
        .exits(0)
        .says("(5 passed)");

    let visits = visits.lock().unwrap();
    for name in ["b", "d"] {
        let start = visits
            .iter()
            .position(|visit| *visit == format!("{name}-in"))
            .unwrap();
        let begun = visits[..start]
            .iter()
            .filter(|visit| visit.ends_with("-in"))
            .count();
        assert_eq!(
            (2 * begun, &visits[start + 1]),
            (start, &format!("{name}-out")),
            "{visits:?}"
        );
    }
}

fn demo_on(phones: &[Phone; 2], own_ports: bool) -> Project {
    let keys = phones[0].keys(
        phones.iter().map(|phone| phone.device(own_ports)).collect(),
        "",
    );
    with_stand_in(Project::demo_on(format!(
        "timeout: 30s\ntargets: {{pool: {{{keys}}}}}"
    )))
}

#[test]
fn the_demo_passes_on_a_pool_of_two() {
    for phones in [
        [Phone::ios(), Phone::ios()],
        [Phone::android(), Phone::android()],
    ] {
        let output = demo_on(&phones, true)
            .run(&["run"])
            .exits(0)
            .says("(10 passed, 1 skipped)");
        phones
            .iter()
            .fold(output, |output, phone| output.says(&phone.udid));
        assert!(phones.iter().all(|phone| phone.open_sessions() == 0));
    }
}

#[test]
fn a_device_that_keeps_failing_leaves_and_costs_no_scenario() {
    let phones = [Phone::ios(), Phone::ios()];
    let (project, leaves) = (
        demo_on(&phones, false),
        format!("{} leaves the pool", phones[0].udid),
    );
    phones[0].set_faults(json!({"dead": true}));
    project
        .run(&["run", "--jobs", "1"])
        .exits(0)
        .says(&leaves)
        .says("(10 passed, 1 skipped)");

    // This one starts its sessions, and fails each scenario that it is given.
    phones[0].set_faults(json!({"source": "error"}));
    project.edit(
        "config.yml",
        &format!("\"udid\":\"{}\"", phones[0].udid),
        &format!("\"timeout\":\"1s\",\"udid\":\"{}\"", phones[0].udid),
    );
    project
        .run(&["run", "--jobs", "1"])
        .exits(0)
        .says(&leaves)
        .says("runs again on another device")
        .says("(10 passed, 1 skipped)");

    phones
        .iter()
        .for_each(|phone| phone.set_faults(json!({"dead": true})));
    project
        .run(&["run"])
        .exits(2)
        .says("cannot start a session");
}
