//! Decides which scenario runs when.
//!
//! Scenarios tagged `@serial` run first, one at a time, and then the workers share the rest. A failed scenario is
//! retried before its worker takes another. One that failed on a device which has since left the pool runs again at the
//! end.

use std::cell::{Cell, RefCell};
use std::panic::AssertUnwindSafe;

use cucumber::World;
use futures::FutureExt;
use futures::future::join_all;
use onelook_steps::gherkin::Scenario;
use onelook_steps::panic_message;

use crate::error::{RunError, RunErrorKind};
use crate::retries::Retries;
use crate::scenario_run;
use crate::state::RunState;

/// Runs the scenarios with these indexes, which must be in ascending order.
pub(crate) async fn run_all<W: World>(state: &RunState<'_, W>, mut indexes: Vec<usize>) {
    let jobs = state.plan.options.jobs.unwrap_or(usize::MAX);
    let workers = jobs.clamp(1, state.pool.size());
    while !indexes.is_empty() {
        run_round(state, &indexes, workers).await;
        indexes = take_device_faults(state);
        for &index in &indexes {
            let location = state.plan.scenarios[index].location();
            let notice = format!("{location} runs again on another device");
            state.observer.on_notices(&[notice]);
        }
    }
}

/// The scenarios to run again because their device failed, and not the app. Their last attempts are marked as such.
fn take_device_faults<W>(state: &RunState<'_, W>) -> Vec<usize> {
    let mut indexes = state.pool.take_failed_on_retired();
    if state.is_stopped() {
        return Vec::new();
    }
    indexes.sort_unstable();
    indexes.dedup();
    let mut attempts = state.attempts.borrow_mut();
    indexes.retain(|&index| match attempts[index].last_mut() {
        Some(last) if last.failure.is_some() => {
            last.is_device_fault = true;
            true
        }
        _ => false,
    });
    indexes
}

fn is_serial(scenario: &Scenario) -> bool {
    scenario.tags.iter().any(|tag| tag == "@serial")
}

async fn run_round<W: World>(state: &RunState<'_, W>, indexes: &[usize], workers: usize) {
    let (serial, mut parallel): (Vec<usize>, Vec<usize>) = indexes
        .iter()
        .partition(|&&index| is_serial(&state.plan.scenarios[index]));
    if workers > 1 {
        let longest_first = state.plan.longest_first.iter().copied();
        parallel = longest_first
            .filter(|index| parallel.binary_search(index).is_ok())
            .collect();
    }
    let has_failed_fast = Cell::new(false);
    for (queue, workers) in [(serial, 1), (parallel, workers)] {
        let queue = RefCell::new(queue.into_iter());
        let next = || queue.borrow_mut().next();
        let worker = async || {
            while let Some(index) = next() {
                run_with_retries(state, index, &has_failed_fast).await;
            }
        };
        join_all((0..workers).map(|_| worker())).await;
    }
}

async fn run_with_retries<W: World>(
    state: &RunState<'_, W>,
    index: usize,
    has_failed_fast: &Cell<bool>,
) {
    let options = &state.plan.options;
    let Retries { mut count, delay } =
        Retries::from_tags(&state.plan.scenarios[index].tags, options.retries);
    while !has_failed_fast.get() && attempt_fails(state, index).await {
        if count == 0 {
            if options.fail_fast {
                has_failed_fast.set(true);
            }
            return;
        }
        count -= 1;
        let waiting = tokio::time::sleep(delay);
        state.interrupt.unless_interrupted(waiting).await;
    }
}

/// Makes one attempt. A panic outside the steps may have lost a lease or a result, so it stops the run.
async fn attempt_fails<W: World>(state: &RunState<'_, W>, index: usize) -> bool {
    let has_failed = AssertUnwindSafe(scenario_run::attempt(state, index))
        .catch_unwind()
        .await;
    has_failed.unwrap_or_else(|panic| {
        let message = format!("a panic ended the run: {}", panic_message(&*panic));
        let error = RunError::new(RunErrorKind::Panic, message);
        state.pool.abort(error.clone());
        state.stop_with(error);
        false
    })
}
