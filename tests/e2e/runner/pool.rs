//! Many browsers, or many devices, fed from one queue.

use std::sync::{Arc, Barrier};

use crate::support::http::{self, Reply};
use crate::support::phone::{Phone, with_stand_in};
use crate::support::project::Project;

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

fn demo_on(phones: &[Phone; 2]) -> Project {
    let keys = phones[0].keys(phones.iter().map(|phone| phone.device(true)).collect(), "");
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
        let output = demo_on(&phones)
            .run(&["run"])
            .exits(0)
            .says("(10 passed, 1 skipped)");
        phones
            .iter()
            .fold(output, |output, phone| output.says(&phone.udid));
        assert!(phones.iter().all(|phone| phone.open_sessions() == 0));
    }
}
