//! The ways of reaching a browser. [`Page`](super::Page) decides what to do, and a channel carries it.

mod add_on;
mod devtools;
mod webdriver;

use std::time::Duration;

use async_trait::async_trait;
use serde_json::Value;

use super::protocol::{Call, Capture, Reply};
use super::quirks::Extension;
use super::script::preload;
use crate::profile::Profile;
use crate::wire::actions::Gesture;
use crate::wire::{Counter, Wire};
use crate::{Error, ErrorKind, Key, Result};
pub(super) use webdriver::WebDriver;

/// What a channel offers beyond plain WebDriver.
#[derive(Clone, Copy, Default)]
pub(super) struct Abilities {
    /// It hears of each navigation, so the page need not look out for signs of one.
    pub hears_navigation: bool,
    /// A call costs so little that none needs to carry the next one's work.
    pub has_cheap_calls: bool,
    /// It can insert characters that no key makes.
    pub inserts_text: bool,
    /// Its browser has a throwaway profile, and ends fastest with its driver's process group.
    pub needs_no_farewell: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Navigation<'a> {
    To(&'a str),
    Back,
    Reload,
}

/// `frames` leads through frames of other origins, by their indexes in the script's tables.
#[async_trait]
pub(super) trait Channel: Send {
    fn abilities(&self) -> Abilities;

    /// The session's own WebDriver, at the top of the current window. Elements, scripts and raw commands go there.
    async fn webdriver(&mut self) -> Result<&mut WebDriver>;

    async fn call(&mut self, frames: &[u32], call: &Call<'_>) -> Result<Reply>;

    /// Captures the top frame. It gives nothing if a navigation overlapped that, since it may show the page being left.
    async fn capture(&mut self, capture: Capture) -> Result<Option<Reply>> {
        self.call(&[], &Call::Snapshot { capture }).await.map(Some)
    }

    /// Sends a DevTools command to the page. It gives nothing where the channel has no way to.
    async fn devtools(&mut self, method: &str, parameters: Value) -> Result<Option<Value>>;

    /// The addresses of the scripts that are on their way, where the browser can be asked.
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

    /// Moves to a blank window that shares nothing with those before, and closes them.
    async fn isolate(&mut self) -> Result<()> {
        Err(Error::unsupported("isolate a scenario within one session"))
    }
}

/// What lets a session use the DevTools socket of a browser on this machine.
pub(crate) struct LocalBrowser {
    pub window: (u32, u32),
    pub requests: Counter,
    pub downloads: Option<std::path::PathBuf>,
}

/// The best channel that the session offers.
pub(super) async fn open(
    wire: Wire,
    local: Option<LocalBrowser>,
    extension: Extension,
    follows_activity: bool,
    profile: &Profile,
) -> Result<Box<dyn Channel>> {
    if let Some(local) = local
        && let Some(channel) =
            devtools::DevTools::connect(&wire, local, preload(follows_activity), profile).await?
    {
        return Ok(Box::new(channel));
    }
    let mut channel = WebDriver::new(wire);
    channel
        .extend(extension, follows_activity.then(|| preload(true)), profile)
        .await?;
    Ok(Box::new(channel))
}

/// The scripts that have had no reply yet, in what DevTools gives for `Page.getResourceTree`.
fn unanswered_scripts(tree: &Value) -> Vec<String> {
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
    own.chain(all("childFrames").flat_map(unanswered_scripts))
        .collect()
}

fn dialog_error(text: &Value) -> Error {
    let said = text
        .as_str()
        .map(|text| format!(" that says {text:?}"))
        .unwrap_or_default();
    Error::new(
        ErrorKind::Dialog,
        format!("an alert{said} blocks the page: accept or dismiss it first"),
    )
}
