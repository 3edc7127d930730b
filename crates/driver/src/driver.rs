//! The two traits that a backend implements.

use std::time::Duration;

use async_trait::async_trait;
use onelook_source::{NodeId, Platform, ServerStrategy, Snapshot};
use serde_json::Value;

use crate::{Capabilities, Command, Error, Input, Outcome, Result, Target};

/// Turns a target into a driver. [`Backends`](crate::Backends) holds one for each `backend:` name.
#[async_trait]
pub trait DriverFactory: Send + Sync {
    /// The capabilities for the target's first device, or the mistake in its config. It starts nothing.
    fn capabilities(&self, target: &Target) -> Result<Capabilities> {
        Ok(target.capabilities())
    }

    /// Starts a session on the target's first device.
    async fn create(&self, target: &Target) -> Result<Box<dyn Driver>>;

    /// Checks what a session would need, for `onelook doctor`.
    async fn diagnose(&self, _target: &Target) -> Vec<Finding> {
        Vec::new()
    }
}

/// One session with a browser or a device.
///
/// A driver tries each thing once, and the caller does the waiting. What it cannot do is
/// [`Error::unsupported`], never a silent no-op. A driver that is dropped ends its session.
#[async_trait]
pub trait Driver: Send {
    /// What is showing now. In a web view this is the web.
    fn platform(&self) -> Platform;

    /// How many round trips it has made.
    fn requests(&self) -> u64;

    /// Captures the screen. A failed capture is an error, never an empty tree.
    async fn snapshot(&mut self) -> Result<Snapshot>;

    /// Asks the server for a server locator's matches, and gives them as nodes of a snapshot.
    async fn find(
        &mut self,
        _strategy: ServerStrategy,
        _value: &str,
    ) -> Result<(Snapshot, Vec<NodeId>)> {
        Err(Error::unsupported("answer server locators"))
    }

    /// Sends real input to a node of the latest snapshot, unless something is in the way.
    ///
    /// [`Outcome::Blocked`] promises that nothing reached the app, so that the caller may try again.
    async fn perform(&mut self, input: Input<'_>) -> Result<Outcome>;

    /// Runs a command that aims at no place on the screen.
    async fn command(&mut self, command: Command<'_>) -> Result<Value>;

    /// A picture of the screen, usually a PNG.
    async fn screenshot(&mut self) -> Result<Vec<u8>>;

    /// Returns when the screen may have changed, and after `limit` at the latest.
    async fn wait_for_change(&mut self, limit: Duration) {
        tokio::time::sleep(limit).await;
    }

    /// Advice for when an element is not found, such as that the tree was cut at a depth limit.
    fn hint(&self) -> Option<String> {
        None
    }

    /// Lines about requests that failed and errors that were logged, where the driver hears of those.
    #[doc(hidden)]
    fn troubles(&self, _since: crate::traffic::Since) -> Vec<String> {
        Vec::new()
    }

    /// What a run should say once about how the session was set up.
    #[doc(hidden)]
    fn notice(&self) -> Option<String> {
        None
    }

    /// Whose screen the latest snapshot or search was of.
    fn foreground(&self) -> Foreground {
        Foreground::App
    }

    /// Describes what the last input or navigation set off and had not finished at the latest snapshot.
    #[doc(hidden)]
    async fn pending(&mut self, _awaited: Awaited) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    /// Notes that a check has found something on the latest snapshot, which is thus the screen that the test means.
    #[doc(hidden)]
    fn note_check(&mut self) {}

    /// Notes how a scenario ended, for a server that keeps a record. `failure` has its secrets masked.
    async fn record_verdict(&mut self, _scenario: &str, _failure: Option<&str>) {}

    /// Returns to a clean start, so that nothing of one scenario reaches the next.
    async fn reset(&mut self) -> Result<()>;

    /// Ends the session, and stops whatever was started for it.
    async fn quit(&mut self) -> Result<()>;
}

/// Which unfinished work a step waits for.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Awaited {
    /// The scripts that a new page is still loading.
    Start,
    /// The requests that input caused.
    Replies,
    /// Those, and its short timers.
    Results,
    Everything,
}

/// Whose screen is showing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Foreground {
    /// That of the app under test, or whatever a step left it for on purpose.
    #[default]
    App,
    /// That of the app described, such as a browser or the system's own alert, while ours runs behind it.
    Other(String),
    /// The app is away for this cause, and may come back.
    Away(String),
    /// The app has crashed or hangs, as described.
    Failed(String),
}

/// One result of [`DriverFactory::diagnose`].
#[derive(Clone, Debug)]
pub struct Finding {
    subject: String,
    outcome: Result<String, String>,
}

impl Finding {
    /// `Ok` says what was found. `Err` says what is wrong, and the remedy.
    pub fn new(subject: impl Into<String>, outcome: Result<String, String>) -> Self {
        Self {
            subject: subject.into(),
            outcome,
        }
    }

    /// What was checked, such as "browser".
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// What was found, or what is wrong and the remedy.
    pub fn outcome(&self) -> Result<&str, &str> {
        self.outcome.as_deref().map_err(String::as_str)
    }
}
