//! WebDriver BiDi (<https://www.w3.org/TR/webdriver-bidi/>): the standard socket, which Firefox has and a Grid
//! forwards.
//!
//! Only elements, uploads and users' own scripts and commands go through plain WebDriver. chromedriver runs one command
//! at a time, so a plain command that waited for a paused request would block the command that continues it.

mod events;
mod network;
mod setup;
mod window;

use std::time::{Duration, Instant};

use async_trait::async_trait;
use serde_json::{Value, json};

use super::cookies::{for_bidi, from_bidi};
use super::json::{bidi_bytes, list, text};
use super::socket::SocketCommand;
use super::{Channel, ChannelFeatures, ChannelOptions, Navigation, WebDriverChannel};
use crate::context_options::ContextOptions;
use crate::traffic::Traffic;
use crate::web::protocol::{Call, CaptureRequest, Reply};
use crate::web::quirks::Quirks;
use crate::webdriver::actions::{self, Gesture};
use crate::webdriver::decode_screenshot;
use crate::{Error, ErrorKind, Key, Result};
use window::{PendingReply, Window};

type Socket = super::socket::Socket<events::BidiListener>;

pub(super) struct BidiChannel {
    socket: Socket,
    options: ChannelOptions,
    context_options: ContextOptions,
    traffic: Traffic,
    user_context: String,
    window: Window,
    /// The browsing context that was last addressed, which gets the keys.
    focus: String,
    webdriver: WebDriverChannel,
    /// The commands that undo what the scenario has changed for the whole session.
    cleanup: Vec<(&'static str, Value)>,
    /// The next scenario's user context and window, which are opened during this scenario.
    prefetched: Option<crate::prefetch::Prefetched<(String, String)>>,
    /// The reply to the [`Call::EarlyVerdict`] that was sent with the current input.
    early_verdict: Option<PendingReply>,
    quirks: Quirks,
    /// When an HTTP request last kept the session from timing out.
    last_keep_alive: Instant,
}

impl BidiChannel {
    async fn send(&self, method: &'static str, parameters: Value) -> Result<Value> {
        self.socket.send(None, method, parameters).await
    }

    /// The storage partition that holds the scenario's cookies.
    fn partition(&self) -> Value {
        json!({"type": "storageKey", "userContext": self.user_context})
    }
}

#[async_trait]
impl Channel for BidiChannel {
    fn features(&self) -> ChannelFeatures {
        ChannelFeatures {
            navigation_event_delay: Some(Duration::from_secs(1)),
            misses_service_workers: true,
            can_skip_quit: self.options.can_isolate && self.options.server.is_none(),
            ..ChannelFeatures::default()
        }
    }

    async fn webdriver(&mut self) -> Result<&mut WebDriverChannel> {
        self.webdriver.follow(&self.window.id).await?;
        self.webdriver.webdriver().await
    }

    async fn call(&mut self, frames: &[u32], call: &Call<'_>) -> Result<Reply> {
        self.early_verdict = None;
        self.window.rediscover().await?;
        self.focus = self.window.enter(frames).await?;
        self.window.call(&self.focus, call).await
    }

    async fn capture(&mut self, capture: CaptureRequest) -> Result<Option<Reply>> {
        let navigations = self.window.state.loaded().await?;
        let reply = self.call(&[], &Call::Snapshot { capture }).await?;
        Ok((self.window.state.navigations() == navigations).then_some(reply))
    }

    fn request_early_verdict(&mut self, verdict: &Call<'_>) {
        self.early_verdict = Some(self.window.post(verdict));
    }

    async fn verdict(&mut self, call: &Call<'_>) -> Result<Reply> {
        /// How long to wait for the early verdict. It never comes if the page missed the input's end, as when a frame
        /// got that.
        const LAG: Duration = Duration::from_millis(100);
        let Some(mut early) = self.early_verdict.take() else {
            return self.call(&[], call).await;
        };
        let state = &self.window.state;
        let first =
            tokio::time::timeout(LAG, state.unless_loading(state.unless_blocked(&mut early))).await;
        if let Ok(reply) = first {
            return reply;
        }
        let late = self.call(&[], call).await?;
        // The early call may have replied meanwhile. Only one of the two gets the guard's result, so check both.
        let state = &self.window.state;
        Ok(
            match state.unless_loading(state.unless_blocked(early)).await {
                Ok(Reply::Missed) => Reply::Missed,
                Ok(Reply::Loading) => late,
                _ if matches!(late, Reply::Missed) => late,
                _ => Reply::Done,
            },
        )
    }

    async fn script(&mut self, body: &str, arguments: &[Value]) -> Result<Value> {
        // With routes, avoid plain WebDriver if possible: the script may wait for a paused request.
        let holds_requests = !self.traffic.log().routes.is_empty();
        if holds_requests && !arguments.iter().any(crate::webdriver::has_element) {
            return self.evaluate(body, arguments).await;
        }
        self.webdriver()
            .await?
            .session
            .execute(body, arguments.into())
            .await
    }

    async fn evaluate(&mut self, body: &str, arguments: &[Value]) -> Result<Value> {
        self.window.state.until_loaded().await;
        self.window.rediscover().await?;
        let expression = format!(
            "(async () => JSON.stringify([await (function () {{\n{body}\n}})(...{})]))()",
            json!(arguments)
        );
        let thrown = |cause| Error::new(ErrorKind::Refused, cause).with_code("javascript error");
        let written = self
            .window
            .evaluate(&self.window.id, &expression)
            .await?
            .map_err(thrown)?;
        Ok(serde_json::from_str::<Value>(&text(&written)).unwrap_or_default()[0].take())
    }

    async fn raw(&mut self, method: &str, path: &str, body: Option<&Value>) -> Result<Value> {
        // Firefox would apply Set Permission to the default user context, which no scenario uses.
        let Some(permission) = body.filter(|_| {
            method.eq_ignore_ascii_case("POST") && path.trim_matches('/') == "permissions"
        }) else {
            return self.webdriver().await?.raw(method, path, body).await;
        };
        let origin = self.evaluate("return location.origin", &[]).await?;
        let grant = json!({"descriptor": permission["descriptor"], "state": permission["state"], "origin": origin, "userContext": self.user_context});
        self.send("permissions.setPermission", grant)
            .await
            .map(|_| Value::Null)
    }

    async fn devtools(&mut self, _: &'static str, _: Value) -> Result<Option<Value>> {
        Ok(None)
    }

    async fn all_cookies(&mut self) -> Result<Option<Vec<Value>>> {
        let found = self
            .send("storage.getCookies", json!({"partition": self.partition()}))
            .await?;
        Ok(Some(
            list(&found["cookies"]).iter().map(from_bidi).collect(),
        ))
    }

    async fn set_cookies(&mut self, url: &str, cookies: &[Value]) -> Result<bool> {
        let command = |it| {
            (
                "storage.setCookie",
                json!({"cookie": for_bidi(it, url), "partition": self.partition()}),
            )
        };
        self.socket
            .send_all(None, cookies.iter().map(command).collect())
            .await
            .map(|_| true)
    }

    async fn preload(&mut self, source: &str) -> Result<Option<Value>> {
        let script = json!({"functionDeclaration": format!("() => {{{source}}}")});
        self.send("script.addPreloadScript", script).await.map(Some)
    }

    async fn remove_preload(&mut self, script: Value) -> Result<()> {
        self.send("script.removePreloadScript", script)
            .await
            .map(drop)
    }

    async fn loading_scripts(&mut self) -> Result<Option<Vec<String>>> {
        // This round trip's reply follows the events that were on their way.
        self.windows().await?;
        Ok(Some(self.traffic.log().loading_scripts()))
    }

    async fn wait_for_change(&mut self, limit: Duration) {
        let change = Call::Change {
            limit_ms: limit.as_millis() as u64,
        };
        if self.window.call(&self.window.id, &change).await.is_err() {
            tokio::time::sleep(limit).await;
        }
    }

    async fn gesture(&mut self, frames: &[u32], gesture: Gesture, touch: bool) -> Result<()> {
        self.focus = self.window.enter(frames).await?;
        self.window
            .perform_actions(&self.focus, actions::pointer(gesture, touch))
            .await
    }

    async fn press(&mut self, keys: &[Key]) -> Result<()> {
        self.window
            .perform_actions(&self.focus, actions::keys(keys))
            .await
    }

    async fn navigate(&mut self, navigation: Navigation<'_>) -> Result<()> {
        self.focus = self.window.id.clone();
        self.window.navigate(navigation).await
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        // In Chromium, a screenshot over BiDi would end the device emulation that chromedriver has set up.
        if self.options.emulates_device {
            return self.webdriver().await?.screenshot().await;
        }
        self.window.rediscover().await?;
        let id = &self.window.id;
        decode_screenshot(
            &self
                .window
                .send(
                    id,
                    "browsingContext.captureScreenshot",
                    json!({"context": id}),
                )
                .await?["data"],
        )
    }

    async fn alert_text(&mut self) -> Result<Value> {
        Ok(self.window.state.dialog().into())
    }

    async fn close_alert(&mut self, accept: bool, answer: Option<&str>) -> Result<()> {
        let id = &self.window.id;
        let frame = self
            .socket
            .with_listener(|it| it.dialog_frame_in(id))
            .unwrap_or(id.clone());
        let mut choice = json!({"context": frame, "accept": accept});
        if let Some(answer) = answer {
            choice["userText"] = answer.into();
        }
        self.send("browsingContext.handleUserPrompt", choice)
            .await
            .map(drop)
    }

    async fn windows(&mut self) -> Result<Vec<String>> {
        let tree = self
            .send("browsingContext.getTree", json!({"maxDepth": 0}))
            .await?;
        let own = list(&tree["contexts"])
            .into_iter()
            .filter(|it| it["userContext"] == self.user_context.as_str());
        Ok(own.map(|it| text(&it["context"])).collect())
    }

    async fn current_window(&mut self) -> Result<Option<String>> {
        Ok(Some(self.window.id.clone()))
    }

    async fn switch_window(&mut self, handle: &str) -> Result<()> {
        self.send("browsingContext.activate", json!({"context": handle}))
            .await?;
        (self.window, self.focus) = (Window::new(&self.socket, handle), handle.into());
        self.window.rediscovered_at = self.quirks.loses_popup_realms.then_some(u64::MAX);
        Ok(())
    }

    async fn close_window(&mut self) -> Result<()> {
        self.send("browsingContext.close", json!({"context": self.window.id}))
            .await
            .map(drop)
    }

    fn traffic(&self) -> Option<&Traffic> {
        Some(&self.traffic)
    }

    async fn intercept(&mut self) -> Result<()> {
        self.window.state.check_not_blocked()?;
        // A cached response would bypass the routes.
        let caching = |behavior| {
            (
                "network.setCacheBehavior",
                json!({"cacheBehavior": behavior}),
            )
        };
        let phases = &["beforeRequestSent", "responseStarted"]
            [..1 + usize::from(self.quirks.misses_redirects)];
        let hold = self
            .socket
            .send_all(
                None,
                vec![
                    caching("bypass"),
                    ("network.addIntercept", json!({"phases": phases})),
                ],
            )
            .await?;
        self.cleanup
            .extend([("network.removeIntercept", hold), caching("default")]);
        Ok(())
    }

    async fn fetch_request_body(&mut self, _: &str, id: &str) -> Option<String> {
        let request = self.send(
            "network.getData",
            json!({"dataType": "request", "request": id}),
        );
        request.await.ok().map(|it| bidi_bytes(&it["bytes"]))
    }

    async fn run_in_all_frames(&mut self, source: String) -> Result<()> {
        let script = self.preload(&source).await?;
        self.cleanup
            .extend(script.map(|it| ("script.removePreloadScript", it)));
        let now = |context| {
            SocketCommand::new(
                None,
                (
                    "script.evaluate",
                    json!({"expression": source, "target": {"context": context}, "awaitPromise": false}),
                ),
            )
        };
        let contexts = self.socket.with_listener(|it| it.contexts());
        self.socket
            .try_each(contexts.into_iter().map(now).collect())
            .await
            .map(drop)
    }

    async fn isolate(&mut self) -> Result<()> {
        match self.options.can_isolate {
            true => self.next_context().await,
            false => Err(super::cannot_isolate()),
        }
    }
}
