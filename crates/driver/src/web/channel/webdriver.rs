//! Plain W3C WebDriver, which every browser and vendor has.

use std::sync::LazyLock;
use std::time::Duration;

use async_trait::async_trait;
use http::Method;
use serde_json::{Value, json};

use super::{Abilities, Channel, Navigation, add_on, dialog_error, unanswered_scripts};
use crate::profile::Profile;
use crate::web::protocol::{Address, Call, Reply};
use crate::web::quirks::Extension;
use crate::web::script::INSTALL;
use crate::wire::actions::{self, Gesture};
use crate::wire::{Wire, element_path};
use crate::{Error, ErrorKind, Key, Result};

/// Gives `false` where the page has no script yet.
const CALL: &str =
    "const a = arguments; window.__onelook ? window.__onelook(a[2], a[0], a[1]) : a[2](false);";

static INSTALL_AND_CALL: LazyLock<String> = LazyLock::new(|| {
    format!(
        "const a = arguments; (window.__onelook || {})(a[2], a[0], a[1]);",
        *INSTALL
    )
});

const PRELOAD: &str = "Page.addScriptToEvaluateOnNewDocument";

const TAKE_LENT: &str =
    "const lent = window.__onelookLent; delete window.__onelookLent; return lent;";

fn unless_refused(reply: Result<Value>) -> Result<Option<Value>> {
    match reply {
        Err(error) if error.kind() == ErrorKind::SessionLost => Err(error),
        reply => Ok(reply.ok()),
    }
}

pub(in crate::web) struct WebDriver {
    pub wire: Wire,
    /// Whether it is known to be at the top of its window.
    at_top: bool,
    /// The window that it is known to be in. Another channel can move on without it.
    window: Option<String>,
    /// The path at which the driver passes DevTools commands on, and those for each new window.
    relay: Option<&'static str>,
    set_up: Vec<(&'static str, Value)>,
    is_preloaded: bool,
}

impl WebDriver {
    pub(super) fn new(wire: Wire) -> Self {
        Self {
            wire,
            at_top: true,
            window: None,
            relay: None,
            set_up: Vec::new(),
            is_preloaded: false,
        }
    }

    /// Has the script run before each page's own. A server that refuses leaves it to be installed after them.
    pub(super) async fn extend(
        &mut self,
        extension: Extension,
        script: Option<String>,
        profile: &Profile,
    ) -> Result<()> {
        let has_headers = !profile.headers.is_empty();
        match extension {
            Extension::AddOn if script.is_some() || has_headers => {
                let add_on = json!({"addon": add_on::packed(script.as_deref().unwrap_or_default(), profile), "temporary": true});
                match self.wire.post("moz/addon/install", add_on).await {
                    Err(error) if has_headers => return Err(error),
                    reply => {
                        self.is_preloaded = unless_refused(reply)?.is_some() && script.is_some()
                    }
                }
                Ok(())
            }
            _ if has_headers => Err(Error::unsupported(
                "send `headers` or `basic_auth` without this browser's DevTools socket",
            )),
            Extension::Relay(path) => {
                let preload = script.map(|source| (PRELOAD, json!({"source": source})));
                (self.relay, self.set_up) = (
                    Some(path),
                    preload.into_iter().chain(profile.emulation()).collect(),
                );
                self.set_up_window().await
            }
            Extension::None | Extension::AddOn => Ok(()),
        }
    }

    async fn set_up_window(&mut self) -> Result<()> {
        for (method, parameters) in self.set_up.clone() {
            let is_taken =
                unless_refused(self.devtools(method, parameters).await.map(Value::from))?
                    .is_some_and(|it| !it.is_null());
            if method == PRELOAD {
                self.is_preloaded = is_taken;
                self.relay.take_if(|_| !is_taken);
            }
        }
        Ok(())
    }

    pub fn is_at_top(&self) -> bool {
        self.at_top
    }

    /// Catches up with the window that another channel is in.
    pub(super) async fn follow(&mut self, handle: &str) -> Result<()> {
        if self.window.as_deref() != Some(handle) {
            self.switch_window(handle).await?;
        }
        Ok(())
    }

    pub async fn raw(&mut self, method: &str, path: &str, body: Option<&Value>) -> Result<Value> {
        let result = self.wire.raw(method, path, body).await;
        // The command may have switched frames or windows.
        (self.at_top, self.window) = (false, None);
        result
    }

    /// Calls the script of the frame that WebDriver is in, with a reference to an element if the call needs one.
    pub async fn call_here(&mut self, call: &Call<'_>, element: &Value) -> Result<Reply> {
        // Unless it is there already, a second request to install the script would cost more than sending it along.
        let body = |script: &str| json!({"script": script, "args": [call.to_json(), element]});
        let is_there = (self.is_preloaded && self.at_top)
            || !matches!(call, Call::Snapshot { .. } | Call::Verdict { .. });
        let mut reply = self
            .wire
            .post(
                "execute/async",
                body(if is_there { CALL } else { &INSTALL_AND_CALL }),
            )
            .await;
        if let Ok(Value::Bool(false)) = reply {
            reply = self
                .wire
                .post("execute/async", body(&INSTALL_AND_CALL))
                .await;
        }
        match reply {
            Ok(Value::String(answer)) => Reply::parse(answer),
            Ok(_) => Err(Error::capture("the page's script was interrupted")),
            Err(error) if error.kind() == ErrorKind::Dialog => {
                Err(dialog_error(&self.wire.alert_text().await?))
            }
            // A page that is replaced under the script gives one of several codes.
            Err(error) if error.kind() == ErrorKind::Refused && !error.is("no such window") => {
                Err(Error::capture(error))
            }
            Err(error) => Err(error),
        }
    }

    async fn enter(&mut self, frames: &[u32]) -> Result<()> {
        if !self.at_top {
            self.wire.post("frame", json!({"id": null})).await?;
            self.at_top = true;
        }
        for &index in frames {
            let frame = self
                .borrow_here(index)
                .await?
                .ok_or_else(|| Error::capture("a frame was replaced"))?;
            self.switch_frame(frame).await?;
        }
        Ok(())
    }

    async fn switch_frame(&mut self, frame: Value) -> Result<()> {
        self.at_top = false;
        match self.wire.post("frame", json!({"id": frame})).await {
            Err(error) if error.kind() == ErrorKind::Refused => Err(Error::capture(error)),
            other => other.map(drop),
        }
    }

    async fn borrow_here(&mut self, index: u32) -> Result<Option<Value>> {
        let Reply::Lent { depth } = self.call_here(&Call::Lend { index }, &Value::Null).await?
        else {
            return Ok(None);
        };
        for _ in 0..depth {
            let frame = self.wire.execute(TAKE_LENT, json!([])).await?;
            self.switch_frame(frame).await?;
        }
        match self.wire.execute(TAKE_LENT, json!([])).await {
            Err(error) if error.is("stale element reference") => Ok(None),
            lent => lent.map(|lent| element_path(&lent).map(|_| lent)),
        }
    }

    /// The reference to an element, unless it is gone. WebDriver is left in the element's frame.
    pub async fn reference_to(&mut self, address: Address) -> Result<Option<Value>> {
        self.enter(&address.frames).await?;
        self.borrow_here(address.index).await
    }
}

#[async_trait]
impl Channel for WebDriver {
    fn abilities(&self) -> Abilities {
        Abilities::default()
    }

    async fn webdriver(&mut self) -> Result<&mut WebDriver> {
        self.enter(&[]).await?;
        Ok(self)
    }

    async fn call(&mut self, frames: &[u32], call: &Call<'_>) -> Result<Reply> {
        self.enter(frames).await?;
        self.call_here(call, &Value::Null).await
    }

    async fn devtools(&mut self, method: &'static str, parameters: Value) -> Result<Option<Value>> {
        let Some(path) = self.relay else {
            return Ok(None);
        };
        self.wire
            .post(path, json!({"cmd": method, "params": parameters}))
            .await
            .map(Some)
    }

    async fn loading_scripts(&mut self) -> Result<Option<Vec<String>>> {
        let tree = self
            .devtools("Page.getResourceTree", json!({}))
            .await
            .transpose();
        Ok(tree
            .map(unless_refused)
            .transpose()?
            .flatten()
            .map(|tree| unanswered_scripts(&tree["frameTree"])))
    }

    /// Over HTTP, asking the page to tell would cost as much as looking again.
    async fn wait_for_change(&mut self, limit: Duration) {
        tokio::time::sleep(limit).await;
    }

    async fn gesture(&mut self, frames: &[u32], gesture: Gesture, touch: bool) -> Result<()> {
        self.enter(frames).await?;
        self.wire
            .post("actions", actions::pointer(gesture, touch))
            .await
            .map(drop)
    }

    async fn press(&mut self, keys: &[Key]) -> Result<()> {
        self.wire
            .post("actions", actions::keys(keys))
            .await
            .map(drop)
    }

    async fn navigate(&mut self, navigation: Navigation<'_>) -> Result<()> {
        let (path, body) = match navigation {
            Navigation::To(url) => ("url", json!({"url": url})),
            Navigation::Back => ("back", json!({})),
            Navigation::Reload => ("refresh", json!({})),
        };
        self.enter(&[]).await?;
        self.wire.post(path, body).await.map(drop)
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        self.enter(&[]).await?;
        self.wire.screenshot().await
    }

    async fn alert_text(&mut self) -> Result<Value> {
        self.wire.alert_text().await
    }

    async fn close_alert(&mut self, accept: bool, answer: Option<&str>) -> Result<()> {
        self.wire.close_alert(accept, answer).await.map(drop)
    }

    async fn windows(&mut self) -> Result<Vec<String>> {
        Ok(serde_json::from_value(self.wire.get("window/handles").await?).unwrap_or_default())
    }

    async fn current_window(&mut self) -> Result<Option<String>> {
        Ok(self.wire.get("window").await?.as_str().map(str::to_owned))
    }

    async fn switch_window(&mut self, handle: &str) -> Result<()> {
        self.wire.post("window", json!({"handle": handle})).await?;
        (self.at_top, self.window) = (true, Some(handle.to_owned()));
        self.set_up_window().await
    }

    async fn close_window(&mut self) -> Result<()> {
        self.wire
            .send(Method::DELETE, "window", None)
            .await
            .map(drop)
    }
}
