//! The two traits that every backend implements, and the types of their results.

mod command;

use std::time::Duration;

use async_trait::async_trait;
use onelook_source::{NodeId, Platform, ServerStrategy, Snapshot};
use serde_json::Value;

use crate::ability::{Clock, Console, DeviceInfo, InternalAbilities};
use crate::traffic::DiagnosticsSince;
use crate::{Capabilities, Error, Input, Outcome, Result, Target};
pub use command::{Command, ForwardedCall, Orientation};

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

    /// Runs a command, such as opening a URL or accepting an alert.
    async fn command(&mut self, command: Command<'_>) -> Result<Value>;

    /// Takes a screenshot, usually a PNG.
    async fn screenshot(&mut self) -> Result<Vec<u8>>;

    /// Returns when the screen may have changed, and after `limit` at the latest.
    async fn wait_for_change(&mut self, limit: Duration) {
        tokio::time::sleep(limit).await;
    }

    /// Advice for when an element is not found, such as that the tree was cut at a depth limit.
    fn hint(&self) -> Option<String> {
        None
    }

    /// A few lines about failed requests and logged errors, the likeliest cause first, to print under a failure.
    fn diagnostics(&self, _since: DiagnosticsSince) -> Vec<String> {
        Vec::new()
    }

    /// A note about how the session was set up, such as that it fell back to a slower protocol. A run prints it once.
    fn notice(&self) -> Option<String> {
        None
    }

    /// Which app the latest snapshot or search was of. Absence counts only on the app under test.
    fn foreground(&self) -> Foreground {
        Foreground::App
    }

    /// Describes each piece of work that the last input or navigation started, and that was unfinished at the latest
    /// snapshot. This is how a backend settles: it keeps `I should not see "Error"` from passing before the response
    /// that shows the error has arrived. By default nothing is ever pending.
    ///
    /// # When it is called
    ///
    /// The engine asks after it has looked at the screen, and may ask several times about one snapshot. Each variant of
    /// [`Awaited`] says at which points. While the answer is not empty, the engine calls
    /// [`wait_for_change`](Self::wait_for_change), takes a new snapshot, judges that, and asks again. After the
    /// target's [`settle`](Target::settle) time, or at the step's deadline, it goes on anyway. It then notes the first
    /// three descriptions, and does not wait for that variant again until after the next input or navigation. With a
    /// `settle` of 0 it never waits.
    ///
    /// # A correct answer
    ///
    /// - It is about the latest snapshot, whether [`snapshot`](Self::snapshot) or [`Outcome::Done`] gave that, and not
    ///   about the present. Work that ended after that snapshot is still pending, since the snapshot lacks its result.
    ///   So read what is unfinished together with the screen, or just before it.
    /// - It comes at once, without waiting for the work.
    /// - It leaves out work that never ends, such as polling, or else every check waits out `settle`.
    /// - Each description is a short noun phrase with no secrets in it, such as `GET /api/cart`.
    /// - For a variant that the driver does not know, it is the answer for [`Awaited::Everything`].
    ///
    /// # Example
    ///
    /// ```
    /// use onelook_driver::{Awaited, Driver, Result, async_trait};
    /// # use onelook_driver::{Command, Input, Outcome};
    /// # use onelook_source::{Platform, Snapshot};
    /// # struct App;
    /// # impl App {
    /// #     async fn open_requests(&self) -> Result<Vec<String>> { unimplemented!() }
    /// #     async fn screen(&self) -> Result<Snapshot> { unimplemented!() }
    /// # }
    ///
    /// struct Kiosk {
    ///     app: App,
    ///     /// The requests that were open at the latest snapshot.
    ///     open_requests: Vec<String>,
    /// }
    ///
    /// #[async_trait]
    /// impl Driver for Kiosk {
    ///     async fn snapshot(&mut self) -> Result<Snapshot> {
    ///         // In this order, a request that ends between the two calls still counts as pending.
    ///         self.open_requests = self.app.open_requests().await?;
    ///         self.app.screen().await
    ///     }
    ///
    ///     async fn pending(&mut self, awaited: Awaited) -> Result<Vec<String>> {
    ///         Ok(match awaited {
    ///             // This app takes input as soon as it shows.
    ///             Awaited::Start => Vec::new(),
    ///             _ => self.open_requests.clone(),
    ///         })
    ///     }
    /// #   fn platform(&self) -> Platform { Platform::Web }
    /// #   fn requests(&self) -> u64 { 0 }
    /// #   async fn perform(&mut self, _: Input<'_>) -> Result<Outcome> { unimplemented!() }
    /// #   async fn command(&mut self, _: Command<'_>) -> Result<serde_json::Value> { unimplemented!() }
    /// #   async fn screenshot(&mut self) -> Result<Vec<u8>> { unimplemented!() }
    /// #   async fn reset(&mut self) -> Result<()> { Ok(()) }
    /// #   async fn quit(&mut self) -> Result<()> { Ok(()) }
    /// }
    /// ```
    async fn pending(&mut self, _awaited: Awaited) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    /// Notes that a check has found what it looked for on the latest snapshot: an element, a table, a title or a page's
    /// `ready` elements. It is not called for input, nor for a check that passes because nothing matches.
    ///
    /// The screen is then known to be the one that the test means. A driver needs this only if
    /// [`foreground`](Self::foreground) doubts some screens. The web driver, for one, reports a page with status 404 as
    /// [`Foreground::Other`], so that `I should not see` cannot pass on it by accident. Once `I should see "Not found"`
    /// has passed, it reports [`Foreground::App`] until the next page loads.
    fn note_check(&mut self) {}

    /// The app's clock, if this driver can set it.
    fn clock(&mut self) -> Option<&mut dyn Clock> {
        None
    }

    /// The app's console, if this driver can read it.
    fn console(&mut self) -> Option<&mut dyn Console> {
        None
    }

    /// Facts about the device, if a native screen is showing.
    fn device_info(&mut self) -> Option<&mut dyn DeviceInfo> {
        None
    }

    /// The abilities that only the built-in backends offer. It may change in any release.
    #[doc(hidden)]
    fn internal(&mut self) -> Option<&mut dyn InternalAbilities> {
        None
    }

    /// Notes how a scenario ended, for a server that keeps a record. `failure` has its secrets masked.
    async fn record_verdict(&mut self, _scenario: &str, _failure: Option<&str>) {}

    /// Returns to a clean start, so that nothing of one scenario reaches the next.
    async fn reset(&mut self) -> Result<()>;

    /// Ends the session, and stops whatever was started for it.
    async fn quit(&mut self) -> Result<()>;
}

/// Which unfinished work the engine asks [`Driver::pending`] about.
///
/// [`Results`](Self::Results) includes [`Replies`](Self::Replies), and [`Everything`](Self::Everything) includes all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Awaited {
    /// What a new page must still load or render before it reacts to input, such as its scripts. It is empty once the
    /// page has had input. The engine asks before it sends input.
    Start,
    /// The requests that input caused, and the rendering of their responses. On the web, the engine asks before input
    /// to an element that was there before the last input, and that a response may replace. It also asks before it
    /// blames an interruption for an element that is missing, and while it scrolls to search.
    Replies,
    /// Those, and the short timers that input caused, such as a search field's debounce. The engine asks before input
    /// to an element, before it accepts the value that a control shows after input, and while it waits for a list's
    /// options.
    Results,
    /// All unfinished work, including that of the page's load. The engine asks before it accepts that something is
    /// absent, before it accepts a check on the web that held before the last input too, before a baseline, and in
    /// `Session::settle`.
    Everything,
}

/// Which app's screen is showing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Foreground {
    /// The app under test, or whatever a step has left it for on purpose.
    #[default]
    App,
    /// The screen described, such as a browser, a system alert or an error page, while the app runs behind it.
    Other(String),
    /// The app has left the screen for the reason given, and may come back.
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
