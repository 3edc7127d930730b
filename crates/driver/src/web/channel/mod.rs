//! The ways of reaching a browser. [`Page`](super::Page) decides what to do, and a channel carries it.

mod add_on;
mod bidi;
mod devtools;
mod socket;
mod state;
mod webdriver;

use std::time::Duration;

use async_trait::async_trait;
use serde_json::{Value, json};

use super::cookies::{for_devtools, from_devtools, list};
use super::protocol::{Call, Capture, Reply};
use super::quirks::Quirks;
use super::script::preload;
use crate::profile::Profile;
use crate::traffic::Traffic;
use crate::wire::actions::Gesture;
use crate::wire::{Counter, Wire};
use crate::{Error, ErrorKind, Key, Result};
pub(super) use webdriver::WebDriver;

/// What a channel offers beyond plain WebDriver.
#[derive(Clone, Copy, Default)]
pub(super) struct Abilities {
    /// It hears of each navigation within this time, so the page need look out for signs of one no longer.
    pub hears_navigation_in: Option<Duration>,
    /// It can insert characters that no key makes.
    pub inserts_text: bool,
    /// It hears of the requests of pages, but not of those that a service worker makes for them.
    pub misses_service_workers: bool,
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

    /// Asks for the verdict on the next input along with that input, where round trips are dear.
    fn ask_ahead(&mut self, _verdict: &Call<'_>) {}

    /// Asks the top frame what became of the last input.
    async fn verdict(&mut self, call: &Call<'_>) -> Result<Reply> {
        self.call(&[], call).await
    }

    /// Sends a DevTools command to the page. It gives nothing where the channel has no way to.
    async fn devtools(&mut self, method: &'static str, parameters: Value) -> Result<Option<Value>>;

    /// Runs the body of a user's script in the top frame. Its arguments and result may hold elements.
    async fn script(&mut self, body: &str, arguments: &[Value]) -> Result<Value> {
        self.webdriver()
            .await?
            .wire
            .execute(body, arguments.into())
            .await
    }

    /// The same, with nothing but JSON.
    async fn evaluate(&mut self, body: &str, arguments: &[Value]) -> Result<Value> {
        self.script(body, arguments).await
    }

    /// A user's own WebDriver command.
    async fn raw(&mut self, method: &str, path: &str, body: Option<&Value>) -> Result<Value> {
        self.webdriver().await?.raw(method, path, body).await
    }

    /// Those of every site, as WebDriver writes them, where the browser can be asked.
    async fn all_cookies(&mut self) -> Result<Option<Vec<Value>>> {
        let all = self.devtools("Storage.getCookies", json!({})).await?;
        Ok(all.map(|it| list(&it["cookies"]).iter().map(from_devtools).collect()))
    }

    /// Says whether it could, with no page of the address's site.
    async fn set_cookies(&mut self, address: &str, cookies: &[Value]) -> Result<bool> {
        let own: Value = cookies.iter().map(|it| for_devtools(it, address)).collect();
        Ok(self
            .devtools("Network.setCookies", json!({"cookies": own}))
            .await?
            .is_some())
    }

    /// Has a script run before the next pages' own, if it can, and gives what `unload` needs to stop that.
    async fn preload(&mut self, source: &str) -> Result<Option<Value>> {
        self.devtools(
            "Page.addScriptToEvaluateOnNewDocument",
            json!({"source": source}),
        )
        .await
    }

    async fn unload(&mut self, script: Value) -> Result<()> {
        self.devtools("Page.removeScriptToEvaluateOnNewDocument", script)
            .await
            .map(drop)
    }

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

    /// What the scenario's pages have sent and logged. Only a channel that hears of it needs the next three.
    fn traffic(&self) -> Option<&Traffic> {
        None
    }

    /// Starts holding each request for the journal's rules, until the next scenario.
    async fn intercept(&mut self) -> Result<()> {
        Err(Error::unsupported("hold requests"))
    }

    /// A request's body that came with no event.
    async fn held_body(&mut self, _holder: &str, _id: &str) -> Option<String> {
        None
    }

    /// Runs a script in every frame and every later one, until the next scenario.
    async fn run_everywhere(&mut self, _source: String) -> Result<()> {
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

/// Which sockets a session may use, and what they need to know.
#[derive(Clone, Default)]
pub(crate) struct Reach {
    pub devtools: bool,
    pub bidi: bool,
    /// Whether a fresh context of the browser has all that the session was asked for.
    pub isolates: bool,
    /// Whether nobody would see a window that is opened ahead of its scenario.
    pub is_headless: bool,
    /// Whether its driver has the browser pose as a phone.
    pub emulates: bool,
    /// The server that the session is on, unless we started it.
    pub server: Option<url::Url>,
    pub window: (u32, u32),
    pub requests: Counter,
    pub downloads: Option<std::path::PathBuf>,
}

/// The best channel that the session offers, and why that is not BiDi if it should have been.
pub(super) async fn open(
    wire: Wire,
    reach: &Reach,
    quirks: Quirks,
    follows_activity: bool,
    profile: &Profile,
) -> Result<(Box<dyn Channel>, Option<Error>)> {
    if reach.devtools
        && let Some(channel) =
            devtools::DevTools::connect(&wire, reach, preload(follows_activity), profile).await?
    {
        return Ok((Box::new(channel), None));
    }
    let (mut plain, mut refusal) = (WebDriver::new(wire.clone()), None);
    if reach.bidi {
        match bidi::Bidi::connect(&wire, reach, &preload(follows_activity), profile, quirks).await {
            Ok(channel) => {
                // What BiDi adds to a request, Firefox takes along on a redirect. Its add-on does not.
                if !profile.headers.is_empty() {
                    plain.extend(quirks.extension, None, profile).await?;
                }
                return Ok((Box::new(channel), None));
            }
            Err(error) => refusal = Some(error),
        }
    }
    plain
        .extend(
            quirks.extension,
            follows_activity.then(|| preload(true)),
            profile,
        )
        .await?;
    Ok((Box::new(plain), refusal))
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
