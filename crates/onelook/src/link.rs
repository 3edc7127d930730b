//! The driver of a session, with the snapshot that may be reused and a limit on every call.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use onelook_source::{NodeId, ServerStrategy};
use serde_json::Value;
use tokio::time::Instant;

use crate::aftermath::Aftermath;
use crate::driver::{self, Awaited, Command, Driver, Foreground, Input, Obstacle, Outcome};
use crate::notes::Notes;
use crate::pages::Interruptions;
use crate::{Error, ErrorKind, Node, Platform, Result, Snapshot};

const GRACE: Duration = Duration::from_secs(2);

/// When a request counts as hung: at the deadline, unless it went out too late to have had a fair chance by then.
fn cut_off(sent: Instant, deadline: Instant) -> Instant {
    if deadline >= sent + 2 * GRACE {
        deadline
    } else {
        deadline.max(sent) + GRACE
    }
}

pub(crate) struct Link {
    driver: Box<dyn Driver>,
    max_age: Duration,
    /// The platform that is showing, shared so that it can be read while the link is busy.
    platform: Arc<Mutex<Platform>>,
    kept: Option<(Snapshot, Instant)>,
    latest: Option<Snapshot>,
    /// How long the last capture took. A slow screen gets that much longer, so that it is not taken for a hung one.
    capture_time: Duration,
    marked: Option<(Snapshot, NodeId)>,
    /// The last action, and the screen before it.
    last_action: Option<(String, Snapshot)>,
    /// Why the session is over. It is also set during each call, and so stays when a call is abandoned.
    lost: Option<Error>,
    /// The screens on which waits ended, if anyone asked for them. What a wait only passes over depends on timing.
    pub trail: Option<Vec<Snapshot>>,
    pub queries: u64,
    /// Whether someone is waiting at a prompt, who would rather hear of a wrong name than sit out the deadline.
    pub is_impatient: bool,
    /// When input or a command last went out.
    pub last_sent: Instant,
    /// Whether a check has found something on another app's screen since the last input.
    pub expects_stranger: bool,
    /// What this scenario has put into native fields.
    pub typed: Arc<Vec<String>>,
    /// The native form that is being filled in, as it was before its keyboard came up.
    pub before_typing: Option<Snapshot>,
    pub aftermath: Aftermath,
    /// Kept only for a runner, which has somewhere to print them.
    pub notes: Option<Notes>,
    /// Set only while a runner can dismiss one and try its step again.
    pub interruptions: Option<Interruptions>,
}

/// Runs a driver call, unless the session is lost, and notes when it loses the session.
async fn limited<T>(
    lost: &mut Option<Error>,
    what: &str,
    deadline: Instant,
    call: impl Future<Output = driver::Result<T>>,
) -> Result<T> {
    if let Some(error) = lost {
        return Err(error.clone());
    }
    let started = Instant::now();
    *lost = Some(Error::new(
        ErrorKind::SessionLost,
        format!("the session was abandoned during a request to {what}"),
    ));
    let result = tokio::time::timeout_at(cut_off(started, deadline), call).await.map_or_else(
        |_| {
            let waited = crate::explain::duration(Duration::from_secs(started.elapsed().as_secs()));
            Err(Error::new(ErrorKind::SessionLost, format!("no answer in {waited} to a request to {what}: the app, the browser, the device or a server hangs")))
        },
        |result| result.map_err(Error::from),
    );
    *lost = result
        .as_ref()
        .err()
        .filter(|error| error.kind() == ErrorKind::SessionLost)
        .cloned();
    result
}

impl Link {
    pub fn new(driver: Box<dyn Driver>, max_age: Duration, platform: Arc<Mutex<Platform>>) -> Self {
        Self {
            driver,
            max_age,
            platform,
            kept: None,
            latest: None,
            capture_time: Duration::ZERO,
            marked: None,
            last_action: None,
            lost: None,
            trail: None,
            queries: 0,
            is_impatient: false,
            last_sent: Instant::now(),
            expects_stranger: false,
            typed: Arc::default(),
            before_typing: None,
            aftermath: Aftermath::default(),
            notes: None,
            interruptions: None,
        }
    }

    pub fn kept(&self) -> Option<Snapshot> {
        self.kept
            .as_ref()
            .filter(|(_, arrived)| arrived.elapsed() < self.max_age)
            .map(|(snapshot, _)| snapshot.clone())
    }

    /// Whether the snapshot has aged far less than a new one would on its way here.
    pub fn is_as_good_as_new(&self) -> bool {
        self.kept
            .as_ref()
            .is_some_and(|(_, arrived)| arrived.elapsed() < self.capture_time / 10)
    }

    pub fn discard(&mut self) {
        self.kept = None;
    }

    fn keep(&mut self, snapshot: &Snapshot) {
        self.latest = Some(snapshot.clone());
        self.kept = Some((snapshot.clone(), Instant::now()));
    }

    pub fn note_judged(&mut self, snapshot: &Snapshot) {
        self.notes
            .iter_mut()
            .for_each(|notes| notes.note_screen(snapshot));
        if let Some(trail) = self
            .trail
            .as_mut()
            .filter(|trail| !trail.last().is_some_and(|last| last.is_same(snapshot)))
        {
            trail.push(snapshot.clone());
        }
    }

    /// Notes the node that the current step is about.
    pub fn mark(&mut self, node: Option<Node<'_>>) {
        if let Some(node) = node {
            self.marked = Some((node.snapshot().clone(), node.id()));
        }
    }

    /// The node that was last marked, or else the last screen seen, and clears the mark.
    pub fn take_moment(&mut self) -> Option<(Snapshot, Option<NodeId>)> {
        let marked = self
            .marked
            .take()
            .map(|(snapshot, node)| (snapshot, Some(node)));
        marked.or_else(|| {
            self.kept
                .as_ref()
                .map(|(snapshot, _)| (snapshot.clone(), None))
        })
    }

    pub fn last_action(&self) -> Option<&(String, Snapshot)> {
        self.last_action.as_ref()
    }

    pub fn hint(&self) -> Option<String> {
        self.driver.hint()
    }

    pub fn troubles(&self, since: driver::traffic::Since) -> Vec<String> {
        self.driver.troubles(since)
    }

    pub fn notice(&self) -> Option<String> {
        self.driver.notice()
    }

    pub fn foreground(&self) -> Foreground {
        self.driver.foreground()
    }

    /// Notes that a check has found what it looked for on the screen that is showing.
    pub fn note_recognised(&mut self) {
        self.expects_stranger |= matches!(self.foreground(), Foreground::Other(_));
        self.driver.note_check();
    }

    /// What the last input or navigation set off, and had not finished at the latest snapshot.
    pub async fn pending(&mut self, awaited: Awaited, deadline: Instant) -> Result<Vec<String>> {
        limited(
            &mut self.lost,
            "ask what is loading",
            deadline,
            self.driver.pending(awaited),
        )
        .await
    }

    pub fn requests(&self) -> u64 {
        self.driver.requests()
    }

    pub fn is_lost(&self) -> bool {
        self.lost.is_some()
    }

    pub async fn capture(&mut self, deadline: Instant) -> Result<Snapshot> {
        self.discard();
        let (started, deadline) = (Instant::now(), deadline + self.capture_time);
        let snapshot = limited(
            &mut self.lost,
            "read the screen",
            deadline,
            self.driver.snapshot(),
        )
        .await?;
        self.capture_time = started.elapsed();
        self.keep(&snapshot);
        Ok(snapshot)
    }

    pub async fn find(
        &mut self,
        (strategy, value): (ServerStrategy, &str),
        deadline: Instant,
    ) -> Result<(Snapshot, Vec<NodeId>)> {
        self.discard();
        limited(
            &mut self.lost,
            "find an element",
            deadline,
            self.driver.find(strategy, value),
        )
        .await
    }

    /// Gives what held the input back, if anything did.
    pub async fn perform(
        &mut self,
        input: Input<'_>,
        target: Option<Node<'_>>,
        goal: &str,
        deadline: Instant,
    ) -> Result<Option<Obstacle>> {
        self.discard();
        self.expects_stranger = false;
        // On a device, input may first read the screen again.
        let deadline = deadline + self.capture_time;
        match limited(
            &mut self.lost,
            "send input",
            deadline,
            self.driver.perform(input),
        )
        .await?
        {
            Outcome::Blocked(obstacle) => Ok(Some(obstacle)),
            outcome => {
                self.last_sent = Instant::now();
                self.aftermath = Aftermath::of(input, target, self.latest.clone());
                self.last_action = self
                    .latest
                    .clone()
                    .map(|before| (goal.trim_start_matches("to ").to_owned(), before));
                if let Outcome::Done(Some(after)) = outcome {
                    self.keep(&after);
                }
                Ok(None)
            }
        }
    }

    pub async fn command(&mut self, command: Command<'_>, deadline: Instant) -> Result<Value> {
        let only_reads = matches!(
            command,
            Command::FullValue(_)
                | Command::HasFocus(_)
                | Command::Resolve(_)
                | Command::CookiesFor(_)
                | Command::Remember
                | Command::CollectDownloads(_)
                | Command::Intercept(_)
                | Command::Requests(_)
                | Command::RequestBody(_)
                | Command::ConsoleErrors
                | Command::CrashLog
                | Command::Still(_)
                | Command::StatusBar(_)
        );
        if !only_reads {
            self.discard();
            self.expects_stranger = false;
        }
        match command {
            // Only a new fragment leaves the page as it is.
            Command::Open(address) if !address.contains('#') => {
                self.aftermath = Aftermath::default()
            }
            _ if only_reads => {}
            Command::Resume(_) => self.aftermath = Aftermath::default(),
            Command::AlertText | Command::Windows | Command::StoreCookies(..) => {}
            // The page goes on with what the input before the alert began.
            Command::AcceptAlert(_) | Command::DismissAlert => self.aftermath.has_settled = false,
            _ => self.aftermath = Aftermath::following(self.latest.clone()),
        }
        if matches!(
            command,
            Command::Open(_)
                | Command::Back
                | Command::Reload
                | Command::LaunchApp
                | Command::ResetApp
        ) {
            self.last_action = None;
        }
        // On a device, an alert is read from the screen, and its button is tapped as any other is.
        let deadline = deadline + self.capture_time;
        let result = limited(
            &mut self.lost,
            command.describe(),
            deadline,
            self.driver.command(command),
        )
        .await;
        if !only_reads {
            self.last_sent = Instant::now();
        }
        self.note_platform();
        result
    }

    fn note_platform(&self) {
        *self.platform.lock().unwrap_or_else(PoisonError::into_inner) = self.driver.platform();
    }

    pub async fn pause(&mut self, limit: Duration) {
        // A page that hangs here is found out by the look that follows.
        let _ = tokio::time::timeout(limit * 2, self.driver.wait_for_change(limit)).await;
    }

    pub async fn screenshot(&mut self, deadline: Instant) -> Result<Vec<u8>> {
        limited(
            &mut self.lost,
            "take a screenshot",
            deadline,
            self.driver.screenshot(),
        )
        .await
    }

    pub async fn reset(&mut self, deadline: Instant) -> Result<()> {
        (self.kept, self.latest, self.marked, self.last_action) = (None, None, None, None);
        self.is_impatient = false;
        (
            self.expects_stranger,
            self.typed,
            self.before_typing,
            self.aftermath,
        ) = Default::default();
        let result = limited(
            &mut self.lost,
            "start afresh",
            deadline,
            self.driver.reset(),
        )
        .await;
        self.last_sent = Instant::now();
        self.note_platform();
        result
    }

    pub async fn record_verdict(&mut self, scenario: &str, failure: Option<&str>) {
        // A session that hangs cannot be told, and one that is lost may still have a log to keep.
        let _ =
            tokio::time::timeout(5 * GRACE, self.driver.record_verdict(scenario, failure)).await;
    }

    pub async fn quit(&mut self) -> Result<()> {
        self.discard();
        let ended = Error::new(ErrorKind::SessionLost, "the session was ended with `quit`");
        let was_lost = self.lost.replace(ended).is_some();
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
