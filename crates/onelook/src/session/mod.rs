//! A session: its start, its end, and its looks at the screen.

mod browser;
mod checks;
mod device;
mod pages;
mod runner;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use serde_json::Value;
use tokio::sync::MutexGuard;
use tokio::time::Instant;

use crate::connection::Connection;
use crate::driver::{Awaited, Command, Input, Key};
use crate::find::Query;
use crate::link::Link;
use crate::pages::Whereabouts;
use crate::wait::Wait;
use crate::{Backends, Config, Direction, Error, Platform, Result, Selection, Snapshot, Target};
pub use browser::Cookie;

/// Starting an app or a browser is not a wait for the app under test, and may outlast a step's deadline.
const LIFECYCLE: Duration = Duration::from_secs(120);

/// One browser or device. Clones share it, and it ends when the last is dropped, even in a panic.
#[derive(Clone)]
pub struct Session {
    connection: Arc<Connection>,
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
        Ok(Self {
            connection: Arc::new(Connection::new(driver, target.clone())),
            timeout: target.timeout(),
        })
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
        &self.connection.target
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
            .fresh()
            .of_any_app()
            .look()
            .await?
            .snapshot)
    }

    /// Waits until a web page has finished what the last input or navigation set off, for `settle` at the most.
    pub async fn settle(&self) -> Result<()> {
        let mut wait = self.wait("the screen to settle").await.fresh();
        loop {
            wait.look().await?;
            if !wait.is_busy(Awaited::Everything).await? {
                return Ok(());
            }
        }
    }

    /// A picture of the screen, usually a PNG.
    pub async fn screenshot(&self) -> Result<Vec<u8>> {
        self.link()
            .await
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
                // Enter takes the first of the suggestions that typing has asked for.
                let awaits_options = target.is_some_and(|it| it.role() == Some("combobox"))
                    && matches!(keys, Input::Press(_));
                // With no element to wait for, the first keys would reach a page that is still building itself.
                let start = if wait.link().aftermath.before.is_none() {
                    Awaited::Everything
                } else {
                    Awaited::Start
                };
                if wait.is_busy(start).await?
                    || (awaits_options && wait.is_busy(Awaited::Results).await?)
                {
                    continue;
                }
            } else {
                wait.turn().await?;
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
        let link = self.link().await;
        Usage {
            queries: link.queries,
            requests: link.requests(),
        }
    }

    /// Returns to a clean start: a browser with no cookies, storage or other windows, or a restarted app.
    pub async fn reset(&self) -> Result<()> {
        self.whereabouts().set_last(None);
        self.link()
            .await
            .reset(self.deadline() + LIFECYCLE)
            .await
            .map_err(|error| self.masked(error))
    }

    /// Ends the session for all its clones, and stops whatever was started for it.
    pub async fn quit(self) -> Result<()> {
        self.link()
            .await
            .quit()
            .await
            .map_err(|error| self.masked(error))
    }

    pub(crate) async fn link(&self) -> MutexGuard<'_, Link> {
        self.connection.link.lock().await
    }

    pub(crate) fn whereabouts(&self) -> &Whereabouts {
        &self.connection.whereabouts
    }

    pub(crate) fn names(&self) -> Arc<Whereabouts> {
        self.connection.whereabouts.clone()
    }

    pub(crate) fn timeout(&self) -> Duration {
        self.timeout
    }

    pub(crate) fn platforms(&self) -> [Platform; 2] {
        self.connection.platforms()
    }

    pub(crate) async fn wait(&self, goal: impl Into<String>) -> Wait<'_> {
        self.wait_for(None, goal.into()).await
    }

    pub(crate) async fn wait_for<'s>(&'s self, query: Option<&'s Query>, goal: String) -> Wait<'s> {
        Wait::begin(&self.connection, self.timeout, query, goal).await
    }

    fn deadline(&self) -> Instant {
        crate::wait::deadline_after(self.timeout)
    }

    fn masked(&self, error: Error) -> Error {
        error.masked(self.target().secrets())
    }

    pub(crate) async fn command(&self, command: Command<'_>) -> Result<Value> {
        self.wait(command.describe()).await.command(command).await
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Session({})", self.target().name())
    }
}
