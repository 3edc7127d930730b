//! Ending a wait early, so that the runner can dismiss what is in its way. It takes only snapshots that are at hand.

use super::Wait;
use crate::driver::{Awaited, Obstacle};
use crate::find::Miss;
use crate::{Error, ErrorKind, Result};

impl Wait<'_> {
    pub fn yield_to_interruption(&self) -> Result<()> {
        let showing = self
            .link
            .interruptions
            .as_ref()
            .zip(self.last_view.as_ref())
            .and_then(|(all, view)| all.showing(view));
        showing.map_or(Ok(()), |page| Err(Error::interrupted_by(&page.name)))
    }

    pub(super) async fn yield_if_stuck(&mut self) -> Result<()> {
        let is_stuck = match &self.last_miss {
            _ if self.link.interruptions.is_none() => false,
            Some(Miss::Blocked(_, Obstacle::Covered(_) | Obstacle::Unfocusable)) => true,
            // Trying the step again would repeat its input.
            _ if self.has_sent => false,
            // What is seen and should not be is the very failure, and must not be cleared away.
            Some(miss) if matches!(miss.kind(), ErrorKind::Assertion | ErrorKind::AppGone) => {
                matches!(miss, Miss::Differs { .. })
            }
            Some(Miss::Blocked(_, Obstacle::Moving(_) | Obstacle::Gone)) | None => false,
            Some(_) => true,
        };
        let is_covered = matches!(self.last_miss, Some(Miss::Blocked(..)));
        match self.yield_to_interruption() {
            // What has yet to arrive is not kept away by it.
            Err(error)
                if is_stuck
                    && (is_covered
                        || self
                            .link
                            .pending(Awaited::Replies, self.deadline)
                            .await?
                            .is_empty()) =>
            {
                Err(error)
            }
            _ => Ok(()),
        }
    }
}
