//! One tab, over the DevTools socket.

mod navigation;

use onelook_config::internal::ErrorExt;
use serde_json::{Value, json};

use super::{Socket, keyboard};
use crate::web::channel::json::text;
use crate::web::channel::state::{PageWatcher, ignore_interruption};
use crate::web::protocol::{Call, Reply};
use crate::web::script;
use crate::webdriver::actions::Point;
use crate::webdriver::decode_screenshot;
use crate::{Error, ErrorKind, Key, Result};

pub(super) struct Tab {
    socket: Socket,
    context: String,
    id: String,
    session: String,
    pub state: PageWatcher,
}

impl Tab {
    /// Attaches to the page with this target id, and sets it up unless that was done before.
    pub(super) async fn attach(
        socket: &Socket,
        context: &str,
        id: &str,
        setup_commands: &[(&'static str, Value)],
    ) -> Result<Self> {
        let (session, is_set_up) = match socket.with_listener(|events| events.session_of(id)) {
            Some(known) => known,
            None => {
                let attaching = socket.send(
                    None,
                    "Target.attachToTarget",
                    json!({"targetId": id, "flatten": true}),
                );
                (text(&attaching.await?["sessionId"]), false)
            }
        };
        let state = socket.with_listener(|events| events.watch(&session, id));
        let tab = Self {
            socket: socket.clone(),
            context: context.to_owned(),
            id: id.to_owned(),
            session,
            state,
        };
        if is_set_up {
            return Ok(tab);
        }
        let set_up = vec![
            ("Page.enable", json!({})),
            ("Inspector.enable", json!({})),
            (
                "Emulation.setFocusEmulationEnabled",
                json!({"enabled": true}),
            ),
        ];
        match ignore_interruption(
            tab.send_all([set_up, setup_commands.to_vec()].concat())
                .await,
        ) {
            // Chromium allows one locale and time zone override for each process, and a pop-up shares its opener's.
            // DevTools has no codes for these errors.
            Err(error) if error.to_string().contains("already in effect") => {}
            // `Page::open` reports a refused time zone or locale, with its config key.
            Err(error)
                if ["Invalid timezone", "Invalid locale"]
                    .iter()
                    .any(|it| error.to_string().contains(it)) => {}
            other => other?,
        }
        Ok(tab)
    }

    pub fn with_socket(self, socket: &Socket) -> Self {
        Self {
            socket: socket.clone(),
            ..self
        }
    }

    /// The target id, which is also its WebDriver window handle.
    pub fn id(&self) -> &str {
        &self.id
    }

    async fn send_all(&self, commands: Vec<(&'static str, Value)>) -> Result<Value> {
        self.state
            .unless_blocked(self.socket.send_all(Some(&self.session), commands))
            .await
    }

    async fn send(&self, method: &'static str, parameters: Value) -> Result<Value> {
        self.send_all(vec![(method, parameters)]).await
    }

    pub async fn call(&self, call: &Call<'_>) -> Result<Reply> {
        self.state.unless_loading(self.evaluate(call)).await
    }

    async fn evaluate(&self, call: &Call<'_>) -> Result<Reply> {
        for expression in script::call_expressions(call) {
            let evaluation =
                json!({"expression": expression, "awaitPromise": true, "returnByValue": true});
            let mut reply = self
                .send("Runtime.evaluate", evaluation)
                .await
                .map_err(|error| match error.kind() {
                    ErrorKind::Refused if error.code().is_none() => Error::capture(error),
                    _ => error,
                })?;
            if let Some(thrown) = reply.get("exceptionDetails") {
                let message = text(&thrown["exception"]["description"]);
                return Err(Error::capture(format!(
                    "the page's script failed: {}",
                    message.lines().next().unwrap_or_default()
                )));
            }
            if let Value::String(answer) = reply["result"]["value"].take() {
                return Reply::parse(answer);
            }
        }
        Err(Error::capture("the page's script gave no answer"))
    }

    /// Moves the mouse to the point and clicks that many times.
    pub async fn click(&self, (x, y): Point, clicks: u8) -> Result<()> {
        let mut events = vec![json!({"type": "mouseMoved", "x": x, "y": y})];
        for count in 1..=clicks {
            for (kind, buttons) in [("mousePressed", 1), ("mouseReleased", 0)] {
                events.push(json!({"type": kind, "x": x, "y": y, "button": "left", "buttons": buttons, "clickCount": count}));
            }
        }
        self.state.check_not_blocked()?;
        ignore_interruption(
            self.send_all(
                events
                    .into_iter()
                    .map(|event| ("Input.dispatchMouseEvent", event))
                    .collect(),
            )
            .await,
        )
    }

    pub async fn press(&self, keys: &[Key]) -> Result<()> {
        self.state.check_not_blocked()?;
        ignore_interruption(
            self.send_all(keys.iter().flat_map(keyboard::events).collect())
                .await,
        )
    }

    pub async fn close_dialog(&self, accept: bool, answer: Option<&str>) -> Result<()> {
        let mut choice = json!({"accept": accept});
        if let Some(answer) = answer {
            choice["promptText"] = answer.into();
        }
        self.socket
            .send(Some(&self.session), "Page.handleJavaScriptDialog", choice)
            .await
            .map(drop)
    }

    pub async fn screenshot(&self) -> Result<Vec<u8>> {
        decode_screenshot(
            &self
                .send("Page.captureScreenshot", json!({"optimizeForSpeed": true}))
                .await?["data"],
        )
    }

    pub async fn resources(&self) -> Result<Value> {
        self.state
            .unless_loading(self.send("Page.getResourceTree", json!({})))
            .await
    }

    /// Sends a command that the browser process answers, so it works while a dialog blocks the page.
    pub async fn send_unblocked(
        &self,
        method: &'static str,
        mut parameters: Value,
    ) -> Result<Value> {
        // The `Storage` commands go to the browser, and must name the context.
        if method.starts_with("Storage.") {
            parameters["browserContextId"] = self.context.as_str().into();
            return self.socket.send(None, method, parameters).await;
        }
        self.socket
            .send(Some(&self.session), method, parameters)
            .await
    }

    /// The target ids of the pages in this tab's context.
    pub async fn siblings(&self) -> Result<Vec<String>> {
        let all = self
            .socket
            .send(None, "Target.getTargets", json!({}))
            .await?;
        let targets = all["targetInfos"].as_array().into_iter().flatten();
        let pages = targets.filter(|target| {
            target["type"] == "page" && target["browserContextId"] == self.context.as_str()
        });
        Ok(pages.map(|page| text(&page["targetId"])).collect())
    }

    pub async fn switch_to(
        &self,
        id: &str,
        setup_commands: &[(&'static str, Value)],
    ) -> Result<Self> {
        let next = Self::attach(&self.socket, &self.context, id, setup_commands).await?;
        self.socket
            .send(None, "Target.activateTarget", json!({"targetId": id}))
            .await?;
        if self
            .socket
            .with_listener(|events| events.session_of(&self.id))
            .is_some_and(|(it, _)| it == self.session)
        {
            return Ok(next);
        }
        // It fails only when this tab has closed already.
        let _ = self
            .socket
            .send(
                None,
                "Target.detachFromTarget",
                json!({"sessionId": self.session}),
            )
            .await;
        Ok(next)
    }

    pub async fn close(&self) -> Result<()> {
        self.socket
            .send(None, "Target.closeTarget", json!({"targetId": self.id}))
            .await?;
        self.state.ended().await;
        Ok(())
    }

    /// Closes every window of this tab's context, and drops all that they stored.
    pub async fn dispose(&self) -> Result<()> {
        let context = json!({"browserContextId": self.context});
        self.socket
            .send(None, "Target.disposeBrowserContext", context)
            .await
            .map(drop)
    }
}
