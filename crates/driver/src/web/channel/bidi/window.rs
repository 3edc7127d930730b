//! One window, over BiDi.

use onelook_config::internal::ErrorExt;
use serde_json::{Value, json};

use super::Socket;
use crate::web::channel::Navigation;
use crate::web::channel::json::text;
use crate::web::channel::socket::SocketCommand;
use crate::web::channel::state::{PageWatcher, ignore_interruption, window_closed};
use crate::web::protocol::{Call, Reply};
use crate::web::script;
use crate::{Error, ErrorKind, Result};

/// Words in browsers' errors for a navigation that was replaced by another, or became a download. BiDi has no error
/// code for that.
const ABORTED_NAVIGATION: [&str; 4] = ["ABORTED", "aborted", "canceled", "cancelled"];

pub(super) type PendingReply = std::pin::Pin<Box<dyn Future<Output = Result<Reply>> + Send + Sync>>;

pub(super) struct Window {
    socket: Socket,
    /// The browsing context's id, which is also its WebDriver window handle.
    pub id: String,
    pub state: PageWatcher,
    /// The count of navigations at the last `rediscover`, or `None` if this window never needs that.
    pub rediscovered_at: Option<u64>,
}

impl Window {
    pub fn new(socket: &Socket, id: &str) -> Self {
        Self {
            socket: socket.clone(),
            id: id.into(),
            state: socket.with_listener(|it| it.watch(id)),
            rediscovered_at: None,
        }
    }

    /// After each navigation, has DevTools announce the window's realm again. See `Quirks::loses_popup_realms`.
    pub async fn rediscover(&mut self) -> Result<()> {
        let Some(last) = self.rediscovered_at else {
            return Ok(());
        };
        let navigations = self.state.loaded().await?;
        if navigations != last {
            let found = self
                .send(&self.id, "goog:cdp.getSession", json!({"context": self.id}))
                .await?;
            // `Runtime.enable` replays the console, so discard its entries first.
            let methods = [
                "Runtime.discardConsoleEntries",
                "Runtime.disable",
                "Runtime.enable",
            ];
            let commands = methods.map(|it| {
                (
                    "goog:cdp.sendCommand",
                    json!({"method": it, "session": found["session"]}),
                )
            });
            self.state
                .unless_blocked(self.socket.send_all(None, commands.into()))
                .await?;
            self.rediscovered_at = Some(navigations);
        }
        Ok(())
    }

    /// Sends a command about this window, or one of its frames.
    pub async fn send(
        &self,
        context: &str,
        method: &'static str,
        parameters: Value,
    ) -> Result<Value> {
        match self
            .state
            .unless_blocked(self.socket.send(None, method, parameters))
            .await
        {
            Err(error) if error.has_code("no such frame") && context == self.id => {
                Err(window_closed())
            }
            result => result,
        }
    }

    /// Gives the expression's value, or what it threw.
    pub async fn evaluate(&self, context: &str, expression: &str) -> Result<Result<Value, String>> {
        let evaluation =
            json!({"expression": expression, "target": {"context": context}, "awaitPromise": true});
        let mut reply = self.send(context, "script.evaluate", evaluation).await?;
        Ok(match reply.get("exceptionDetails") {
            Some(thrown) => Err(text(&thrown["text"])),
            None => Ok(reply["result"]["value"].take()),
        })
    }

    /// Evaluates one of onelook's own expressions. A failure means that the page was replaced meanwhile, so it is a
    /// capture error.
    async fn evaluate_internal(&self, context: &str, expression: &str) -> Result<Value> {
        match self
            .state
            .unless_loading(self.evaluate(context, expression))
            .await
        {
            Err(error)
                if error.kind() == ErrorKind::Refused && !error.has_code("no such window") =>
            {
                Err(Error::capture(error))
            }
            result => result?
                .map_err(|thrown| Error::capture(format!("the page's script failed: {thrown}"))),
        }
    }

    pub async fn call(&self, context: &str, call: &Call<'_>) -> Result<Reply> {
        for expression in script::call_expressions(call) {
            if let Value::String(answer) = self.evaluate_internal(context, &expression).await? {
                return Reply::parse(answer);
            }
        }
        Err(Error::capture("the page's script gave no answer"))
    }

    /// Sends a call to an agent that is known to be installed, without waiting for the reply.
    pub fn post(&self, call: &Call<'_>) -> PendingReply {
        let evaluation = json!({"expression": script::call_expressions(call).next(), "target": {"context": self.id}, "awaitPromise": true});
        let reply = self
            .socket
            .post([SocketCommand::new(None, ("script.evaluate", evaluation))].into_iter())
            .pop();
        Box::pin(async {
            Reply::parse(text(
                &reply.ok_or_else(window_closed)?.await?["result"]["value"],
            ))
        })
    }

    /// The id of the browsing context at this path of frames.
    pub async fn enter(&self, frames: &[u32]) -> Result<String> {
        let mut context = self.id.clone();
        for &index in frames {
            let replaced = || Error::capture("a frame was replaced");
            let Reply::Lent { depth } = self.call(&context, &Call::Lend { index }).await? else {
                return Err(replaced());
            };
            let path = ".__onelookLent.contentWindow".repeat(depth + 1);
            let found = self
                .evaluate_internal(&context, &format!("window{path}"))
                .await?;
            context = found["context"].as_str().ok_or_else(replaced)?.into();
        }
        Ok(context)
    }

    pub async fn perform_actions(&self, context: &str, mut actions: Value) -> Result<()> {
        actions["context"] = context.into();
        self.state.check_not_blocked()?;
        match self.send(context, "input.performActions", actions).await {
            // The input has removed the frame that it went to.
            Err(error) if error.has_code("no such frame") => Ok(()),
            result => ignore_interruption(result),
        }
    }

    pub async fn navigate(&self, navigation: Navigation<'_>) -> Result<()> {
        let (method, mut parameters) = match navigation {
            Navigation::To(url) => (
                "browsingContext.navigate",
                json!({"url": url, "wait": "complete"}),
            ),
            Navigation::Reload => ("browsingContext.reload", json!({"wait": "complete"})),
            Navigation::Back => {
                self.state.until_loaded().await;
                ("browsingContext.traverseHistory", json!({"delta": -1}))
            }
        };
        parameters["context"] = self.id.as_str().into();
        let starting = async {
            let refused = |cause| Err(Error::new(ErrorKind::Refused, cause));
            match self.send(&self.id, method, parameters).await {
                Err(error) if error.has_code("no such history entry") => {
                    refused("there is no page to go back to".to_owned())
                }
                Err(error)
                    if ABORTED_NAVIGATION
                        .iter()
                        .any(|it| error.to_string().contains(it)) =>
                {
                    Ok(())
                }
                Err(error) if error.has_code("unknown error") => {
                    refused(format!("the page failed to load: {error}"))
                }
                result => result.map(drop),
            }
        };
        self.state.navigate(starting).await
    }
}
