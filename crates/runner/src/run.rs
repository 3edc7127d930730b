//! Runs a suite: a pool of sessions, fed from one queue of scenarios.

mod around;
mod evidence;
mod folders;
pub(crate) mod interrupt;
mod plan;
mod pool;
mod record;
pub(crate) mod results;
pub(crate) mod scene;
mod schedule;
mod stage;
pub(crate) mod warm;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::time::Duration;

use cucumber::World;
use onelook::driver::program::AppServer;

use crate::select;
use crate::steps::{self, Moment};
use interrupt::Interrupt;
pub(crate) use plan::{Hook, Hooks, Observer, Pause, Plan, Policy};
use pool::{Lease, Pool};
use record::Recording;
pub(crate) use record::prune;
pub use results::Summary;
use results::{Attempt, Failure, Outcome, Status};

/// How long a session that is starting when the run is interrupted may go on, so that it can then be ended.
const LAST_START: Duration = Duration::from_secs(10);

pub(crate) struct Ending {
    pub outcomes: Vec<Outcome>,
    pub recording: Recording,
    /// Why no session could be had any more.
    pub dead_end: Option<String>,
    /// Of the scenarios that got as far as a try.
    pub any_ran: bool,
    pub any_failed: bool,
}

struct Run<'a, W> {
    plan: &'a Plan<W>,
    interrupt: &'a Interrupt,
    observer: &'a dyn Observer,
    pool: Pool,
    folders: folders::Folders,
    parts: RefCell<scene::Parts>,
    hinted: Cell<bool>,
    noticed: Cell<bool>,
    recording: RefCell<Recording>,
    attempts: RefCell<Vec<Vec<Attempt>>>,
    /// Why no session can be had any more.
    dead_end: RefCell<Option<String>>,
    server: RefCell<Option<AppServer>>,
    /// What `before_run` has remembered, for every scenario.
    variables: RefCell<HashMap<String, String>>,
}

impl<W> Run<'_, W> {
    fn is_over(&self) -> bool {
        self.interrupt.has_come() || self.dead_end.borrow().is_some()
    }

    async fn lease(&self) -> Option<Lease> {
        let mut leasing = std::pin::pin!(
            self.pool
                .lease(|notice| self.observer.notices(vec![notice]))
        );
        let leased = match self.interrupt.unless(1, &mut leasing).await {
            Some(leased) => leased,
            None => {
                let late = self
                    .interrupt
                    .unless(2, tokio::time::timeout(LAST_START, leasing))
                    .await?;
                let _ = self
                    .interrupt
                    .unless(2, late.ok()?.ok()?.session.quit())
                    .await;
                return None;
            }
        };
        self.observer.notices(self.pool.take_notices());
        leased
            .map_err(|cause| self.dead_end.replace(Some(cause)))
            .ok()
    }

    fn finished(&self, index: usize, attempt: Attempt) {
        let attempts = &mut self.attempts.borrow_mut()[index];
        attempts.push(attempt);
        self.observer
            .scenario(&self.plan.scenarios[index], attempts);
        self.observer.notices(self.pool.take_notices());
    }

    /// The scenarios to run again because their device, and not the app, failed them.
    fn excuse(&self) -> Vec<usize> {
        let (mut indexes, mut attempts) = (self.pool.take_excused(), self.attempts.borrow_mut());
        indexes.sort_unstable();
        indexes.dedup();
        indexes.retain(|&index| {
            !self.is_over()
                && attempts[index]
                    .last()
                    .is_some_and(|last| last.failure.is_some())
        });
        for &index in &indexes {
            attempts[index]
                .last_mut()
                .into_iter()
                .for_each(|attempt| attempt.excused = true);
        }
        indexes
    }

    fn outcomes(&self) -> Vec<Outcome> {
        let attempts = self.attempts.take();
        let outcomes = self
            .plan
            .scenarios
            .iter()
            .zip(attempts)
            .map(|(scenario, mut attempts)| {
                let elsewhere = select::reason_to_skip(scenario, &self.plan.target);
                // A report in which nothing ran must not look green.
                if let Some(cause) = self
                    .dead_end
                    .borrow()
                    .as_ref()
                    .filter(|_| attempts.is_empty() && elsewhere.is_none())
                {
                    let failure = Failure::new(Status::Failed, None, scenario.line, cause.clone());
                    attempts.push(Attempt {
                        failure: Some(failure),
                        ..Attempt::default()
                    });
                }
                let stopped = if self.interrupt.has_come() {
                    "the run was interrupted"
                } else {
                    "an earlier scenario failed"
                };
                Outcome {
                    scenario: scenario.clone(),
                    attempts,
                    skip_reason: elsewhere.unwrap_or_else(|| stopped.into()),
                }
            });
        outcomes.collect()
    }
}

pub(crate) async fn execute<W: World>(
    plan: &Plan<W>,
    interrupt: &Interrupt,
    observer: &dyn Observer,
) -> Ending {
    steps::quieten_panics_in_steps();
    let mut queue = plan.runnable();
    let browsers = plan
        .policy
        .jobs
        .filter(|_| !onelook::driver::has_one_seat(&plan.target))
        .unwrap_or(1)
        .clamp(1, queue.len().max(1));
    let run = Run {
        plan,
        interrupt,
        observer,
        pool: Pool::new(
            &plan.target,
            plan.backends.clone(),
            browsers,
            plan.warm.clone(),
        ),
        folders: folders::Folders::of(&plan.scenarios),
        parts: RefCell::default(),
        hinted: Cell::new(false),
        noticed: Cell::new(false),
        recording: RefCell::default(),
        attempts: RefCell::new(plan.scenarios.iter().map(|_| Vec::new()).collect()),
        dead_end: RefCell::default(),
        server: RefCell::default(),
        variables: RefCell::default(),
    };
    let jobs = plan
        .policy
        .jobs
        .unwrap_or(usize::MAX)
        .clamp(1, run.pool.size());
    if !queue.is_empty() {
        run.start_server().await;
    }
    let (has_begun, mut is_unprepared) = (!queue.is_empty() && !run.is_over(), false);
    if has_begun {
        match run.run_hook(Moment::BeforeRun).await {
            Ok(variables) => drop(run.variables.replace(variables)),
            Err(cause) => (is_unprepared, *run.dead_end.borrow_mut()) = (true, Some(cause)),
        }
    }
    while !queue.is_empty() {
        schedule::run_all(&run, &queue, jobs).await;
        queue = run.excuse();
        let places = queue.iter().map(|&index| plan.scenarios[index].place());
        observer.notices(
            places
                .map(|place| format!("{place} runs again on another device"))
                .collect(),
        );
    }
    interrupt.unless(2, run.pool.close()).await;
    let untidy = match has_begun {
        true => run
            .run_hook(Moment::AfterRun)
            .await
            .err()
            .map(|cause| run.as_outcome(cause)),
        false => None,
    };
    run.stop_server().await;

    let last_tries: Vec<bool> = run
        .attempts
        .borrow()
        .iter()
        .filter_map(|all| Some(all.last()?.failure.is_some()))
        .collect();
    Ending {
        any_ran: !last_tries.is_empty() || is_unprepared,
        any_failed: last_tries.contains(&true) || is_unprepared,
        outcomes: run.outcomes().into_iter().chain(untidy).collect(),
        recording: run.recording.take(),
        dead_end: run.dead_end.take(),
    }
}
