//! Plain W3C WebDriver (<https://www.w3.org/TR/webdriver2/>), which every browser and vendor has. It has no events.

use std::sync::LazyLock;
use std::time::Duration;

use async_trait::async_trait;
use http::Method;
use onelook_config::internal::ErrorExt;
use serde_json::{Value, json};

use super::{Channel, ChannelFeatures, Navigation, add_on, dialog_error, loading_scripts_in};
use crate::context_options::ContextOptions;
use crate::web::protocol::{Call, NodePath, Reply};
use crate::web::quirks::VendorExtension;
use crate::web::script::AGENT;
use crate::webdriver::actions::{self, Gesture};
use crate::webdriver::{WebDriverSession, element_path};
use crate::{Error, ErrorKind, Key, Result};

/// Calls the agent, or gives `false` if the page has none. The arguments are the call, an element and the callback
/// (WebDriver, "Execute Async Script").
const CALL: &str =
    "const a = arguments; window.__onelook ? window.__onelook(a[2], a[0], a[1]) : a[2](false);";

static INSTALL_AND_CALL: LazyLock<String> = LazyLock::new(|| {
    format!("const a = arguments; (window.__onelook || {AGENT})(a[2], a[0], a[1]);")
});

const PRELOAD: &str = "Page.addScriptToEvaluateOnNewDocument";

/// Returns the element that [`Call::Lend`] left in the window.
const TAKE_EXPOSED: &str =
    "const lent = window.__onelookLent; delete window.__onelookLent; return lent;";

/// The reply to an optional command, or `None` if the server refused it.
fn unless_refused(reply: Result<Value>) -> Result<Option<Value>> {
    match reply {
        Err(error) if error.kind() == ErrorKind::SessionLost => Err(error),
        reply => Ok(reply.ok()),
    }
}

pub(in crate::web) struct WebDriverChannel {
    pub session: WebDriverSession,
    /// Whether it is known to be at the top of its window.
    at_top: bool,
    /// The window that it is known to be in. A socket channel can switch windows without it.
    window: Option<String>,
    /// The path at which the driver forwards DevTools commands.
    relay: Option<&'static str>,
    /// The DevTools commands to send to each new window.
    window_setup: Vec<(&'static str, Value)>,
    is_preloaded: bool,
}

impl WebDriverChannel {
    pub(super) fn new(session: WebDriverSession) -> Self {
        Self {
            session,
            at_top: true,
            window: None,
            relay: None,
            window_setup: Vec::new(),
            is_preloaded: false,
        }
    }

    /// Uses the driver's extension to preload the script, and to apply headers and emulation. If the server refuses the
    /// script, the agent is installed later, by the first call on each page.
    pub(super) async fn extend(
        &mut self,
        extension: VendorExtension,
        script: Option<String>,
        context_options: &ContextOptions,
    ) -> Result<()> {
        let has_headers = !context_options.headers.is_empty();
        match extension {
            VendorExtension::AddOn if script.is_some() || has_headers => {
                let add_on = json!({"addon": add_on::package(script.as_deref().unwrap_or_default(), context_options), "temporary": true});
                match self.session.post("moz/addon/install", add_on).await {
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
            VendorExtension::DevToolsRelay(path) => {
                let preload = script.map(|source| (PRELOAD, json!({"source": source})));
                (self.relay, self.window_setup) = (
                    Some(path),
                    preload
                        .into_iter()
                        .chain(context_options.devtools_commands())
                        .collect(),
                );
                self.set_up_window().await
            }
            VendorExtension::None | VendorExtension::AddOn => Ok(()),
        }
    }

    async fn set_up_window(&mut self) -> Result<()> {
        for (method, parameters) in self.window_setup.clone() {
            let is_accepted =
                unless_refused(self.devtools(method, parameters).await.map(Value::from))?
                    .is_some_and(|it| !it.is_null());
            if method == PRELOAD {
                self.is_preloaded = is_accepted;
                self.relay.take_if(|_| !is_accepted);
            }
        }
        Ok(())
    }

    pub fn is_at_top(&self) -> bool {
        self.at_top
    }

    /// Switches to the window that a socket channel is in, unless it is there already.
    pub(super) async fn follow(&mut self, handle: &str) -> Result<()> {
        if self.window.as_deref() != Some(handle) {
            self.switch_window(handle).await?;
        }
        Ok(())
    }

    pub async fn raw(&mut self, method: &str, path: &str, body: Option<&Value>) -> Result<Value> {
        let result = self.session.raw(method, path, body).await;
        // The command may have switched frames or windows.
        (self.at_top, self.window) = (false, None);
        result
    }

    /// Calls the agent in WebDriver's current frame. `element` is a reference for a call that needs one, or `null`.
    pub async fn call_here(&mut self, call: &Call<'_>, element: &Value) -> Result<Reply> {
        // A capture is often the first call on a page. Sending the agent with it costs less than a second request
        // would.
        let body = |script: &str| json!({"script": script, "args": [call.to_json(), element]});
        let is_installed = (self.is_preloaded && self.at_top)
            || !matches!(call, Call::Snapshot { .. } | Call::Verdict { .. });
        let mut reply = self
            .session
            .post(
                "execute/async",
                body(if is_installed {
                    CALL
                } else {
                    &INSTALL_AND_CALL
                }),
            )
            .await;
        if let Ok(Value::Bool(false)) = reply {
            reply = self
                .session
                .post("execute/async", body(&INSTALL_AND_CALL))
                .await;
        }
        match reply {
            Ok(Value::String(answer)) => Reply::parse(answer),
            Ok(_) => Err(Error::capture("the page's script was interrupted")),
            Err(error) if error.kind() == ErrorKind::Dialog => {
                Err(dialog_error(&self.session.alert_text().await?))
            }
            // Drivers use several codes for a page that is replaced while the script runs.
            Err(error)
                if error.kind() == ErrorKind::Refused && !error.has_code("no such window") =>
            {
                Err(Error::capture(error))
            }
            Err(error) => Err(error),
        }
    }

    /// Switches to the frame at this path, from the top.
    async fn enter(&mut self, frames: &[u32]) -> Result<()> {
        if !self.at_top {
            self.session.post("frame", json!({"id": null})).await?;
            self.at_top = true;
        }
        for &index in frames {
            let frame = self
                .reference_here(index)
                .await?
                .ok_or_else(|| Error::capture("a frame was replaced"))?;
            self.switch_frame(frame).await?;
        }
        Ok(())
    }

    async fn switch_frame(&mut self, frame: Value) -> Result<()> {
        self.at_top = false;
        match self.session.post("frame", json!({"id": frame})).await {
            Err(error) if error.kind() == ErrorKind::Refused => Err(Error::capture(error)),
            other => other.map(drop),
        }
    }

    /// The reference to the element at `index` in the current frame's agent, unless it is gone.
    async fn reference_here(&mut self, index: u32) -> Result<Option<Value>> {
        let Reply::Lent { depth } = self.call_here(&Call::Lend { index }, &Value::Null).await?
        else {
            return Ok(None);
        };
        for _ in 0..depth {
            let frame = self.session.execute(TAKE_EXPOSED, json!([])).await?;
            self.switch_frame(frame).await?;
        }
        match self.session.execute(TAKE_EXPOSED, json!([])).await {
            Err(error) if error.has_code("stale element reference") => Ok(None),
            lent => lent.map(|lent| element_path(&lent).map(|_| lent)),
        }
    }

    /// The reference to an element, unless it is gone. WebDriver is left in the element's frame.
    pub async fn reference_to(&mut self, address: NodePath) -> Result<Option<Value>> {
        self.enter(&address.frames).await?;
        self.reference_here(address.index).await
    }
}

#[async_trait]
impl Channel for WebDriverChannel {
    fn features(&self) -> ChannelFeatures {
        ChannelFeatures::default()
    }

    async fn webdriver(&mut self) -> Result<&mut WebDriverChannel> {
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
        self.session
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
            .map(|tree| loading_scripts_in(&tree["frameTree"])))
    }

    /// Over HTTP, asking the page to report a change would cost as much as another capture.
    async fn wait_for_change(&mut self, limit: Duration) {
        tokio::time::sleep(limit).await;
    }

    async fn gesture(&mut self, frames: &[u32], gesture: Gesture, touch: bool) -> Result<()> {
        self.enter(frames).await?;
        self.session
            .post("actions", actions::pointer(gesture, touch))
            .await
            .map(drop)
    }

    async fn press(&mut self, keys: &[Key]) -> Result<()> {
        self.session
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
        self.session.post(path, body).await.map(drop)
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        self.enter(&[]).await?;
        self.session.screenshot().await
    }

    async fn alert_text(&mut self) -> Result<Value> {
        self.session.alert_text().await
    }

    async fn close_alert(&mut self, accept: bool, answer: Option<&str>) -> Result<()> {
        self.session.close_alert(accept, answer).await.map(drop)
    }

    async fn windows(&mut self) -> Result<Vec<String>> {
        Ok(serde_json::from_value(self.session.get("window/handles").await?).unwrap_or_default())
    }

    async fn current_window(&mut self) -> Result<Option<String>> {
        Ok(self
            .session
            .get("window")
            .await?
            .as_str()
            .map(str::to_owned))
    }

    async fn switch_window(&mut self, handle: &str) -> Result<()> {
        self.session
            .post("window", json!({"handle": handle}))
            .await?;
        (self.at_top, self.window) = (true, Some(handle.to_owned()));
        self.set_up_window().await
    }

    async fn close_window(&mut self) -> Result<()> {
        self.session
            .send(Method::DELETE, "window", None)
            .await
            .map(drop)
    }
}
