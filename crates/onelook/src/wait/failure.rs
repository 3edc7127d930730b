//! Builds the errors with which a wait ends.

use std::time::Duration;

use onelook_driver::DiagnosticsSince;
use tokio::time::Instant;

use super::Wait;
use crate::error::{Detail, Explanation};
use crate::explain::FailedWait;
use crate::find::RetryReason;
use crate::{Error, ErrorKind, Result};

impl Wait<'_> {
    /// Ends the wait before its deadline, for a reason that no later look can undo.
    pub fn fail_now(&mut self, reason: RetryReason) -> Error {
        // The message then gives the time that was really waited.
        let left = self.deadline.saturating_duration_since(Instant::now());
        self.timeout = Duration::from_millis(self.timeout.saturating_sub(left).as_millis() as u64);
        self.retry_because(reason);
        self.failure()
    }

    /// Tells the session's observers what it is waiting for, once, if it has taken long and has a reason.
    pub(super) fn tell_if_long(&mut self) {
        if let Some(reason) = &self.last_reason
            && self
                .long_wait_at
                .take_if(|it| *it <= Instant::now())
                .is_some()
        {
            let cause = crate::explain::cause(reason, self.query, self.last_view.as_ref());
            let lead = if self.goal.starts_with("to ") {
                ""
            } else {
                "for "
            };
            let text = format!("waiting {lead}{}: {cause}", self.goal);
            self.shared
                .long_wait()
                .send_replace(self.shared.target().secrets().mask(&text));
        }
    }

    /// Records a failed capture as a reason to retry. Any other error is returned, and ends the wait.
    pub fn retry_if_capture_failed(&mut self, error: Error) -> Result<()> {
        match error.kind() {
            ErrorKind::Capture => {
                self.last_view = None;
                let cause = format!("the screen could not be read: {error}");
                self.retry_because(RetryReason::unmet(ErrorKind::Capture, cause));
                Ok(())
            }
            ErrorKind::AppGone => Err(self.app_gone(error.to_string())),
            _ => Err(self.masked(error.with_hint(self.state.driver().hint()))),
        }
    }

    /// The error for an app that has crashed or hangs. It names the last input, which is the likely trigger.
    pub(super) fn app_gone(&self, cause: String) -> Error {
        let last_input = self.state.scenario().last_input();
        let detail = last_input.map(|it| Detail::labelled("last action", &it.description));
        let explanation = Explanation {
            goal: Some(self.goal.clone()),
            cause,
            values: None,
            details: detail.into_iter().collect(),
        };
        self.masked(Error::explained(ErrorKind::AppGone, explanation))
    }

    /// The error that explains the last retry reason.
    pub(super) fn failure(&self) -> Error {
        let reason = self.last_reason.as_ref().unwrap_or(&RetryReason::NotFound);
        let failed = FailedWait {
            goal: &self.goal,
            query: self.query,
            intent: self.intent,
            reason,
            view: self.last_view.as_ref(),
            timeout: self.timeout,
            log: &self.log,
            last_input: self.state.scenario().last_input(),
            hint: self.state.driver().hint(),
            diagnostics: self.state.driver().diagnostics(DiagnosticsSince::LastInput),
            page_tracker: self.shared.page_tracker(),
            secrets: self.shared.target().secrets(),
        };
        let snapshot = self.last_view.as_ref().map(|view| view.snapshot.clone());
        self.masked(
            Error::explained(reason.kind(), failed.explain()).with_screen(snapshot, reason.node()),
        )
    }

    pub(super) fn masked(&self, error: Error) -> Error {
        error.masked(self.shared.target().secrets())
    }
}
