//! Waiting for what the last input or navigation set off.

use tokio::time::Instant;

use super::Wait;
use crate::driver::Awaited;
use crate::explain::duration;
use crate::find::{Miss, View};
use crate::{ErrorKind, Node, Platform, Result, Snapshot};

const MOST_NAMED: usize = 3;

/// What a check says of the screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Claim {
    /// That something is so. The input may have made it so, and then it counts at once.
    Presence,
    /// That something is not there, which it may only not be yet.
    Absence,
}

impl Wait<'_> {
    /// Whether to look again because such work is unfinished. After `settle` it is not, and a note says what was.
    pub async fn is_busy(&mut self, awaited: Awaited) -> Result<bool> {
        let settle = self.connection.target.settle();
        if settle.is_zero() || self.link.aftermath.given_up.contains(&awaited) {
            return Ok(false);
        }
        let pending = match self.link.pending(awaited, self.deadline).await {
            Ok(pending) => pending,
            Err(error) => return self.tolerate(error).map(|()| true),
        };
        if pending.is_empty() {
            self.link.aftermath.has_settled |= awaited == Awaited::Everything;
            return Ok(false);
        }
        let limit = *self
            .settled_by
            .get_or_insert_with(|| super::deadline_after(settle));
        if Instant::now() < limit.min(self.deadline) {
            self.look_again();
            return Ok(true);
        }
        self.link.aftermath.given_up.push(awaited);
        let (waited, named) = (
            duration(settle.min(self.timeout)),
            &pending[..pending.len().min(MOST_NAMED)],
        );
        let more = pending
            .len()
            .checked_sub(MOST_NAMED)
            .filter(|more| *more > 0);
        let more = more
            .map(|more| format!(" and {more} more"))
            .unwrap_or_default();
        let note = format!(
            "went on after {waited}, with this still pending: {}{more}",
            named.join(", ")
        );
        self.link
            .notes
            .iter_mut()
            .for_each(|notes| notes.add(note.clone()));
        Ok(false)
    }

    /// The last miss, if it is a wrong name on a settled screen and someone at a prompt wants to hear of it at once.
    pub(super) async fn final_miss(&mut self) -> Option<Miss> {
        /// A device tells nothing of what its app is busy with, so it gets this long after each input.
        const NATIVE_GRACE: std::time::Duration = std::time::Duration::from_millis(1500);
        if !self.link.is_impatient
            || self.has_sent
            || self.timeout > self.connection.target.timeout()
        {
            return None;
        }
        let miss = self
            .last_miss
            .clone()
            .filter(|it| matches!(it.kind(), ErrorKind::NotFound | ErrorKind::Ambiguous))?;
        let view = self.last_view.as_ref()?;
        let is_loading = view
            .snapshot
            .nodes()
            .any(|it| it.role() == Some("progressbar") && it.is_visible());
        let is_settled = match view.platforms[0] {
            Platform::Web => self
                .link
                .pending(Awaited::Everything, self.deadline)
                .await
                .ok()?
                .is_empty(),
            _ => self.link.last_sent.elapsed() > NATIVE_GRACE,
        };
        (is_settled && !is_loading).then_some(miss)
    }

    fn earlier(view: &View, screen: Option<&Snapshot>) -> Option<View> {
        let screen = screen.filter(|it| view.platforms[0] == Platform::Web && it.url().is_some());
        screen.map(|it| view.of_earlier(it))
    }

    /// Whether input must wait: for a new page's scripts, or because `find` gives a target that may be stale.
    pub async fn is_too_early(
        &mut self,
        view: &View,
        find: impl Fn(&View) -> Option<Node<'_>>,
    ) -> Result<bool> {
        if self.is_busy(Awaited::Start).await? {
            return Ok(true);
        }
        let has_work = self
            .link
            .pending(Awaited::Results, self.deadline)
            .await
            .is_ok_and(|it| !it.is_empty());
        let aftermath = &self.link.aftermath;
        let before = Self::earlier(view, aftermath.before.as_ref().filter(|_| has_work));
        match before
            .as_ref()
            .and_then(|before| aftermath.may_replace(find(before)?))
        {
            Some(awaited) => self.is_busy(awaited).await,
            None => Ok(false),
        }
    }

    /// Whether a check is done after this verdict on `view`. `holds` judges it on an earlier screen.
    pub async fn concludes(
        &mut self,
        claim: Claim,
        view: &View,
        verdict: Result<(), Miss>,
        mut holds: impl FnMut(&View) -> bool,
    ) -> Result<bool> {
        // On a device, what an interruption covers is not seen.
        if claim == Claim::Absence && verdict.is_ok() && view.platforms[0] != Platform::Web {
            self.yield_to_interruption()?;
        }
        let aftermath = &mut self.link.aftermath;
        let is_plain = claim == Claim::Presence && view.found.is_none();
        let mut held_on = |screen: &Option<Snapshot>| {
            Self::earlier(view, screen.as_ref()).is_some_and(|it| holds(&it))
        };
        // The step before has waited for its own sake, and must not cost this one what showed meanwhile.
        let was_glimpsed = is_plain && held_on(&aftermath.glimpse);
        if was_glimpsed && !held_on(&aftermath.before) {
            return Ok(true);
        }
        if let Err(miss) = verdict {
            self.miss(miss);
            return Ok(false);
        }
        aftermath.glimpse.take_if(|_| !was_glimpsed);
        let may_be_stale = !aftermath.has_settled
            && aftermath.before.is_some()
            && (!is_plain || held_on(&aftermath.before));
        Ok(!((claim == Claim::Absence || may_be_stale)
            && self.is_busy(Awaited::Everything).await?))
    }

    /// Looks until `judge` is content, and on a settled screen if it was so before the last input too.
    pub async fn check(&mut self, judge: impl Fn(&View) -> Result<(), Miss>) -> Result<()> {
        loop {
            let view = self.look().await?;
            if self
                .concludes(Claim::Presence, &view, judge(&view), |earlier| {
                    judge(earlier).is_ok()
                })
                .await?
            {
                return Ok(());
            }
        }
    }

    /// Looks until `judge` finds the effect of the input just sent, and no reply or timer can take that back.
    pub async fn confirm(&mut self, judge: impl Fn(&View) -> Result<(), Miss>) -> Result<()> {
        loop {
            let view = self.look().await?;
            if self.accept(judge(&view)).is_none() {
                continue;
            }
            if !self.is_busy(Awaited::Results).await? {
                return Ok(());
            }
            self.link.aftermath.glimpse.get_or_insert(view.snapshot);
        }
    }
}
