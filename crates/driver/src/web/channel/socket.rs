//! Commands and events over a WebSocket, as both DevTools and BiDi have them.
//!
//! Each event is dealt with as it is read. Nothing queues them, so none can be dropped.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use futures::{SinkExt, StreamExt};
use onelook_source::decode;
use serde_json::{Value, json};
use tokio::sync::{mpsc, oneshot};
use tokio_tungstenite::tungstenite::Message;

use crate::wire::{Counter, WebSocket};
use crate::{Error, ErrorKind, Result};

pub(super) struct Order {
    pub session: Option<String>,
    pub method: &'static str,
    pub parameters: Value,
    pub delay: Duration,
}

impl Order {
    pub fn new(session: Option<&str>, (method, parameters): (&'static str, Value)) -> Self {
        Self {
            session: session.map(str::to_owned),
            method,
            parameters,
            delay: Duration::ZERO,
        }
    }
}

/// What a protocol makes of its events. It is replaced by its default when the socket closes.
pub(super) trait Listener: Default + Send + 'static {
    /// Gives the commands that the browser is waiting for.
    fn hear(&mut self, method: &str, session: Option<&str>, details: &Value) -> Vec<Order>;
}

#[derive(Default)]
struct Routes<L> {
    last_id: u64,
    replies: HashMap<u64, oneshot::Sender<Result<Value>>>,
    listener: L,
}

type Outgoing = mpsc::UnboundedSender<Vec<String>>;

pub(super) struct Socket<L> {
    outgoing: Outgoing,
    routes: Arc<Mutex<Routes<L>>>,
    requests: Counter,
}

impl<L> Clone for Socket<L> {
    fn clone(&self) -> Self {
        Self {
            outgoing: self.outgoing.clone(),
            routes: self.routes.clone(),
            requests: self.requests.clone(),
        }
    }
}

fn lock<L>(routes: &Mutex<Routes<L>>) -> MutexGuard<'_, Routes<L>> {
    routes.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

pub(super) fn closed() -> Error {
    Error::lost(
        "the session has ended: the browser closed or crashed, or the connection to it broke",
    )
}

fn refusal(reply: &Value) -> Option<Error> {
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

impl<L: Listener> Routes<L> {
    fn write(&mut self, order: Order) -> String {
        self.last_id += 1;
        let mut message =
            json!({"id": self.last_id, "method": order.method, "params": order.parameters});
        if let Some(session) = order.session {
            message["sessionId"] = session.into();
        }
        message.to_string()
    }

    fn read(&mut self, mut message: Value, outgoing: Option<Outgoing>) {
        if let Some(reply) = message["id"]
            .as_u64()
            .and_then(|id| self.replies.remove(&id))
        {
            let _ = reply.send(refusal(&message).map_or_else(|| Ok(message["result"].take()), Err));
        }
        let (Some(method), Some(outgoing)) = (message["method"].as_str(), outgoing) else {
            return;
        };
        for order in self
            .listener
            .hear(method, message["sessionId"].as_str(), &message["params"])
        {
            let (delay, written) = (order.delay, vec![self.write(order)]);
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
    pub fn over(stream: WebSocket, listener: L, requests: Counter) -> Self {
        let (outgoing, mut queue) = mpsc::unbounded_channel::<Vec<String>>();
        let routes = Arc::new(Mutex::new(Routes {
            listener,
            ..Routes::default()
        }));
        let (shared, answers) = (routes.clone(), outgoing.downgrade());
        let (mut sink, mut source) = stream.split();
        tokio::spawn(async move {
            // Apart, so that a peer which is busy writing to us cannot block on our writing to it.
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
                    // One that cannot be read may be the event that a verdict rests on.
                    let Ok(message) = serde_json::from_str(&decode::repair_json(&message)) else {
                        break;
                    };
                    lock(&shared).read(message, answers.upgrade());
                }
            };
            tokio::select! { () = writing => {}, () = reading => {} }
            // Closed first, so that no request can slip in after the waiting ones are dropped.
            queue.close();
            *lock(&shared) = Routes::default();
        });
        Self {
            outgoing,
            routes,
            requests,
        }
    }

    pub fn counted_by(&self, requests: Counter) -> Self {
        Self {
            requests,
            ..self.clone()
        }
    }

    pub fn with_listener<T>(&self, act: impl FnOnce(&mut L) -> T) -> T {
        act(&mut lock(&self.routes).listener)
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
        for reply in self.post(commands.into_iter().map(|it| Order::new(session, it))) {
            result = reply.await?;
        }
        Ok(result)
    }

    /// Sends the orders at once, and gives each one's reply to await.
    pub fn post<I: Iterator<Item = Order>>(
        &self,
        orders: I,
    ) -> Vec<impl Future<Output = Result<Value>> + use<L, I>> {
        let (mut messages, mut replies) = (Vec::new(), Vec::new());
        let mut routes = lock(&self.routes);
        for order in orders {
            let (sender, reply) = oneshot::channel();
            messages.push(routes.write(order));
            let id = routes.last_id;
            routes.replies.insert(id, sender);
            replies.push(async { reply.await.map_err(|_| closed())? });
        }
        self.requests.add();
        if self.outgoing.send(messages).is_err() {
            routes.replies.clear();
        }
        replies
    }

    /// Sends them in one round trip, and gives each one's result unless the session is lost.
    pub async fn try_each(&self, orders: Vec<Order>) -> Result<Vec<Result<Value>>> {
        let results = futures::future::join_all(self.post(orders.into_iter())).await;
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
