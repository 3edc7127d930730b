//! Settling: decides which steps wait for the requests and timers that the last action started.
//!
//! A step waits only if its verdict could still change. After tapping "Save", `I should see "Saved"` passes at once
//! if that text is new. `I should not see "Error"` waits for the request, since the error may yet come.

use std::time::Duration;

use onelook_driver::Awaited;
use tokio::time::Instant;

use super::{Wait, deadline_after};
use crate::explain::format_duration;
use crate::find::{RetryReason, View};
use crate::{ErrorKind, Node, Platform, Result, Snapshot};

/// How many pieces of pending work a note names. The rest are counted.
const MAX_NAMED: usize = 3;
/// A device does not report pending work, so failing fast treats its screen as settled this long after an action.
const NATIVE_SETTLE_TIME: Duration = Duration::from_millis(1500);

/// What a check says of the screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CheckKind {
    /// That something is there, or has a value. If the last action made it so, it passes at once.
    Presence,
    /// That something is not there. It may only be late, so this passes only on a settled screen.
    Absence,
}

/// The view of an earlier screen. Only web pages are compared with their past.
fn earlier_view(view: &View, screen: Option<&Snapshot>) -> Option<View> {
    let screen = screen.filter(|it| view.platform() == Platform::Web && it.url().is_some());
    screen.map(|it| view.of_earlier(it))
}

fn still_pending_note(waited: Duration, pending: &[String]) -> String {
    let (named, rest) = pending.split_at(pending.len().min(MAX_NAMED));
    let more = match rest.len() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    format!(
        "went on after {}, with this still pending: {}{more}",
        format_duration(waited),
        named.join(", ")
    )
}

impl Wait<'_> {
    /// Whether such work is pending, so that the caller must look again.
    ///
    /// After the config's `settle` time the answer is no, and a note names the work that never finished.
    pub async fn should_wait_for(&mut self, awaited: Awaited) -> Result<bool> {
        let settle = self.shared.target().settle();
        if settle.is_zero() || self.scenario().last_action().has_timed_out(awaited) {
            return Ok(false);
        }
        let pending = match self.pending(awaited).await {
            Ok(pending) => pending,
            Err(error) => return self.retry_if_capture_failed(error).map(|()| true),
        };
        if pending.is_empty() {
            if awaited == Awaited::Everything {
                self.scenario().last_action_mut().set_settled(true);
            }
            return Ok(false);
        }
        let limit = *self
            .settle_deadline
            .get_or_insert_with(|| deadline_after(settle));
        if Instant::now() < limit.min(self.deadline) {
            self.poll_again();
            return Ok(true);
        }
        self.scenario().last_action_mut().record_timeout(awaited);
        if let Some(notes) = self.state.collector().notes() {
            notes.add(still_pending_note(settle.min(self.timeout), &pending));
        }
        Ok(false)
    }

    async fn pending(&mut self, awaited: Awaited) -> Result<Vec<String>> {
        self.state
            .driver_mut()
            .pending(awaited, self.deadline)
            .await
    }

    /// The last retry reason, if fail-fast is on and the locator is not found or is ambiguous on a settled screen.
    ///
    /// A step that has sent input, or has a longer timeout than the config's, always waits for its deadline.
    pub(super) async fn fail_fast_reason(&mut self) -> Option<RetryReason> {
        if !self.state.settings().fail_fast
            || self.has_sent_input
            || self.timeout > self.shared.target().timeout()
        {
            return None;
        }
        let reason = self
            .last_reason
            .clone()
            .filter(|it| matches!(it.kind(), ErrorKind::NotFound | ErrorKind::Ambiguous))?;
        let view = self.last_view.as_ref()?;
        let is_loading = view
            .snapshot
            .nodes()
            .any(|it| it.role() == Some("progressbar") && it.is_visible());
        let is_settled = match view.platform() {
            Platform::Web => self.pending(Awaited::Everything).await.ok()?.is_empty(),
            _ => self.state.time_since_last_change() > NATIVE_SETTLE_TIME,
        };
        (is_settled && !is_loading).then_some(reason)
    }

    /// Whether input must wait, because a new page is still loading its scripts or the target may be stale.
    ///
    /// A target may be stale if `find` gives it on the screen before the last action too, and that action's work is
    /// pending. After typing a search, "the first row" is still a row of the old results.
    pub async fn should_delay_input(
        &mut self,
        view: &View,
        find: impl Fn(&View) -> Option<Node<'_>>,
    ) -> Result<bool> {
        if self.should_wait_for(Awaited::Start).await? {
            return Ok(true);
        }
        let has_work = self
            .pending(Awaited::Results)
            .await
            .is_ok_and(|it| !it.is_empty());
        let last_action = self.state.scenario().last_action();
        let before = earlier_view(view, last_action.before().filter(|_| has_work));
        match before
            .as_ref()
            .and_then(|before| last_action.work_that_may_replace(find(before)?))
        {
            Some(awaited) => self.should_wait_for(awaited).await,
            None => Ok(false),
        }
    }

    /// Whether a check has passed, given its `verdict` on `view`. `holds` judges the same check on an earlier screen.
    ///
    /// A passing verdict waits for pending work if it is about absence, or if it also held before the last action,
    /// since that action may yet change it.
    pub async fn is_check_done(
        &mut self,
        kind: CheckKind,
        view: &View,
        verdict: Result<(), RetryReason>,
        mut holds: impl FnMut(&View) -> bool,
    ) -> Result<bool> {
        // On a device, whatever an interruption covers counts as not visible, so an absence check would pass wrongly.
        if kind == CheckKind::Absence && verdict.is_ok() && view.platform() != Platform::Web {
            self.check_for_interruption()?;
        }
        let last_action = self.state.scenario_mut().last_action_mut();
        // A server locator cannot be asked about an earlier screen.
        let can_look_back = kind == CheckKind::Presence && view.server_matches.is_none();
        let mut held_on =
            |screen: Option<&Snapshot>| earlier_view(view, screen).is_some_and(|it| holds(&it));
        // What appeared while the previous step waited for its read-back counts, even if it has gone again. If checking
        // a box shows "Saving" until the reply comes, a following `I should see "Saving"` passes.
        let held_on_first_effect = can_look_back && held_on(last_action.first_effect());
        if held_on_first_effect && !held_on(last_action.before()) {
            return Ok(true);
        }
        if let Err(reason) = verdict {
            self.retry_because(reason);
            return Ok(false);
        }
        // This check has passed on a later screen only, so the next ones must not go back to an earlier one.
        if !held_on_first_effect {
            last_action.forget_first_effect();
        }
        let may_be_stale = !last_action.has_settled()
            && last_action.before().is_some()
            && (!can_look_back || held_on(last_action.before()));
        Ok(!((kind == CheckKind::Absence || may_be_stale)
            && self.should_wait_for(Awaited::Everything).await?))
    }

    /// Looks until the presence check `judge` passes, under the rules of [`Wait::is_check_done`].
    pub async fn check(&mut self, judge: impl Fn(&View) -> Result<(), RetryReason>) -> Result<()> {
        loop {
            let view = self.look().await?;
            let holds = |earlier: &View| judge(earlier).is_ok();
            if self
                .is_check_done(CheckKind::Presence, &view, judge(&view), holds)
                .await?
            {
                return Ok(());
            }
        }
    }

    /// Looks until `judge` finds the effect of the input just sent, and no pending request or timer can undo it.
    ///
    /// A checkbox that the app unchecks again when its request fails does not pass.
    pub async fn confirm(
        &mut self,
        judge: impl Fn(&View) -> Result<(), RetryReason>,
    ) -> Result<()> {
        loop {
            let view = self.look().await?;
            if self.ok_or_retry(judge(&view)).is_none() {
                continue;
            }
            if !self.should_wait_for(Awaited::Results).await? {
                return Ok(());
            }
            self.scenario()
                .last_action_mut()
                .record_effect(view.snapshot);
        }
    }
}
