//! Calls the driver under a time limit, and refuses further calls once the session is lost.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use onelook_driver::internal::{Operation, StartCall, call_ability};
use onelook_driver::{Awaited, Command, DiagnosticsSince, Driver, Foreground, Input, Outcome};
use onelook_source::{NodeId, ServerStrategy};
use serde_json::Value;
use tokio::time::Instant;

use crate::explain::format_duration;
use crate::{Error, ErrorKind, Platform, Result, Snapshot};

/// The extra time for a request that is sent near its deadline, so that a normal round trip is not taken for a hang.
const GRACE: Duration = Duration::from_secs(2);
/// How long a server gets to record how a scenario ended. No step's deadline applies to that.
const VERDICT_TIMEOUT: Duration = Duration::from_secs(10);

/// When a request counts as hung: at the deadline, or [`GRACE`] later if it was sent less than twice that before it.
///
/// With a deadline at 10 s, a request sent at 6 s is cut off at 10 s, and one sent at 7 s at 12 s.
fn cut_off(sent: Instant, deadline: Instant) -> Instant {
    if deadline >= sent + 2 * GRACE {
        deadline
    } else {
        deadline.max(sent) + GRACE
    }
}

/// Limits each call in time, and remembers the error that ended the session.
#[derive(Default)]
struct Watchdog {
    /// It is also set for the length of each call. So it stays set if the caller drops the call, which leaves the
    /// driver in an unknown state.
    lost: Option<Error>,
}

impl Watchdog {
    /// Awaits `call`, unless the session is already lost. `action` completes "a request to …".
    async fn run<T>(
        &mut self,
        action: &str,
        deadline: Instant,
        call: impl Future<Output = onelook_config::Result<T>>,
    ) -> Result<T> {
        if let Some(error) = &self.lost {
            return Err(error.clone());
        }
        let lost = |cause: String| Error::new(ErrorKind::SessionLost, cause);
        let started = Instant::now();
        self.lost = Some(lost(format!(
            "the session was abandoned during a request to {action}"
        )));
        let result = match tokio::time::timeout_at(cut_off(started, deadline), call).await {
            Ok(reply) => reply.map_err(Error::from),
            Err(_) => {
                let waited = format_duration(Duration::from_secs(started.elapsed().as_secs()));
                Err(lost(format!(
                    "no answer in {waited} to a request to {action}: the app, the browser, the device or a server hangs"
                )))
            }
        };
        self.lost = result
            .as_ref()
            .err()
            .filter(|error| error.kind() == ErrorKind::SessionLost)
            .cloned();
        result
    }
}

/// The platform that is showing, which can be read while a wait holds the driver.
#[derive(Clone)]
pub(super) struct CurrentPlatform(Arc<Mutex<Platform>>);

impl CurrentPlatform {
    pub fn get(&self) -> Platform {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn set(&self, platform: Platform) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = platform;
    }
}

/// A session's driver.
///
/// The calls that affect the snapshot cache or the scenario's state are `pub(super)`, so that the rest of the crate
/// can make them only through `SessionState`.
pub(crate) struct DriverHandle {
    driver: Box<dyn Driver>,
    watchdog: Watchdog,
    platform: CurrentPlatform,
}

impl DriverHandle {
    pub(super) fn new(driver: Box<dyn Driver>) -> Self {
        Self {
            platform: CurrentPlatform(Arc::new(Mutex::new(driver.platform()))),
            watchdog: Watchdog::default(),
            driver,
        }
    }

    pub(super) fn platform(&self) -> CurrentPlatform {
        self.platform.clone()
    }

    pub fn is_lost(&self) -> bool {
        self.watchdog.lost.is_some()
    }

    pub fn request_count(&self) -> u64 {
        self.driver.requests()
    }

    pub fn hint(&self) -> Option<String> {
        self.driver.hint()
    }

    pub fn diagnostics(&self, since: DiagnosticsSince) -> Vec<String> {
        self.driver.diagnostics(since)
    }

    pub fn notice(&self) -> Option<String> {
        self.driver.notice()
    }

    pub fn foreground(&self) -> Foreground {
        self.driver.foreground()
    }

    /// Describes the work that the last action started and had not finished at the latest snapshot.
    pub async fn pending(&mut self, awaited: Awaited, deadline: Instant) -> Result<Vec<String>> {
        let call = self.driver.pending(awaited);
        self.watchdog
            .run("ask what is loading", deadline, call)
            .await
    }

    /// Returns when the screen may have changed, and normally after `limit` at the latest.
    pub async fn wait_for_change(&mut self, limit: Duration) {
        // A timeout is no error here: if the page hangs, the next capture reports it.
        let _ = tokio::time::timeout(limit * 2, self.driver.wait_for_change(limit)).await;
    }

    pub async fn screenshot(&mut self, deadline: Instant) -> Result<Vec<u8>> {
        let call = self.driver.screenshot();
        self.watchdog.run("take a screenshot", deadline, call).await
    }

    /// Reports how a scenario ended. This is tried on a lost session too, whose server may still keep a record.
    pub async fn record_verdict(&mut self, scenario: &str, failure: Option<&str>) {
        let call = self.driver.record_verdict(scenario, failure);
        let _ = tokio::time::timeout(VERDICT_TIMEOUT, call).await;
    }

    pub(super) fn note_check(&mut self) {
        self.driver.note_check();
    }

    pub(super) async fn snapshot(&mut self, deadline: Instant) -> Result<Snapshot> {
        let call = self.driver.snapshot();
        self.watchdog.run("read the screen", deadline, call).await
    }

    pub(super) async fn find(
        &mut self,
        (strategy, value): (ServerStrategy, &str),
        deadline: Instant,
    ) -> Result<(Snapshot, Vec<NodeId>)> {
        let call = self.driver.find(strategy, value);
        self.watchdog.run("find an element", deadline, call).await
    }

    pub(super) async fn perform(&mut self, input: Input<'_>, deadline: Instant) -> Result<Outcome> {
        let call = self.driver.perform(input);
        self.watchdog.run("send input", deadline, call).await
    }

    pub(super) async fn command(
        &mut self,
        command: Command<'_>,
        deadline: Instant,
    ) -> Result<Value> {
        let call = self.driver.command(command);
        let result = self.watchdog.run(command.describe(), deadline, call).await;
        self.platform.set(self.driver.platform());
        result
    }

    /// Runs the call that `start` makes, or fails with the driver's "unsupported" error if it gives `None`.
    pub(super) async fn call_ability<'a, T: Send>(
        &mut self,
        operation: Operation,
        deadline: Instant,
        start: impl StartCall<'a, T>,
    ) -> Result<T> {
        let call = call_ability(&mut *self.driver, operation, start);
        let result = self
            .watchdog
            .run(operation.describe(), deadline, call)
            .await;
        self.platform.set(self.driver.platform());
        result
    }

    pub(super) async fn reset(&mut self, deadline: Instant) -> Result<()> {
        let call = self.driver.reset();
        let result = self.watchdog.run("start afresh", deadline, call).await;
        self.platform.set(self.driver.platform());
        result
    }

    pub(super) async fn quit(&mut self) -> Result<()> {
        let ended = Error::new(ErrorKind::SessionLost, "the session was ended with `quit`");
        let was_lost = self.watchdog.lost.replace(ended).is_some();
        // A lost session is still told to end, since its server may be alive and holding a device.
        self.driver
            .quit()
            .await
            .or_else(|error| if was_lost { Ok(()) } else { Err(error.into()) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_late_request_outlasts_the_deadline() {
        let start = Instant::now();
        let at = |seconds| start + Duration::from_secs(seconds);
        for (sent, end) in [(0, 10), (6, 10), (7, 12), (10, 12), (11, 13)] {
            assert_eq!(cut_off(at(sent), at(10)), at(end), "sent at {sent}");
        }
    }
}
