//! Ends a wait early when an interruption, such as a cookie banner, is in its way. The runner then dismisses that and
//! tries the step again. No extra snapshot is taken for this.

use onelook_driver::{Awaited, Obstacle};

use super::Wait;
use crate::find::RetryReason;
use crate::{Error, ErrorKind, Result};

impl Wait<'_> {
    /// Fails if the last look showed an interruption.
    pub fn check_for_interruption(&self) -> Result<()> {
        let interruptions = self.state.settings().interruptions.as_ref();
        let showing = interruptions
            .zip(self.last_view.as_ref())
            .and_then(|(all, view)| all.showing(view));
        showing.map_or(Ok(()), |page| Err(Error::interrupted_by(&page.name)))
    }

    /// Fails if the last look showed an interruption, and that may be why the last attempt failed.
    pub(super) async fn fail_if_interrupted(&mut self) -> Result<()> {
        if !self.may_be_interrupted() {
            return Ok(());
        }
        let Err(error) = self.check_for_interruption() else {
            return Ok(());
        };
        // While a request is pending, a missing element may simply not have loaded yet.
        let is_blocked = matches!(self.last_reason, Some(RetryReason::Blocked { .. }));
        let driver = self.state.driver_mut();
        if is_blocked
            || driver
                .pending(Awaited::Replies, self.deadline)
                .await?
                .is_empty()
        {
            Err(error)
        } else {
            Ok(())
        }
    }

    /// Whether dismissing an interruption and trying the step again could help, and is safe.
    fn may_be_interrupted(&self) -> bool {
        match &self.last_reason {
            Some(RetryReason::Blocked {
                obstacle: Obstacle::Covered(_) | Obstacle::Unfocusable,
                ..
            }) => true,
            // Trying the step again would repeat its input.
            _ if self.has_sent_input => false,
            // Of failed checks, only a wrong value counts. If `I should not see "Error"` fails on an interruption's
            // text, dismissing the interruption would hide the failure.
            Some(reason) if matches!(reason.kind(), ErrorKind::Assertion | ErrorKind::AppGone) => {
                matches!(reason, RetryReason::Mismatch { .. })
            }
            Some(RetryReason::Blocked {
                obstacle: Obstacle::Moving(_) | Obstacle::Gone,
                ..
            })
            | None => false,
            Some(_) => true,
        }
    }
}
