//! Makes the driver calls that can change the screen, and updates the cache and the scenario's state to match.

use std::time::Duration;

use onelook_driver::internal::{Operation, StartCall};
use onelook_driver::{Command, Foreground, Input, Obstacle, Outcome};
use onelook_source::{NodeId, ServerStrategy};
use serde_json::Value;
use tokio::time::Instant;

use super::cache::SnapshotCache;
use super::driver_handle::DriverHandle;
use super::last_action::LastAction;
use super::runner::{Collector, RunnerSettings};
use super::scenario::ScenarioState;
use crate::{Node, Result, Snapshot};

/// Whether the screen stays as it is, so that the cached snapshot stays valid.
fn leaves_screen_unchanged(command: Command<'_>) -> bool {
    matches!(
        command,
        Command::FullValue(_)
            | Command::HasFocus(_)
            | Command::Resolve(_)
            | Command::CookiesFor(_)
            | Command::Remember
            | Command::CollectDownloads(_)
    )
}

/// The part of a session that one wait at a time may use.
pub(crate) struct SessionState {
    driver: DriverHandle,
    cache: SnapshotCache,
    scenario: ScenarioState,
    settings: RunnerSettings,
    collector: Collector,
    /// When the last call that could change the screen returned.
    last_change: Instant,
}

/// Accessors.
impl SessionState {
    pub(super) fn new(driver: DriverHandle, snapshot_max_age: Duration) -> Self {
        Self {
            driver,
            cache: SnapshotCache::new(snapshot_max_age),
            scenario: ScenarioState::default(),
            settings: RunnerSettings::default(),
            collector: Collector::default(),
            last_change: Instant::now(),
        }
    }

    pub fn driver(&self) -> &DriverHandle {
        &self.driver
    }

    pub fn driver_mut(&mut self) -> &mut DriverHandle {
        &mut self.driver
    }

    pub fn cache(&self) -> &SnapshotCache {
        &self.cache
    }

    pub fn scenario(&self) -> &ScenarioState {
        &self.scenario
    }

    pub fn scenario_mut(&mut self) -> &mut ScenarioState {
        &mut self.scenario
    }

    pub fn settings(&self) -> &RunnerSettings {
        &self.settings
    }

    pub fn settings_mut(&mut self) -> &mut RunnerSettings {
        &mut self.settings
    }

    pub fn collector(&mut self) -> &mut Collector {
        &mut self.collector
    }
}

/// Driver calls that also update the cache or the scenario's state.
impl SessionState {
    pub fn time_since_last_change(&self) -> Duration {
        self.last_change.elapsed()
    }

    pub fn discard_snapshot(&mut self) {
        self.cache.invalidate();
    }

    /// Takes the current step's target with its snapshot. A step with no target gives the cached snapshot.
    pub fn take_step_snapshot(&mut self) -> Option<(Snapshot, Option<NodeId>)> {
        match self.scenario.take_target() {
            Some((snapshot, node)) => Some((snapshot, Some(node))),
            None => Some((self.cache.valid()?, None)),
        }
    }

    /// Records that a check found something, which shows that this is the screen that the test means to be on.
    pub fn note_found(&mut self) {
        if matches!(self.driver.foreground(), Foreground::Other(_)) {
            self.scenario.set_expects_foreign_app(true);
        }
        self.driver.note_check();
    }

    pub async fn capture(&mut self, deadline: Instant) -> Result<Snapshot> {
        self.cache.invalidate();
        let started = Instant::now();
        let snapshot = self
            .driver
            .snapshot(self.with_capture_time(deadline))
            .await?;
        self.cache.set_capture_time(started.elapsed());
        self.cache.store(snapshot.clone());
        Ok(snapshot)
    }

    /// Asks the server for the matches of a server locator. The snapshot that holds them is not cached.
    pub async fn find(
        &mut self,
        search: (ServerStrategy, &str),
        deadline: Instant,
    ) -> Result<(Snapshot, Vec<NodeId>)> {
        self.cache.invalidate();
        self.driver.find(search, deadline).await
    }

    /// Sends input, and gives the obstacle if it was blocked. `description` is for messages, such as `tap "Save"`.
    pub async fn perform(
        &mut self,
        input: Input<'_>,
        target: Option<Node<'_>>,
        description: &str,
        deadline: Instant,
    ) -> Result<Option<Obstacle>> {
        self.prepare_for_change();
        match self
            .driver
            .perform(input, self.with_capture_time(deadline))
            .await?
        {
            Outcome::Blocked(obstacle) => Ok(Some(obstacle)),
            outcome => {
                self.last_change = Instant::now();
                self.scenario
                    .record_input(input, target, description, self.cache.latest());
                if let Outcome::Done(Some(after)) = outcome {
                    self.cache.store(after);
                }
                Ok(None)
            }
        }
    }

    pub async fn command(&mut self, command: Command<'_>, deadline: Instant) -> Result<Value> {
        let deadline = self.with_capture_time(deadline);
        if leaves_screen_unchanged(command) {
            return self.driver.command(command, deadline).await;
        }
        self.prepare_for_change();
        self.scenario.record_command(command, self.cache.latest());
        let result = self.driver.command(command, deadline).await;
        self.last_change = Instant::now();
        result
    }

    /// Calls one of the driver's optional abilities. Only setting the clock and recording discard the snapshot and
    /// replace the last action.
    pub async fn call_ability<'a, T: Send>(
        &mut self,
        operation: Operation,
        deadline: Instant,
        start: impl StartCall<'a, T>,
    ) -> Result<T> {
        let deadline = self.with_capture_time(deadline);
        if !matches!(operation, Operation::SetClock | Operation::Record) {
            return self.driver.call_ability(operation, deadline, start).await;
        }
        self.prepare_for_change();
        *self.scenario.last_action_mut() = LastAction::after(self.cache.latest());
        let result = self.driver.call_ability(operation, deadline, start).await;
        self.last_change = Instant::now();
        result
    }

    pub async fn reset(&mut self, deadline: Instant) -> Result<()> {
        self.cache.clear();
        self.scenario = ScenarioState::default();
        self.settings.fail_fast = false;
        let result = self.driver.reset(deadline).await;
        self.last_change = Instant::now();
        result
    }

    pub async fn quit(&mut self) -> Result<()> {
        self.cache.invalidate();
        self.driver.quit().await
    }

    /// Drops what was known of the current screen, before a call that may change it.
    fn prepare_for_change(&mut self) {
        self.cache.invalidate();
        self.scenario.set_expects_foreign_app(false);
    }

    /// Extends a deadline by the length of the last capture, so that a slow screen is not taken for a hung one.
    ///
    /// Input and commands get that time too, since on a device they may read the screen first.
    fn with_capture_time(&self, deadline: Instant) -> Instant {
        deadline + self.cache.capture_time()
    }
}
