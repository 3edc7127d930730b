//! WebDriver BiDi: the standard socket, which Firefox has and a Grid passes on.
//!
//! Only elements, uploads and users' own scripts and commands are left to plain WebDriver. Chrome's driver does one
//! thing at a time, so a plain command that waited for a held request would keep us from letting that go.

mod events;
mod network;
mod set_up;
mod window;

use std::time::{Duration, Instant};

use async_trait::async_trait;
use serde_json::{Value, json};

use super::socket::{Order, text};
use super::{Abilities, Channel, Navigation, Reach, WebDriver};
use crate::profile::Profile;
use crate::traffic::Traffic;
use crate::web::cookies::list;
use crate::web::protocol::{Call, Capture, Reply};
use crate::web::quirks::Quirks;
use crate::wire::actions::{self, Gesture};
use crate::wire::decode_picture;
use crate::{Error, ErrorKind, Key, Result};
use window::{Posted, Window};

type Socket = super::socket::Socket<events::Events>;

pub(super) struct Bidi {
    socket: Socket,
    reach: Reach,
    profile: Profile,
    traffic: Traffic,
    user_context: String,
    window: Window,
    /// The frame that was last spoken to, which gets the keys.
    focus: String,
    webdriver: WebDriver,
    /// The commands that take back what the scenario has changed for the whole session.
    undoing: Vec<(&'static str, Value)>,
    spare: Option<crate::spare::Spare<(String, String)>>,
    /// The reply to a verdict that went out with its input.
    ahead: Option<Posted>,
    quirks: Quirks,
    last_sign_of_life: Instant,
}

impl Bidi {
    async fn send(&self, method: &'static str, parameters: Value) -> Result<Value> {
        self.socket.send(None, method, parameters).await
    }

    fn partition(&self) -> Value {
        json!({"type": "storageKey", "userContext": self.user_context})
    }
}

#[async_trait]
impl Channel for Bidi {
    fn abilities(&self) -> Abilities {
        Abilities {
            hears_navigation_in: Some(Duration::from_secs(1)),
            misses_service_workers: true,
            needs_no_farewell: self.reach.isolates && self.reach.server.is_none(),
            ..Abilities::default()
        }
    }

    async fn webdriver(&mut self) -> Result<&mut WebDriver> {
        self.webdriver.follow(&self.window.id).await?;
        self.webdriver.webdriver().await
    }

    async fn call(&mut self, frames: &[u32], call: &Call<'_>) -> Result<Reply> {
        self.ahead = None;
        self.window.recall().await?;
        self.focus = self.window.enter(frames).await?;
        self.window.call(&self.focus, call).await
    }

    async fn capture(&mut self, capture: Capture) -> Result<Option<Reply>> {
        let navigations = self.window.state.loaded().await?;
        let reply = self.call(&[], &Call::Snapshot { capture }).await?;
        Ok((self.window.state.navigations() == navigations).then_some(reply))
    }

    fn ask_ahead(&mut self, verdict: &Call<'_>) {
        self.ahead = Some(self.window.post(verdict));
    }

    async fn verdict(&mut self, call: &Call<'_>) -> Result<Reply> {
        /// After this, the page is taken not to have seen the input end, as when a frame got it.
        const LAG: Duration = Duration::from_millis(100);
        let Some(mut early) = self.ahead.take() else {
            return self.call(&[], call).await;
        };
        let state = &self.window.state;
        let first =
            tokio::time::timeout(LAG, state.unless_loading(state.unless_blocked(&mut early))).await;
        if let Ok(reply) = first {
            return reply;
        }
        let late = self.call(&[], call).await?;
        // It may have been answered meanwhile, and only one of the two hears from the guard.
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
        let holds_requests = !self.traffic.journal().rules.is_empty();
        if holds_requests && !arguments.iter().any(crate::wire::has_element) {
            return self.evaluate(body, arguments).await;
        }
        self.webdriver()
            .await?
            .wire
            .execute(body, arguments.into())
            .await
    }

    async fn evaluate(&mut self, body: &str, arguments: &[Value]) -> Result<Value> {
        self.window.state.until_loaded().await;
        self.window.recall().await?;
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
        // Firefox would grant it to the default user context, which no scenario is in.
        let Some(wish) = body.filter(|_| {
            method.eq_ignore_ascii_case("POST") && path.trim_matches('/') == "permissions"
        }) else {
            return self.webdriver().await?.raw(method, path, body).await;
        };
        let origin = self.evaluate("return location.origin", &[]).await?;
        let grant = json!({"descriptor": wish["descriptor"], "state": wish["state"], "origin": origin, "userContext": self.user_context});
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
            list(&found["cookies"])
                .iter()
                .map(network::plain_cookie)
                .collect(),
        ))
    }

    async fn set_cookies(&mut self, address: &str, cookies: &[Value]) -> Result<bool> {
        let command = |it| {
            (
                "storage.setCookie",
                json!({"cookie": network::own_cookie(it, address), "partition": self.partition()}),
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

    async fn unload(&mut self, script: Value) -> Result<()> {
        self.send("script.removePreloadScript", script)
            .await
            .map(drop)
    }

    async fn loading_scripts(&mut self) -> Result<Option<Vec<String>>> {
        // Its reply comes after the events that were on their way.
        self.windows().await?;
        Ok(Some(self.traffic.journal().loading_scripts()))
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
            .act(&self.focus, actions::pointer(gesture, touch))
            .await
    }

    async fn press(&mut self, keys: &[Key]) -> Result<()> {
        self.window.act(&self.focus, actions::keys(keys)).await
    }

    async fn navigate(&mut self, navigation: Navigation<'_>) -> Result<()> {
        self.focus = self.window.id.clone();
        self.window.navigate(navigation).await
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        // Over BiDi, Chromium's picture would end the emulation that its driver has set up.
        if self.reach.emulates {
            return self.webdriver().await?.screenshot().await;
        }
        self.window.recall().await?;
        let id = &self.window.id;
        decode_picture(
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
        let asking = self
            .socket
            .with_listener(|it| it.asking_in(id))
            .unwrap_or(id.clone());
        let mut choice = json!({"context": asking, "accept": accept});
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
        self.window.recalled = self.quirks.forgets_popups.then_some(u64::MAX);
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
        self.window.state.unblocked()?;
        // What comes from a cache would pass no rule.
        let caching = |behavior| {
            (
                "network.setCacheBehavior",
                json!({"cacheBehavior": behavior}),
            )
        };
        let phases = &["beforeRequestSent", "responseStarted"]
            [..1 + usize::from(self.quirks.redirects_slip_through)];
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
        self.undoing
            .extend([("network.removeIntercept", hold), caching("default")]);
        Ok(())
    }

    async fn held_body(&mut self, _: &str, id: &str) -> Option<String> {
        let asking = self.send(
            "network.getData",
            json!({"dataType": "request", "request": id}),
        );
        asking
            .await
            .ok()
            .map(|it| network::from_bytes(&it["bytes"]))
    }

    async fn run_everywhere(&mut self, source: String) -> Result<()> {
        let script = self.preload(&source).await?;
        self.undoing
            .extend(script.map(|it| ("script.removePreloadScript", it)));
        let now = |context| {
            Order::new(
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
        match self.reach.isolates {
            true => self.move_on().await,
            false => Err(super::cannot_isolate()),
        }
    }
}
