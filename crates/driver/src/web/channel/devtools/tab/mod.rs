//! One page, over the DevTools socket.

mod navigation;

use serde_json::{Value, json};
use tokio::sync::watch;

use super::keyboard;
use super::socket::{PageState, Socket, closed, text};
use crate::web::channel::dialog_error;
use crate::web::protocol::{Call, Reply};
use crate::web::script::INSTALL;
use crate::wire::actions::Point;
use crate::wire::decode_picture;
use crate::{Error, ErrorKind, Key, Result};

pub(super) struct Tab {
    socket: Socket,
    context: String,
    id: String,
    session: String,
    state: watch::Receiver<PageState>,
}

fn interruption(state: &PageState) -> Option<Error> {
    state.ended.clone().or_else(|| {
        state
            .dialog
            .as_deref()
            .map(|text| dialog_error(&text.into()))
    })
}

/// Input and navigation have happened when they open a dialog or close the window.
fn arrived<T>(result: Result<T>) -> Result<()> {
    match result {
        Err(error) if error.kind() != ErrorKind::Dialog && !error.is("no such window") => {
            Err(error)
        }
        _ => Ok(()),
    }
}

impl Tab {
    pub(super) async fn attach(
        socket: &Socket,
        context: &str,
        id: &str,
        outfit: &[(&'static str, Value)],
    ) -> Result<Self> {
        let attached = socket
            .send(
                None,
                "Target.attachToTarget",
                json!({"targetId": id, "flatten": true}),
            )
            .await?;
        let session = text(&attached["sessionId"]);
        let state = socket.watch(&session, id);
        let tab = Self {
            socket: socket.clone(),
            context: context.to_owned(),
            id: id.to_owned(),
            session,
            state,
        };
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

    /// Also its WebDriver window handle.
    pub fn id(&self) -> &str {
        &self.id
    }

    pub fn navigations(&self) -> u64 {
        self.state.borrow().navigations
    }

    pub fn dialog(&self) -> Option<String> {
        self.state.borrow().dialog.clone()
    }

    async fn state_when(&self, condition: impl Fn(&PageState) -> bool) -> Result<PageState> {
        let mut changes = self.state.clone();
        let reached = changes
            .wait_for(|state| condition(state) || state.dialog.is_some() || state.ended.is_some());
        let state = reached.await.map_err(|_| closed())?.clone();
        interruption(&state).map_or(Ok(state), Err)
    }

    fn unblocked(&self) -> Result<()> {
        interruption(&self.state.borrow()).map_or(Ok(()), Err)
    }

    /// A page answers nothing while it shows a dialog, so one that opens ends the wait.
    async fn send_all(&self, commands: Vec<(&str, Value)>) -> Result<Value> {
        self.unblocked()?;
        tokio::select! {
            biased;
            result = self.socket.send_all(Some(&self.session), commands) => result,
            Err(interruption) = self.state_when(|_| false) => Err(interruption),
        }
    }

    async fn send(&self, method: &str, parameters: Value) -> Result<Value> {
        self.send_all(vec![(method, parameters)]).await
    }

    /// The browser holds messages back while it navigates, so a navigation ends the call.
    pub async fn call(&self, call: &Call<'_>) -> Result<Reply> {
        tokio::select! {
            biased;
            answer = self.evaluate(call) => answer,
            Ok(_) = self.state_when(|state| state.loading) => Err(Error::capture("the page is still loading")),
        }
    }

    async fn evaluate(&self, call: &Call<'_>) -> Result<Reply> {
        let call = Value::from(call.to_json());
        for entry in ["window.__onelook", INSTALL.as_str()] {
            // An async function's promise is the browser's own, whatever the page has done to `Promise`.
            let expression = format!(
                "(async (call, entry) => entry ? {{then: (done) => entry(done, call)}} : 0)({call}, {entry})"
            );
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
        self.unblocked()?;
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
        self.unblocked()?;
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

    /// The browser holds messages back while it navigates.
    pub async fn resources(&self) -> Result<Value> {
        tokio::select! {
            biased;
            tree = self.send("Page.getResourceTree", json!({})) => tree,
            Ok(_) = self.state_when(|state| state.loading) => Err(Error::capture("the page is still loading")),
        }
    }

    /// Sends a command that the browser answers itself, and so behind a dialog too.
    pub async fn ask(&self, method: &str, mut parameters: Value) -> Result<Value> {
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
        let _ = self
            .state
            .clone()
            .wait_for(|state| state.ended.is_some())
            .await;
        Ok(())
    }

    /// Closes every window of this tab's context, and drops all that they stored.
    pub async fn dispose(self) -> Result<()> {
        let context = json!({"browserContextId": self.context});
        self.socket
            .send(None, "Target.disposeBrowserContext", context)
            .await
            .map(drop)
    }
}
