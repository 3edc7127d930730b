//! The state that all workers of a run share. They take turns on one task, so it needs no locks.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::time::Duration;

use onelook_driver::internal::allows_one_session;
use onelook_host::program::AppServer;
use onelook_steps::HookPoint;

use crate::error::RunError;
use crate::events::{Observer, RunEvent};
use crate::interrupt::Interrupt;
use crate::output_folders::OutputFolders;
use crate::plan::RunPlan;
use crate::pool::{Lease, Pool};
use crate::results::Attempt;
use crate::screen_recorder::ScreenRecorder;
use crate::wireframe::BoxInterner;

/// How long a session may go on starting after an interrupt. Only one that has started can be quit, and so leave
/// nothing behind on its server.
const START_GRACE_PERIOD: Duration = Duration::from_secs(10);

pub(crate) struct RunState<'a, W> {
    pub plan: &'a RunPlan<W>,
    pub interrupt: &'a Interrupt,
    pub observer: &'a dyn Observer,
    pub pool: Pool,
    pub output_folders: OutputFolders,
    pub wireframe_boxes: RefCell<BoxInterner>,
    pub screen_recorder: RefCell<ScreenRecorder>,
    /// The driver's hint and its notice are each shown only once in a run.
    pub has_shown_driver_hint: Cell<bool>,
    pub has_shown_driver_notice: Cell<bool>,
    /// The finished attempts of each scenario, by its index in the plan.
    pub attempts: RefCell<Vec<Vec<Attempt>>>,
    /// Why no further scenario can run.
    pub fatal_error: RefCell<Option<RunError>>,
    pub app_server: RefCell<Option<AppServer>>,
    /// The variables that `before_run` has set, with which every scenario starts.
    pub variables: RefCell<HashMap<String, String>>,
}

impl<'a, W> RunState<'a, W> {
    /// `runnable` is the number of scenarios to run, beyond which more browsers would be of no use.
    pub fn new(
        plan: &'a RunPlan<W>,
        runnable: usize,
        interrupt: &'a Interrupt,
        observer: &'a dyn Observer,
    ) -> Self {
        let options = &plan.options;
        let browsers = options
            .jobs
            .filter(|_| !allows_one_session(&plan.target))
            .unwrap_or(1)
            .clamp(1, runnable.max(1));
        Self {
            plan,
            interrupt,
            observer,
            pool: Pool::new(
                &plan.target,
                options.project.backends.clone(),
                browsers,
                options.session_cache.clone(),
            ),
            output_folders: OutputFolders::new(&plan.scenarios),
            wireframe_boxes: RefCell::default(),
            screen_recorder: RefCell::default(),
            has_shown_driver_hint: Cell::new(false),
            has_shown_driver_notice: Cell::new(false),
            attempts: RefCell::new(plan.scenarios.iter().map(|_| Vec::new()).collect()),
            fatal_error: RefCell::default(),
            app_server: RefCell::default(),
            variables: RefCell::default(),
        }
    }

    /// Whether no further scenario may start.
    pub fn is_stopped(&self) -> bool {
        self.interrupt.is_interrupted() || self.fatal_error.borrow().is_some()
    }

    pub fn stop_with(&self, error: RunError) {
        self.fatal_error.replace(Some(error));
    }

    /// Runs a hook unless it is interrupted. The `after` hooks clean up, so only a second signal stops them.
    pub fn interruptible_hook<F: Future>(
        &self,
        point: HookPoint,
        hook: F,
    ) -> impl Future<Output = Option<F::Output>> {
        let signals = match point {
            HookPoint::BeforeRun | HookPoint::BeforeScenario => 1,
            HookPoint::AfterScenario | HookPoint::AfterRun => 2,
        };
        self.interrupt.unless_signalled(signals, hook)
    }

    /// A clean session, or `None` if the run is interrupted or the pool has none left. The latter stops the run.
    pub async fn lease(&self) -> Option<Lease> {
        let interrupt = self.interrupt;
        let mut leasing = std::pin::pin!(self.pool.lease(self.observer));
        let Some(leased) = interrupt.unless_interrupted(&mut leasing).await else {
            let finishing = tokio::time::timeout(START_GRACE_PERIOD, leasing);
            if let Some(Ok(Ok(late))) = interrupt.unless_interrupted_twice(finishing).await {
                let _ = interrupt
                    .unless_interrupted_twice(late.session.quit())
                    .await;
            }
            return None;
        };
        self.observer.on_notices(&self.pool.take_notices());
        leased.map_err(|error| self.stop_with(error)).ok()
    }

    /// Stores a finished attempt at the scenario with this index, and tells the observer.
    pub fn record_attempt(&self, index: usize, attempt: Attempt) {
        let attempts = &mut self.attempts.borrow_mut()[index];
        attempts.push(attempt);
        self.observer.on_event(RunEvent::AttemptFinished {
            scenario: &self.plan.scenarios[index],
            attempts,
        });
        self.observer.on_notices(&self.pool.take_notices());
    }
}
