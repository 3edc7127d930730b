//! The three ways to reach a browser: plain WebDriver, WebDriver BiDi and the Chrome DevTools Protocol.
//! [`Page`](super::Page) decides what to do, and a [`Channel`] carries it.

mod add_on;
mod bidi;
mod cookies;
mod devtools;
mod json;
mod socket;
mod state;
mod webdriver;

use std::time::Duration;

use async_trait::async_trait;
use serde_json::{Value, json};

use super::protocol::{Call, CaptureRequest, Reply};
use super::quirks::Quirks;
use super::script::preload;
use crate::context_options::ContextOptions;
use crate::traffic::Traffic;
use crate::webdriver::actions::Gesture;
use crate::webdriver::{RequestCounter, WebDriverSession};
use crate::{Error, ErrorKind, Key, Result};
use cookies::{for_devtools, from_devtools};
pub(super) use json::list;
use webdriver::WebDriverChannel;

/// What a channel offers beyond plain WebDriver.
#[derive(Clone, Copy, Default)]
pub(super) struct ChannelFeatures {
    /// The longest delay before it reports a navigation. The agent need watch for signs of one only that long.
    pub navigation_event_delay: Option<Duration>,
    /// It can insert characters that no key makes.
    pub inserts_text: bool,
    /// It reports the requests of pages, but not those that a service worker makes for them.
    pub misses_service_workers: bool,
    /// Its browser has a throwaway profile, so it can be killed with its driver, which is faster than quitting.
    pub can_skip_quit: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Navigation<'a> {
    To(&'a str),
    Back,
    Reload,
}

/// One connection to a browser's current window.
///
/// A `frames` argument is a path through cross-origin frames, each by its index in its parent's last capture. An empty
/// path means the top frame.
#[async_trait]
pub(super) trait Channel: Send {
    fn features(&self) -> ChannelFeatures;

    /// The session's own WebDriver, at the top of the current window. Elements, scripts and raw commands go there.
    async fn webdriver(&mut self) -> Result<&mut WebDriverChannel>;

    /// Calls the agent in a frame, and installs it first if it is missing.
    async fn call(&mut self, frames: &[u32], call: &Call<'_>) -> Result<Reply>;

    /// Captures the top frame. Gives `None` if a navigation overlapped the capture, which may then show the old page.
    async fn capture(&mut self, capture: CaptureRequest) -> Result<Option<Reply>> {
        self.call(&[], &Call::Snapshot { capture }).await.map(Some)
    }

    /// Sends a [`Call::EarlyVerdict`] ahead of the next input, if that saves this channel a round trip.
    fn request_early_verdict(&mut self, _verdict: &Call<'_>) {}

    /// Asks the top frame whether the last input arrived.
    async fn verdict(&mut self, call: &Call<'_>) -> Result<Reply> {
        self.call(&[], call).await
    }

    /// Sends a DevTools command to the page. Gives `None` if the channel cannot.
    async fn devtools(&mut self, method: &'static str, parameters: Value) -> Result<Option<Value>>;

    /// Runs the body of a user's script in the top frame. Its arguments and result may hold elements.
    async fn script(&mut self, body: &str, arguments: &[Value]) -> Result<Value> {
        self.webdriver()
            .await?
            .session
            .execute(body, arguments.into())
            .await
    }

    /// Like `script`, where the arguments and the result are plain JSON.
    async fn evaluate(&mut self, body: &str, arguments: &[Value]) -> Result<Value> {
        self.script(body, arguments).await
    }

    /// Sends a user's own WebDriver command.
    async fn raw(&mut self, method: &str, path: &str, body: Option<&Value>) -> Result<Value> {
        self.webdriver().await?.raw(method, path, body).await
    }

    /// The cookies of every site in WebDriver's format, or `None` if the channel cannot list them.
    async fn all_cookies(&mut self) -> Result<Option<Vec<Value>>> {
        let all = self.devtools("Storage.getCookies", json!({})).await?;
        Ok(all.map(|it| list(&it["cookies"]).iter().map(from_devtools).collect()))
    }

    /// Stores cookies without visiting their site. Gives `false` if the channel cannot.
    async fn set_cookies(&mut self, url: &str, cookies: &[Value]) -> Result<bool> {
        let own: Value = cookies.iter().map(|it| for_devtools(it, url)).collect();
        Ok(self
            .devtools("Network.setCookies", json!({"cookies": own}))
            .await?
            .is_some())
    }

    /// Has a script run before each later page's own. Gives the handle for `remove_preload`, or `None` if the channel
    /// cannot.
    async fn preload(&mut self, source: &str) -> Result<Option<Value>> {
        self.devtools(
            "Page.addScriptToEvaluateOnNewDocument",
            json!({"source": source}),
        )
        .await
    }

    async fn remove_preload(&mut self, script: Value) -> Result<()> {
        self.devtools("Page.removeScriptToEvaluateOnNewDocument", script)
            .await
            .map(drop)
    }

    /// The URLs of the scripts that are loading, or `None` if the channel cannot tell.
    async fn loading_scripts(&mut self) -> Result<Option<Vec<String>>>;

    /// Returns when the page may have changed, and after `limit` at the latest.
    async fn wait_for_change(&mut self, limit: Duration);

    async fn gesture(&mut self, frames: &[u32], gesture: Gesture, touch: bool) -> Result<()>;

    async fn press(&mut self, keys: &[Key]) -> Result<()>;

    async fn navigate(&mut self, navigation: Navigation<'_>) -> Result<()>;

    async fn screenshot(&mut self) -> Result<Vec<u8>>;

    /// The text of the open alert, or `null`.
    async fn alert_text(&mut self) -> Result<Value>;

    async fn close_alert(&mut self, accept: bool, answer: Option<&str>) -> Result<()>;

    async fn windows(&mut self) -> Result<Vec<String>>;

    async fn current_window(&mut self) -> Result<Option<String>>;

    async fn switch_window(&mut self, handle: &str) -> Result<()>;

    async fn close_window(&mut self) -> Result<()>;

    /// The scenario's requests and console errors. Only a channel that has them needs the next three methods.
    fn traffic(&self) -> Option<&Traffic> {
        None
    }

    /// Starts pausing each request so that the routes can apply, until the next scenario.
    async fn intercept(&mut self) -> Result<()> {
        Err(Error::unsupported("hold requests"))
    }

    /// Asks the browser for a request's body that its event did not include.
    async fn fetch_request_body(&mut self, _holder: &str, _id: &str) -> Option<String> {
        None
    }

    /// Runs a script in every frame and every later one, until the next scenario.
    async fn run_in_all_frames(&mut self, _source: String) -> Result<()> {
        Err(Error::unsupported("run a script in every frame"))
    }

    /// Moves to a blank window that shares nothing with those before, and closes them.
    async fn isolate(&mut self) -> Result<()> {
        Err(cannot_isolate())
    }
}

fn cannot_isolate() -> Error {
    Error::unsupported("isolate a scenario within one session")
}

/// Which channels a session may use, and what they need to know about it.
#[derive(Clone, Default)]
pub(crate) struct ChannelOptions {
    pub devtools: bool,
    pub bidi: bool,
    /// Whether a fresh browser context has all the session's settings, and so can replace a new session.
    pub can_isolate: bool,
    /// Whether the browser is headless, so that the next scenario's window can be opened in advance unseen.
    pub is_headless: bool,
    /// Whether the driver makes the browser emulate a phone.
    pub emulates_device: bool,
    /// The server that the session is on, unless we started it.
    pub server: Option<url::Url>,
    pub window_size: (u32, u32),
    pub requests: RequestCounter,
    /// The folder in which the browser saves downloads.
    pub downloads: Option<std::path::PathBuf>,
}

/// Opens the best channel that the session offers. Also gives BiDi's error, if that was tried and failed.
pub(super) async fn open(
    session: WebDriverSession,
    options: &ChannelOptions,
    quirks: Quirks,
    tracks_activity: bool,
    context_options: &ContextOptions,
) -> Result<(Box<dyn Channel>, Option<Error>)> {
    if options.devtools
        && let Some(channel) = devtools::DevToolsChannel::connect(
            &session,
            options,
            preload(tracks_activity),
            context_options,
        )
        .await?
    {
        return Ok((Box::new(channel), None));
    }
    let (mut plain, mut bidi_error) = (WebDriverChannel::new(session.clone()), None);
    if options.bidi {
        match bidi::BidiChannel::connect(
            &session,
            options,
            &preload(tracks_activity),
            context_options,
            quirks,
        )
        .await
        {
            Ok(channel) => {
                // Firefox carries headers that BiDi adds on to a redirect's target, which could leak them. The add-on
                // adds them for each request.
                if !context_options.headers.is_empty() {
                    plain
                        .extend(quirks.extension, None, context_options)
                        .await?;
                }
                return Ok((Box::new(channel), None));
            }
            Err(error) => bidi_error = Some(error),
        }
    }
    plain
        .extend(
            quirks.extension,
            tracks_activity.then(|| preload(true)),
            context_options,
        )
        .await?;
    Ok((Box::new(plain), bidi_error))
}

/// The URLs of the scripts that have no response yet, in a frame tree from `Page.getResourceTree`.
fn loading_scripts_in(tree: &Value) -> Vec<String> {
    let all = |key: &str| tree[key].as_array().into_iter().flatten();
    let is_loading = |it: &&Value| {
        it["type"] == "Script"
            && it["mimeType"] == ""
            && it["failed"] != true
            && it["canceled"] != true
    };
    let own = all("resources")
        .filter(is_loading)
        .filter_map(|it| it["url"].as_str()?.split('?').next())
        .map(Into::into);
    own.chain(all("childFrames").flat_map(loading_scripts_in))
        .collect()
}

fn dialog_error(text: &Value) -> Error {
    let message = text
        .as_str()
        .map(|text| format!(" that says {text:?}"))
        .unwrap_or_default();
    Error::new(
        ErrorKind::Dialog,
        format!("an alert{message} blocks the page: accept or dismiss it first"),
    )
}
