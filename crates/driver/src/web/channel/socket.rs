//! Commands and events as JSON over a WebSocket. DevTools and BiDi frame them in the same way.
//!
//! Each event is handled as it is read. There is no queue of events, so none can be dropped.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use futures::{SinkExt, StreamExt};
use onelook_config::internal::ErrorExt;
use onelook_source::internal::decode;
use serde_json::{Value, json};
use tokio::sync::{mpsc, oneshot};
use tokio_tungstenite::tungstenite::Message;

use crate::webdriver::{RequestCounter, WebSocket};
use crate::{Error, ErrorKind, Result};

/// One command to the browser.
pub(super) struct SocketCommand {
    /// The DevTools session that it is for. `None` means the browser itself, and is always so in BiDi.
    pub session: Option<String>,
    pub method: &'static str,
    pub parameters: Value,
    /// How long to wait before sending it. Only a listener's commands can wait.
    pub delay: Duration,
}

impl SocketCommand {
    pub fn new(session: Option<&str>, (method, parameters): (&'static str, Value)) -> Self {
        Self {
            session: session.map(str::to_owned),
            method,
            parameters,
            delay: Duration::ZERO,
        }
    }
}

/// Handles one protocol's events. When the socket closes it is replaced by its default, which ends every wait on it.
pub(super) trait Listener: Default + Send + 'static {
    /// Handles an event, and gives the commands to send in response, such as one that continues a paused request.
    fn on_event(
        &mut self,
        method: &str,
        session: Option<&str>,
        details: &Value,
    ) -> Vec<SocketCommand>;
}

/// Passes each reply to the command that waits for it, and each event to the listener.
#[derive(Default)]
struct Dispatcher<L> {
    last_id: u64,
    replies: HashMap<u64, oneshot::Sender<Result<Value>>>,
    listener: L,
}

type Outgoing = mpsc::UnboundedSender<Vec<String>>;

pub(super) struct Socket<L> {
    outgoing: Outgoing,
    dispatcher: Arc<Mutex<Dispatcher<L>>>,
    requests: RequestCounter,
}

impl<L> Clone for Socket<L> {
    fn clone(&self) -> Self {
        Self {
            outgoing: self.outgoing.clone(),
            dispatcher: self.dispatcher.clone(),
            requests: self.requests.clone(),
        }
    }
}

fn lock<L>(dispatcher: &Mutex<Dispatcher<L>>) -> MutexGuard<'_, Dispatcher<L>> {
    dispatcher.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn closed() -> Error {
    Error::lost(
        "the session has ended: the browser closed or crashed, or the connection to it broke",
    )
}

/// The error in a reply. BiDi gives a code and a message, and DevTools an object with a message.
fn error_in(reply: &Value) -> Option<Error> {
    let refused = |cause: &Value| {
        Error::new(
            ErrorKind::Refused,
            cause
                .as_str()
                .and_then(|it| it.lines().next())
                .unwrap_or_default(),
        )
    };
    match reply.get("error")? {
        Value::String(code) => Some(refused(&reply["message"]).with_code(code)),
        error => Some(refused(&error["message"])),
    }
}

impl<L: Listener> Dispatcher<L> {
    fn write(&mut self, command: SocketCommand) -> String {
        self.last_id += 1;
        let mut message =
            json!({"id": self.last_id, "method": command.method, "params": command.parameters});
        if let Some(session) = command.session {
            message["sessionId"] = session.into();
        }
        message.to_string()
    }

    fn read(&mut self, mut message: Value, outgoing: Option<Outgoing>) {
        if let Some(reply) = message["id"]
            .as_u64()
            .and_then(|id| self.replies.remove(&id))
        {
            let _ =
                reply.send(error_in(&message).map_or_else(|| Ok(message["result"].take()), Err));
        }
        let (Some(method), Some(outgoing)) = (message["method"].as_str(), outgoing) else {
            return;
        };
        for command in
            self.listener
                .on_event(method, message["sessionId"].as_str(), &message["params"])
        {
            let (delay, written) = (command.delay, vec![self.write(command)]);
            // Sending fails only once the socket has closed.
            if delay.is_zero() {
                let _ = outgoing.send(written);
                continue;
            }
            let outgoing = outgoing.downgrade();
            tokio::spawn(async move {
                tokio::time::sleep(delay).await;
                outgoing.upgrade().map(|it| it.send(written))
            });
        }
    }
}

impl<L: Listener> Socket<L> {
    /// Starts the task that reads and writes the stream.
    pub fn over(stream: WebSocket, listener: L, requests: RequestCounter) -> Self {
        let (outgoing, mut queue) = mpsc::unbounded_channel::<Vec<String>>();
        let dispatcher = Arc::new(Mutex::new(Dispatcher {
            listener,
            ..Dispatcher::default()
        }));
        let (shared, answers) = (dispatcher.clone(), outgoing.downgrade());
        let (mut sink, mut source) = stream.split();
        tokio::spawn(async move {
            // Read and write concurrently. Otherwise both sides could block on full buffers.
            let writing = async {
                while let Some(batch) = queue.recv().await {
                    let mut messages = futures::stream::iter(batch).map(|it| Ok(Message::text(it)));
                    if sink.send_all(&mut messages).await.is_err() {
                        break;
                    }
                }
            };
            let reading = async {
                while let Some(Ok(message)) = source.next().await {
                    let Message::Text(message) = message else {
                        continue;
                    };
                    // Close on an unreadable message and do not skip it, since a verdict may depend on that event.
                    let Ok(message) = serde_json::from_str(&decode::repair_json(&message)) else {
                        break;
                    };
                    lock(&shared).read(message, answers.upgrade());
                }
            };
            tokio::select! { () = writing => {}, () = reading => {} }
            // Close the queue first, so that no new command can wait for a reply after the others are dropped.
            queue.close();
            *lock(&shared) = Dispatcher::default();
        });
        Self {
            outgoing,
            dispatcher,
            requests,
        }
    }

    /// The same socket, with its round trips added to another counter.
    pub fn counted_by(&self, requests: RequestCounter) -> Self {
        Self {
            requests,
            ..self.clone()
        }
    }

    pub fn with_listener<T>(&self, act: impl FnOnce(&mut L) -> T) -> T {
        act(&mut lock(&self.dispatcher).listener)
    }

    pub async fn send(
        &self,
        session: Option<&str>,
        method: &'static str,
        parameters: Value,
    ) -> Result<Value> {
        self.send_all(session, vec![(method, parameters)]).await
    }

    /// Sends the commands in one round trip, and gives the last one's result.
    pub async fn send_all(
        &self,
        session: Option<&str>,
        commands: Vec<(&'static str, Value)>,
    ) -> Result<Value> {
        let mut result = Value::Null;
        for reply in self.post(
            commands
                .into_iter()
                .map(|it| SocketCommand::new(session, it)),
        ) {
            result = reply.await?;
        }
        Ok(result)
    }

    /// Sends the commands at once, and gives a future for each reply.
    pub fn post<I: Iterator<Item = SocketCommand>>(
        &self,
        commands: I,
    ) -> Vec<impl Future<Output = Result<Value>> + use<L, I>> {
        let (mut messages, mut replies) = (Vec::new(), Vec::new());
        let mut dispatcher = lock(&self.dispatcher);
        for command in commands {
            let (sender, reply) = oneshot::channel();
            messages.push(dispatcher.write(command));
            let id = dispatcher.last_id;
            dispatcher.replies.insert(id, sender);
            replies.push(async { reply.await.map_err(|_| closed())? });
        }
        self.requests.add();
        if self.outgoing.send(messages).is_err() {
            dispatcher.replies.clear();
        }
        replies
    }

    /// Sends the commands in one round trip, and gives each one's result. Only a lost session fails the whole call.
    pub async fn try_each(&self, commands: Vec<SocketCommand>) -> Result<Vec<Result<Value>>> {
        let results = futures::future::join_all(self.post(commands.into_iter())).await;
        match results
            .iter()
            .flat_map(|it| it.as_ref().err())
            .find(|it| it.kind() == ErrorKind::SessionLost)
        {
            Some(lost) => Err(lost.clone()),
            None => Ok(results),
        }
    }
}
