//! The one wait loop. It has one deadline, retries looking, and never repeats input that may have arrived.

mod interruption;
mod settle;

use std::time::Duration;

use onelook_source::NodeId;
use serde_json::Value;
use tokio::sync::MutexGuard;
use tokio::time::Instant;

use crate::connection::Connection;
use crate::driver::poll::Pace;
use crate::driver::{Command, Foreground, Input, Obstacle};
use crate::explain::Story;
use crate::find::{Miss, Query, View};
use crate::link::Link;
use crate::{Error, ErrorKind, Node, Platform, Result};
pub(crate) use settle::Claim;

/// `Duration::MAX` is a natural way to ask for no deadline, and would overflow.
pub(crate) fn deadline_after(timeout: Duration) -> Instant {
    Instant::now() + timeout.min(Duration::from_secs(365 * 86_400))
}

/// Holds the session for its whole length, so that input always aims at the snapshot that it came from.
pub(crate) struct Wait<'s> {
    connection: &'s Connection,
    link: MutexGuard<'s, Link>,
    query: Option<&'s Query>,
    goal: String,
    timeout: Duration,
    deadline: Instant,
    pace: Pace,
    /// Each different miss in turn, and how often it repeated.
    log: Vec<(String, usize)>,
    last_miss: Option<Miss>,
    last_view: Option<View>,
    /// Whether the next look is due at once, and whatever the deadline says.
    owed_a_look: bool,
    reuse: bool,
    /// Whether only a screen of the app, or one that it has led to, will do.
    needs_the_app: bool,
    /// The node that the last input could not get to.
    unreached: Option<NodeId>,
    /// When waiting for the screen to settle ends, once that has begun.
    settled_by: Option<Instant>,
    /// Whether the last try was no miss, and only came too early to count.
    was_early: bool,
    has_sent: bool,
}

impl<'s> Wait<'s> {
    /// `goal` completes "expected …".
    pub async fn begin(
        connection: &'s Connection,
        timeout: Duration,
        query: Option<&'s Query>,
        goal: String,
    ) -> Self {
        let mut link = connection.link.lock().await;
        link.queries += u64::from(query.is_some());
        let deadline = deadline_after(timeout);
        let (pace, log) = Default::default();
        Self {
            connection,
            link,
            query,
            goal,
            timeout,
            deadline,
            pace,
            log,
            last_miss: None,
            last_view: None,
            owed_a_look: true,
            reuse: true,
            needs_the_app: true,
            unreached: None,
            settled_by: None,
            was_early: false,
            has_sent: false,
        }
    }

    pub fn fresh(mut self) -> Self {
        self.reuse = false;
        self
    }

    /// For a decision that an old snapshot could get wrong for good, such as whether to toggle.
    pub fn current(mut self) -> Self {
        self.reuse = self.link.is_as_good_as_new();
        self
    }

    pub fn of_any_app(mut self) -> Self {
        self.needs_the_app = false;
        self
    }

    /// Starts the deadline anew, for work that is getting somewhere.
    pub fn extend(&mut self) {
        self.deadline = self.deadline.max(deadline_after(self.timeout));
    }

    /// Makes the next look due at once, after a move that has changed the screen.
    pub fn hurry(&mut self) {
        self.owed_a_look = true;
    }

    /// Asks for another look though nothing was missed. The deadline does not end that.
    pub fn look_again(&mut self) {
        self.was_early = true;
    }

    /// Ends the wait with a miss that no later look can undo.
    pub fn fail_now(&mut self, miss: Miss) -> Error {
        let left = self.deadline.saturating_duration_since(Instant::now());
        self.timeout = Duration::from_millis(self.timeout.saturating_sub(left).as_millis() as u64);
        self.miss(miss);
        self.failure()
    }

    pub fn link(&mut self) -> &mut Link {
        &mut self.link
    }

    pub fn platforms(&self) -> [Platform; 2] {
        self.connection.platforms()
    }

    /// Moves on to a further goal within the same deadline.
    pub fn then(&mut self, query: Option<&'s Query>, goal: String) {
        self.query = query;
        self.aim_at(goal);
    }

    /// The same, for the same element.
    pub fn aim_at(&mut self, goal: String) {
        (self.goal, self.owed_a_look, self.last_miss) = (goal, true, None);
        self.log.clear();
    }

    /// Changes which element a failure is explained for.
    pub fn concern(&mut self, query: &'s Query) {
        self.query = Some(query);
    }

    /// Waits until another try is due, or fails with the last miss.
    pub async fn turn(&mut self) -> Result<()> {
        if let Some(Miss::Fatal(error)) = &self.last_miss {
            return Err(self.plain(error.clone()));
        }
        if !std::mem::take(&mut self.owed_a_look) {
            if !self.was_early {
                self.yield_if_stuck().await?;
                if let Some(miss) = self.final_miss().await {
                    return Err(self.fail_now(miss));
                }
            }
            let left = self.deadline.saturating_duration_since(Instant::now());
            if !std::mem::take(&mut self.was_early) && left.is_zero() {
                return Err(self.failure());
            }
            let gap = self.pace.next_gap().min(left);
            self.link.pause(gap).await;
        }
        Ok(())
    }

    /// The screen for the next try.
    pub async fn look(&mut self) -> Result<View> {
        loop {
            self.turn().await?;
            let platforms = self.platforms();
            let names = self.connection.whereabouts.clone();
            let remote = self
                .query
                .and_then(|query| query.on_the_server(&*names, &platforms));
            let server = remote
                .as_ref()
                .and_then(|query| query.locators(&platforms).first()?.as_server());
            let kept = self
                .link
                .kept()
                .filter(|_| std::mem::take(&mut self.reuse) && server.is_none());
            // A check never fails on a reused snapshot.
            (self.reuse, self.owed_a_look) = (false, kept.is_some());
            let seen = match (kept, server) {
                (Some(snapshot), _) => Ok((snapshot, None)),
                (None, Some(search)) => self
                    .link
                    .find(search, self.deadline)
                    .await
                    .map(|(it, found)| (it, Some(found))),
                (None, None) => self
                    .link
                    .capture(self.deadline)
                    .await
                    .map(|snapshot| (snapshot, None)),
            };
            match seen {
                Ok((snapshot, found)) => {
                    let typed = self.link.typed.clone();
                    let view = View {
                        found,
                        typed,
                        ..View::new(snapshot, platforms, names)
                    };
                    if let Some(view) = self.admit(view)? {
                        return Ok(view);
                    }
                }
                Err(error) => self.tolerate(error)?,
            }
        }
    }

    /// Nothing is judged on what shows in the place of an app that has crashed or gone.
    fn admit(&mut self, mut view: View) -> Result<Option<View>> {
        let foreground = if self.needs_the_app {
            self.link.foreground()
        } else {
            Foreground::App
        };
        if let (Foreground::Other(name), false) = (&foreground, self.link.expects_stranger) {
            view.stranger = Some(name.clone());
        }
        self.last_view = Some(view.clone());
        match foreground {
            Foreground::Failed(cause) => {
                Err(self.app_gone(cause).seen_in(Some(view.snapshot), None))
            }
            Foreground::Away(cause) => {
                self.miss(Miss::Unmet(ErrorKind::AppGone, None, cause, Vec::new()));
                Ok(None)
            }
            _ => Ok(Some(view)),
        }
    }

    fn app_gone(&self, cause: impl std::fmt::Display) -> Error {
        let after = self
            .link
            .last_action()
            .map(|(action, _)| format!("\n  last action: {action}"));
        let message = format!(
            "expected {}, but {cause}{}",
            self.goal,
            after.unwrap_or_default()
        );
        self.plain(Error::new(ErrorKind::AppGone, message))
    }

    /// A failed capture is another miss. Any other error ends the wait.
    pub fn tolerate(&mut self, error: Error) -> Result<()> {
        if error.kind() == ErrorKind::AppGone {
            return Err(self.app_gone(error));
        }
        if error.kind() != ErrorKind::Capture {
            let hinted = self
                .link
                .hint()
                .map(|hint| Error::new(error.kind(), format!("{error}\n  hint: {hint}")));
            return Err(self.plain(hinted.unwrap_or(error)));
        }
        self.last_view = None;
        self.miss(Miss::Unmet(
            ErrorKind::Capture,
            None,
            format!("the screen could not be read: {error}"),
            Vec::new(),
        ));
        Ok(())
    }

    pub fn miss(&mut self, miss: Miss) {
        let brief = miss.brief();
        match self.log.last_mut() {
            Some((last, count)) if *last == brief => *count += 1,
            _ => self.log.push((brief, 1)),
        }
        self.last_miss = Some(miss);
    }

    /// Notes the result of a try, and gives its value if it is one.
    pub fn accept<T>(&mut self, attempt: Result<T, Miss>) -> Option<T> {
        attempt.map_err(|miss| self.miss(miss)).ok()
    }

    /// Looks until `judge` is content.
    pub async fn until<T>(&mut self, mut judge: impl FnMut(&View) -> Result<T, Miss>) -> Result<T> {
        loop {
            let view = self.look().await?;
            if let Some(value) = self.accept(judge(&view)) {
                return Ok(value);
            }
        }
    }

    /// Sends input, and says whether it went out. If it did not, nothing reached the app.
    pub async fn send(&mut self, input: Input<'_>, target: Option<Node<'_>>) -> Result<bool> {
        self.link.mark(target);
        let outcome = self
            .link
            .perform(input, target, &self.goal, self.deadline)
            .await
            .map_err(|error| self.plain(error))?;
        match (outcome, target) {
            (None, _) => (self.reuse, self.has_sent, self.settled_by) = (true, true, None),
            (Some(obstacle), Some(target)) => self.blocked(target, obstacle),
            (Some(obstacle), None) => self.miss(Miss::Unmet(
                ErrorKind::NotReady,
                None,
                format!("the screen {obstacle}"),
                Vec::new(),
            )),
        }
        Ok(self.reuse)
    }

    pub fn blocked(&mut self, node: Node<'_>, obstacle: Obstacle) {
        self.unreached =
            matches!(obstacle, Obstacle::Covered(_) | Obstacle::OutOfView).then(|| node.id());
        self.miss(Miss::Blocked(node.id(), obstacle));
    }

    /// The node that the last input could not get to, with its screen.
    pub fn take_unreached(&mut self) -> Option<(View, NodeId)> {
        let id = self.unreached.take()?;
        Some((self.last_view.clone()?, id))
    }

    pub async fn command(&mut self, command: Command<'_>) -> Result<Value> {
        self.settled_by = None;
        self.link
            .command(command, self.deadline)
            .await
            .map_err(|error| self.plain(error))
    }

    pub async fn screenshot(&mut self) -> Result<Vec<u8>> {
        let picture = self.link.screenshot(self.deadline).await;
        picture.map_err(|error| self.plain(error))
    }

    fn plain(&self, error: Error) -> Error {
        error.masked(self.connection.target.secrets())
    }

    fn failure(&self) -> Error {
        let miss = self.last_miss.clone().unwrap_or(Miss::NotFound);
        let story = Story {
            goal: &self.goal,
            query: self.query,
            miss: &miss,
            view: self.last_view.as_ref(),
            timeout: self.timeout,
            log: &self.log,
            last_action: self.link.last_action(),
            hint: self.link.hint(),
            troubles: self.link.troubles(crate::driver::traffic::Since::LastInput),
            whereabouts: &self.connection.whereabouts,
            secrets: self.connection.target.secrets(),
        };
        let snapshot = self.last_view.as_ref().map(|view| view.snapshot.clone());
        self.plain(Error::new(miss.kind(), story.tell()).seen_in(snapshot, miss.node()))
    }
}

impl Drop for Wait<'_> {
    fn drop(&mut self) {
        if let Some(view) = self.last_view.as_ref().filter(|view| view.found.is_none()) {
            self.link.note_judged(&view.snapshot);
        }
    }
}
