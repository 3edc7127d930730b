//! [`Session`]: starting and ending one, reading its screen, and input that aims at no element.

mod browser;
mod checks;
mod device;
mod pages;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use onelook_driver::internal::{Operation, StartCall};
use onelook_driver::{Awaited, Command, Driver, Input, Key};
use serde_json::Value;
use tokio::sync::MutexGuard;
use tokio::time::Instant;

use crate::find::Query;
use crate::pages::PageTracker;
use crate::state::{SessionState, SharedSession};
use crate::wait::Wait;
use crate::{Backends, Config, Direction, Error, Platform, Result, Selection, Snapshot, Target};
pub use browser::Cookie;

/// The time allowed for starting, stopping or resetting an app or a browser, which can far outlast a step's deadline.
const LIFECYCLE_TIMEOUT: Duration = Duration::from_secs(120);

/// One browser or device. Clones share it, and it ends when the last is dropped, even in a panic.
#[derive(Clone)]
pub struct Session {
    pub(crate) shared: Arc<SharedSession>,
    timeout: Duration,
}

/// How many questions a session has answered, and how many round trips that took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// The elements that were looked for. A wait counts once, however often it looks.
    pub queries: u64,
    /// The round trips to the browser or the server.
    pub requests: u64,
}

impl Session {
    /// Starts the target that a config file and the `ONELOOK_` variables choose.
    pub async fn start(config: impl AsRef<Path>) -> Result<Self> {
        Self::for_target(&Config::load(config)?.resolve(&Selection::default())?).await
    }

    /// Starts a target's first device.
    pub async fn for_target(target: &Target) -> Result<Self> {
        Self::with_backends(target, &Backends::default()).await
    }

    /// Starts a target whose `backend:` may be one of your own.
    pub async fn with_backends(target: &Target, backends: &Backends) -> Result<Self> {
        let driver = backends.factory(target)?.create(target).await;
        let driver = driver.map_err(|error| Error::from(error).masked(target.secrets()))?;
        Ok(Self::with_driver(driver, target))
    }

    pub(crate) fn with_driver(driver: Box<dyn Driver>, target: &Target) -> Self {
        Self {
            shared: Arc::new(SharedSession::new(driver, target.clone())),
            timeout: target.timeout(),
        }
    }

    /// The same session, with another deadline for the calls made through this value and its elements.
    #[must_use]
    pub fn with_timeout(&self, timeout: Duration) -> Self {
        Self {
            timeout,
            ..self.clone()
        }
    }

    /// The target that it runs on.
    pub fn target(&self) -> &Target {
        self.shared.target()
    }

    /// What is showing. In a web view this is the web.
    pub fn platform(&self) -> Platform {
        self.platforms()[0]
    }

    /// A new snapshot, to query for as long as you like.
    pub async fn snapshot(&self) -> Result<Snapshot> {
        Ok(self
            .wait("to read the screen")
            .await
            .without_cache()
            .allow_any_app()
            .look()
            .await?
            .snapshot)
    }

    /// Waits until a web page has finished what the last input or navigation set off, for `settle` at the most.
    pub async fn settle(&self) -> Result<()> {
        let mut wait = self.wait("the screen to settle").await.without_cache();
        loop {
            wait.look().await?;
            if !wait.should_wait_for(Awaited::Everything).await? {
                return Ok(());
            }
        }
    }

    /// A screenshot, usually a PNG.
    pub async fn screenshot(&self) -> Result<Vec<u8>> {
        self.state()
            .await
            .driver_mut()
            .screenshot(self.deadline())
            .await
            .map_err(|error| self.masked(error))
    }

    /// Presses a key, such as `Enter`, `ArrowDown` or `Control+A`, in whatever has the focus.
    pub async fn press(&self, key: &str) -> Result<()> {
        let parsed: Key = key.parse()?;
        self.send_keys(format!("to press {key}"), Input::Press(&parsed))
            .await
    }

    /// Types into whatever has the focus, and replaces nothing. What goes into a password field is masked.
    pub async fn type_text(&self, text: &str) -> Result<()> {
        self.send_keys("to type".into(), Input::Keys(text)).await
    }

    async fn send_keys(&self, goal: String, keys: Input<'_>) -> Result<()> {
        let mut wait = self.wait(goal).await;
        loop {
            if self.platform() == Platform::Web || matches!(keys, Input::Keys(_)) {
                let view = wait.look().await?;
                let focused = |screen: &Snapshot| {
                    screen.nodes().rfind(|it| it.is_focused()).map(|it| it.id())
                };
                let target = focused(&view.snapshot).and_then(|id| view.snapshot.node(id));
                if let (Input::Keys(text), true) = (keys, target.is_some_and(|it| it.is_password()))
                {
                    self.target().secrets().add(text);
                }
                // In a combobox, Enter picks a suggestion, so a key waits for the suggestions that typing asked for.
                let awaits_options = target.is_some_and(|it| it.role() == Some("combobox"))
                    && matches!(keys, Input::Press(_));
                // Keys have no element to wait for, so as the first action on a page they wait for it to settle.
                let start = if wait.scenario().last_action().before().is_none() {
                    Awaited::Everything
                } else {
                    Awaited::Start
                };
                if wait.should_wait_for(start).await?
                    || (awaits_options && wait.should_wait_for(Awaited::Results).await?)
                {
                    continue;
                }
            } else {
                wait.next_attempt().await?;
            }
            if wait.send(keys, None).await? {
                return Ok(());
            }
        }
    }

    /// Swipes across the screen.
    pub async fn swipe(&self, direction: Direction) -> Result<()> {
        let mut wait = self.wait("to swipe").await;
        loop {
            let view = wait.look().await?;
            if wait
                .send(Input::Swipe(direction, &view.snapshot, None), None)
                .await?
            {
                return Ok(());
            }
        }
    }

    /// Sends a WebDriver command and gives its value. `path` lies below the session, as `window/rect` does.
    pub async fn raw(&self, method: &str, path: &str, body: Option<Value>) -> Result<Value> {
        self.command(Command::Raw(method, path, body.as_ref()))
            .await
    }

    /// The queries and requests so far.
    pub async fn usage(&self) -> Usage {
        let mut state = self.state().await;
        Usage {
            queries: state.collector().query_count(),
            requests: state.driver().request_count(),
        }
    }

    /// Returns to a clean start: a browser with no cookies, storage or other windows, or a restarted app.
    pub async fn reset(&self) -> Result<()> {
        self.page_tracker().set_last(None);
        self.is_signed_in().store(false, Ordering::Relaxed);
        self.state()
            .await
            .reset(self.deadline() + LIFECYCLE_TIMEOUT)
            .await
            .map_err(|error| self.masked(error))
    }

    /// Ends the session for all its clones, and stops whatever was started for it.
    pub async fn quit(self) -> Result<()> {
        self.state()
            .await
            .quit()
            .await
            .map_err(|error| self.masked(error))
    }

    /// Locks the session's state. A wait holds the same lock, so never call this during one.
    pub(crate) async fn state(&self) -> MutexGuard<'_, SessionState> {
        self.shared.lock().await
    }

    pub(crate) fn page_tracker(&self) -> &Arc<PageTracker> {
        self.shared.page_tracker()
    }

    /// Whether `sign_in` or `restore_storage_state` has run since the last reset.
    pub(crate) fn is_signed_in(&self) -> &AtomicBool {
        self.shared.is_signed_in()
    }

    pub(crate) fn timeout(&self) -> Duration {
        self.timeout
    }

    pub(crate) fn platforms(&self) -> [Platform; 2] {
        self.shared.platforms()
    }

    /// Begins a wait that is about no element. `goal` completes "expected …".
    pub(crate) async fn wait(&self, goal: impl Into<String>) -> Wait<'_> {
        self.wait_for(None, goal.into()).await
    }

    pub(crate) async fn wait_for<'s>(&'s self, query: Option<&'s Query>, goal: String) -> Wait<'s> {
        Wait::begin(&self.shared, self.timeout, query, goal).await
    }

    pub(crate) fn deadline(&self) -> Instant {
        crate::wait::deadline_after(self.timeout)
    }

    pub(crate) fn masked(&self, error: Error) -> Error {
        error.masked(self.target().secrets())
    }

    pub(crate) async fn command(&self, command: Command<'_>) -> Result<Value> {
        self.wait(command.describe()).await.command(command).await
    }

    /// Calls one of the driver's optional abilities. If `start` gives `None`, the error is "unsupported".
    pub(crate) async fn call_ability<'a, T: Send>(
        &self,
        operation: Operation,
        start: impl StartCall<'a, T>,
    ) -> Result<T> {
        let mut wait = self.wait(operation.describe()).await;
        wait.call_ability(operation, start).await
    }

    /// Undoes [`Wait::freeze_page`].
    pub(crate) async fn unfreeze_page(&self) -> Result<()> {
        self.call_ability(Operation::StopAnimations, |driver| {
            Some(driver.internal()?.animations()?.resume_animations())
        })
        .await
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Session({})", self.target().name())
    }
}
