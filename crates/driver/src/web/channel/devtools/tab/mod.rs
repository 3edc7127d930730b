//! One page, over the DevTools socket.

mod navigation;

use serde_json::{Value, json};

use super::{Socket, keyboard};
use crate::web::channel::socket::text;
use crate::web::channel::state::{Watch, arrived};
use crate::web::protocol::{Call, Reply};
use crate::web::script;
use crate::wire::actions::Point;
use crate::wire::decode_picture;
use crate::{Error, ErrorKind, Key, Result};

pub(super) struct Tab {
    socket: Socket,
    context: String,
    id: String,
    session: String,
    pub state: Watch,
}

impl Tab {
    pub(super) async fn attach(
        socket: &Socket,
        context: &str,
        id: &str,
        outfit: &[(&'static str, Value)],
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
        match arrived(tab.send_all([set_up, outfit.to_vec()].concat()).await) {
            // A pop-up shares its opener's process, which has them already.
            Err(error) if error.to_string().contains("already in effect") => {}
            // A zone or locale that is refused here is reported by its key, once the page is asked.
            Err(error)
                if ["Invalid timezone", "Invalid locale"]
                    .iter()
                    .any(|it| error.to_string().contains(it)) => {}
            other => other?,
        }
        Ok(tab)
    }

    pub fn over(self, socket: &Socket) -> Self {
        Self {
            socket: socket.clone(),
            ..self
        }
    }

    /// Also its WebDriver window handle.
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
        for expression in script::calling(call) {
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
                let said = text(&thrown["exception"]["description"]);
                return Err(Error::capture(format!(
                    "the page's script failed: {}",
                    said.lines().next().unwrap_or_default()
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
        self.state.unblocked()?;
        arrived(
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
        self.state.unblocked()?;
        arrived(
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
        decode_picture(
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

    /// Sends a command that the browser answers itself, and so behind a dialog too.
    pub async fn ask(&self, method: &'static str, mut parameters: Value) -> Result<Value> {
        // This domain is the whole browser's.
        if method.starts_with("Storage.") {
            parameters["browserContextId"] = self.context.as_str().into();
            return self.socket.send(None, method, parameters).await;
        }
        self.socket
            .send(Some(&self.session), method, parameters)
            .await
    }

    /// The pages of this tab's context.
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

    pub async fn switch_to(&self, id: &str, outfit: &[(&'static str, Value)]) -> Result<Self> {
        let next = Self::attach(&self.socket, &self.context, id, outfit).await?;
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
