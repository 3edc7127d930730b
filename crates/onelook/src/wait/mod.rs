//! The one wait loop. It has one deadline, retries looking, and never repeats input that may have arrived.
//!
//! A step begins a [`Wait`] and calls [`Wait::look`] in a loop. Whenever the screen is not yet as the step needs, it
//! gives the reason to [`Wait::retry_because`]. After the deadline, `look` fails with an explanation of the last one.

mod commands;
mod failure;
mod interruption;
mod settle;

use std::time::Duration;

use onelook_driver::Foreground;
use onelook_host::poll::Backoff;
use onelook_source::NodeId;
use tokio::sync::MutexGuard;
use tokio::time::Instant;

use crate::explain::RetryLog;
use crate::find::pick::PickPurpose;
use crate::find::{Intent, Query, RetryReason, View};
use crate::state::{Collector, ScenarioState, SessionState, SharedSession};
use crate::{ErrorKind, Node, Result};
pub(crate) use settle::CheckKind;

/// After this long, a person at the terminal starts to wonder what a step is waiting for.
const LONG_WAIT: Duration = Duration::from_secs(2);

/// The instant after `timeout`, capped at a year: `Duration::MAX` means "no deadline", and would overflow.
pub(crate) fn deadline_after(timeout: Duration) -> Instant {
    Instant::now() + timeout.min(Duration::from_secs(365 * 86_400))
}

/// One step's wait. It holds the session's lock throughout, so that input always aims at the latest snapshot.
pub(crate) struct Wait<'s> {
    shared: &'s SharedSession,
    state: MutexGuard<'s, SessionState>,
    /// The element that the wait is about, if it is about one.
    query: Option<&'s Query>,
    intent: Intent,
    /// Completes "expected …" in a failure, such as `to tap "Save"`.
    goal: String,
    timeout: Duration,
    deadline: Instant,
    backoff: Backoff,
    log: RetryLog,
    last_reason: Option<RetryReason>,
    last_view: Option<View>,
    /// Whether the next attempt starts with no pause, even after the deadline.
    is_attempt_due: bool,
    /// Whether the last attempt did not fail, but came too early to count. The next follows even after the deadline.
    was_too_early: bool,
    may_use_cache: bool,
    /// Whether a screen counts only while the app under test has neither crashed nor left.
    needs_app: bool,
    /// The node that the last input could not reach, because it was covered or out of view.
    unreachable: Option<NodeId>,
    /// When waiting for pending work ends, once that has begun.
    settle_deadline: Option<Instant>,
    has_sent_input: bool,
    /// When to tell what it is still waiting for, unless that has been told.
    long_wait_at: Option<Instant>,
}

/// Setting a wait up, and steering it.
impl<'s> Wait<'s> {
    /// Locks the session, and then starts the clock. `goal` completes "expected …".
    pub async fn begin(
        shared: &'s SharedSession,
        timeout: Duration,
        query: Option<&'s Query>,
        goal: String,
    ) -> Self {
        let mut state = shared.lock().await;
        state.collector().count_queries(query.iter().count());
        Self {
            shared,
            state,
            query,
            intent: Intent::Check(PickPurpose::Property),
            goal,
            timeout,
            deadline: deadline_after(timeout),
            backoff: Backoff::default(),
            log: RetryLog::default(),
            last_reason: None,
            last_view: None,
            is_attempt_due: true,
            was_too_early: false,
            may_use_cache: true,
            needs_app: true,
            unreachable: None,
            settle_deadline: None,
            has_sent_input: false,
            long_wait_at: Some(deadline_after(LONG_WAIT)),
        }
    }

    /// Starts with a new snapshot.
    pub fn without_cache(mut self) -> Self {
        self.may_use_cache = false;
        self
    }

    /// Starts with the cached snapshot only if it is as good as new. This is for a decision that no retry can
    /// correct: on an old snapshot, `check` could tap a checkbox that has since become checked.
    pub fn without_stale_cache(mut self) -> Self {
        self.may_use_cache = self.state.cache().is_as_good_as_new();
        self
    }

    /// Accepts whatever is on the screen, even if the app under test has crashed or left.
    pub fn allow_any_app(mut self) -> Self {
        self.needs_app = false;
        self
    }

    /// Gives the wait its whole timeout again, after progress such as a swipe that moved a list.
    pub fn extend_deadline(&mut self) {
        self.deadline = self.deadline.max(deadline_after(self.timeout));
    }

    /// Makes the next look happen with no pause, even after the deadline.
    pub fn look_now(&mut self) {
        self.is_attempt_due = true;
    }

    /// Asks for another look after the usual pause, though nothing failed. It happens even after the deadline.
    pub fn poll_again(&mut self) {
        self.was_too_early = true;
    }

    /// Moves on to another element and goal, within the same deadline.
    pub fn next_goal(&mut self, query: Option<&'s Query>, goal: String) {
        self.query = query;
        self.set_goal(goal);
    }

    /// Moves on to another goal for the same element, within the same deadline.
    pub fn set_goal(&mut self, goal: String) {
        (self.goal, self.is_attempt_due, self.last_reason) = (goal, true, None);
        self.log = RetryLog::default();
    }

    /// Says what the step does with its element, so that a failure offers only what would serve for that.
    pub fn set_intent(&mut self, intent: Intent) {
        self.intent = intent;
    }

    /// Changes which element a failure is explained for.
    pub fn set_query(&mut self, query: &'s Query) {
        self.query = Some(query);
    }
}

/// The loop.
impl Wait<'_> {
    /// Waits until another attempt is due, or fails with the last retry reason.
    pub async fn next_attempt(&mut self) -> Result<()> {
        if let Some(RetryReason::Fatal(error)) = &self.last_reason {
            return Err(self.masked(error.clone()));
        }
        if !std::mem::take(&mut self.is_attempt_due) {
            if !self.was_too_early {
                self.fail_if_interrupted().await?;
                if let Some(reason) = self.fail_fast_reason().await {
                    return Err(self.fail_now(reason));
                }
            }
            let left = self.deadline.saturating_duration_since(Instant::now());
            if !std::mem::take(&mut self.was_too_early) && left.is_zero() {
                return Err(self.failure());
            }
            self.tell_if_long();
            let delay = self.backoff.next_delay().min(left);
            self.state.driver_mut().wait_for_change(delay).await;
        }
        Ok(())
    }

    /// Waits until another attempt is due, and gives the screen for it.
    pub async fn look(&mut self) -> Result<View> {
        loop {
            self.next_attempt().await?;
            match self.read_screen().await {
                Ok(view) => {
                    if let Some(view) = self.check_foreground(view)? {
                        return Ok(view);
                    }
                }
                Err(error) => self.retry_if_capture_failed(error)?,
            }
        }
    }

    /// Asks the server if the query is a server locator. Otherwise it takes the cached snapshot, or a new one.
    async fn read_screen(&mut self) -> Result<View> {
        let (platforms, names) = (self.shared.platforms(), self.shared.page_tracker().clone());
        let server_query = self
            .query
            .and_then(|query| query.server_query(&*names, &platforms));
        let search = server_query
            .as_ref()
            .and_then(|query| query.locators(&platforms).first()?.as_server());
        let may_use_cache = std::mem::take(&mut self.may_use_cache) && search.is_none();
        let cached = self.state.cache().reusable().filter(|_| may_use_cache);
        // A check never fails on a cached snapshot: a new one always follows.
        self.is_attempt_due = cached.is_some();
        let (snapshot, server_matches) = match (cached, search) {
            (Some(snapshot), _) => (snapshot, None),
            (None, Some(search)) => {
                let (snapshot, matches) = self.state.find(search, self.deadline).await?;
                (snapshot, Some(matches))
            }
            (None, None) => (self.state.capture(self.deadline).await?, None),
        };
        Ok(View {
            server_matches,
            typed_values: self.state.scenario().typed_values(),
            ..View::new(snapshot, platforms, names)
        })
    }

    /// Fails if the app has crashed, and gives `None` while it is away. Otherwise `I should not see "Error"` would
    /// pass on the home screen.
    fn check_foreground(&mut self, mut view: View) -> Result<Option<View>> {
        let foreground = if self.needs_app {
            self.state.driver().foreground()
        } else {
            Foreground::App
        };
        if let Foreground::Other(name) = &foreground
            && !self.state.scenario().expects_foreign_app()
        {
            view.foreign_app = Some(name.clone());
        }
        self.last_view = Some(view.clone());
        match foreground {
            Foreground::Failed(cause) => {
                Err(self.app_gone(cause).with_screen(Some(view.snapshot), None))
            }
            Foreground::Away(cause) => {
                self.retry_because(RetryReason::unmet(ErrorKind::AppGone, cause));
                Ok(None)
            }
            _ => Ok(Some(view)),
        }
    }

    /// Records why this attempt failed.
    pub fn retry_because(&mut self, reason: RetryReason) {
        self.log.push(&reason);
        self.last_reason = Some(reason);
    }

    /// Gives the value of an attempt that succeeded, or records why it failed.
    pub fn ok_or_retry<T>(&mut self, attempt: Result<T, RetryReason>) -> Option<T> {
        attempt.map_err(|reason| self.retry_because(reason)).ok()
    }

    /// Looks until `judge` gives a value.
    pub async fn until<T>(
        &mut self,
        mut judge: impl FnMut(&View) -> Result<T, RetryReason>,
    ) -> Result<T> {
        loop {
            let view = self.look().await?;
            if let Some(value) = self.ok_or_retry(judge(&view)) {
                return Ok(value);
            }
        }
    }
}

/// What a step records in the session.
impl Wait<'_> {
    pub fn scenario(&mut self) -> &mut ScenarioState {
        self.state.scenario_mut()
    }

    pub fn collector(&mut self) -> &mut Collector {
        self.state.collector()
    }

    /// Records the node that the step acts on or checks. `None` keeps the one that was recorded before.
    pub fn mark_target(&mut self, node: Option<Node<'_>>) {
        if let Some(node) = node {
            self.scenario().set_target(node);
        }
    }

    /// See [`SessionState::note_found`].
    pub fn note_found(&mut self) {
        self.state.note_found();
    }
}

impl Drop for Wait<'_> {
    fn drop(&mut self) {
        if let Some(view) = &self.last_view
            && view.server_matches.is_none()
        {
            self.state.collector().record_judged(&view.snapshot);
        }
    }
}
