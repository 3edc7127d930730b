//! The DevTools protocol over a WebSocket: replies matched to requests, and events folded into page states.

use std::collections::HashMap;
use std::net::Ipv4Addr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use futures::{SinkExt, StreamExt};
use onelook_source::decode;
use serde_json::{Value, json};
use tokio::net::TcpStream;
use tokio::sync::{mpsc, oneshot, watch};
use tokio_tungstenite::WebSocketStream;
use tokio_tungstenite::tungstenite::Message;
use tokio_tungstenite::tungstenite::protocol::WebSocketConfig;

use crate::profile::Profile;
use crate::wire::Counter;
use crate::{Error, ErrorKind, Result};

/// What the events have said about one page.
#[derive(Clone, Default)]
pub(super) struct PageState {
    /// When the page asked to navigate, until the browser starts to. It may never.
    pub requested: Option<Instant>,
    pub loading: bool,
    pub navigations: u64,
    pub dialog: Option<String>,
    pub ended: Option<Error>,
}

#[derive(Default)]
struct Routes {
    last_id: u64,
    profile: Profile,
    replies: HashMap<u64, oneshot::Sender<Result<Value>>>,
    /// By session: the main frame's id, and the page's state.
    pages: HashMap<String, (String, watch::Sender<PageState>)>,
}

#[derive(Clone)]
pub(super) struct Socket {
    outgoing: mpsc::UnboundedSender<Vec<String>>,
    routes: Arc<Mutex<Routes>>,
    requests: Counter,
}

fn lock(routes: &Mutex<Routes>) -> MutexGuard<'_, Routes> {
    routes.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

pub(super) fn closed() -> Error {
    Error::lost("the session has ended: the browser closed or crashed")
}

impl Socket {
    pub async fn connect(port: u16, path: &str, requests: Counter) -> Option<Self> {
        let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port)).await.ok()?;
        stream.set_nodelay(true).ok()?;
        let unlimited = WebSocketConfig::default()
            .max_message_size(None)
            .max_frame_size(None);
        let url = format!("ws://127.0.0.1:{port}{path}");
        let (stream, _) = tokio_tungstenite::client_async_with_config(url, stream, Some(unlimited))
            .await
            .ok()?;
        let (outgoing, queue) = mpsc::unbounded_channel();
        let routes = Arc::<Mutex<Routes>>::default();
        tokio::spawn(pump(stream, queue, routes.clone()));
        Some(Self {
            outgoing,
            routes,
            requests,
        })
    }

    /// The browser itself holds each request to the origin, so pop-ups and workers are covered from their first one.
    pub async fn add_headers(&self, profile: Profile) -> Result<()> {
        let patterns = json!({"patterns": [{"urlPattern": format!("{}/*", profile.origin)}]});
        lock(&self.routes).profile = profile;
        self.send(None, "Fetch.enable", patterns).await.map(drop)
    }

    pub fn watch(&self, session: &str, frame: &str) -> watch::Receiver<PageState> {
        let (sender, receiver) = watch::channel(PageState::default());
        lock(&self.routes)
            .pages
            .insert(session.to_owned(), (frame.to_owned(), sender));
        receiver
    }

    pub async fn send(
        &self,
        session: Option<&str>,
        method: &str,
        parameters: Value,
    ) -> Result<Value> {
        self.send_all(session, vec![(method, parameters)]).await
    }

    /// Sends the commands in one round trip, and gives the last one's result.
    pub async fn send_all(
        &self,
        session: Option<&str>,
        commands: Vec<(&str, Value)>,
    ) -> Result<Value> {
        let (mut messages, mut replies) = (Vec::new(), Vec::new());
        for (method, parameters) in commands {
            let (sender, reply) = oneshot::channel();
            let mut routes = lock(&self.routes);
            routes.last_id += 1;
            let id = routes.last_id;
            routes.replies.insert(id, sender);
            let mut message = json!({"id": id, "method": method, "params": parameters});
            if let Some(session) = session {
                message["sessionId"] = session.into();
            }
            messages.push(message.to_string());
            replies.push(reply);
        }
        self.requests.add();
        self.outgoing.send(messages).map_err(|_| closed())?;
        let mut result = Value::Null;
        for reply in replies {
            result = reply.await.map_err(|_| closed())??;
        }
        Ok(result)
    }
}

async fn pump(
    mut stream: WebSocketStream<TcpStream>,
    mut queue: mpsc::UnboundedReceiver<Vec<String>>,
    routes: Arc<Mutex<Routes>>,
) {
    loop {
        tokio::select! {
            batch = queue.recv() => {
                let Some(batch) = batch else { break };
                let mut messages = futures::stream::iter(batch).map(|message| Ok(Message::text(message)));
                if stream.send_all(&mut messages).await.is_err() {
                    break;
                }
            }
            incoming = stream.next() => match incoming {
                Some(Ok(Message::Text(message))) => {
                    let message: Value = serde_json::from_str(&decode::repair_json(&message)).unwrap_or_default();
                    if message["method"] != "Fetch.requestPaused" {
                        route(&mut lock(&routes), message);
                        continue;
                    }
                    let answer = continuation(&mut lock(&routes), &message["params"]);
                    if stream.send(Message::text(answer)).await.is_err() {
                        break;
                    }
                }
                Some(Ok(_)) => {}
                _ => break,
            },
        }
    }
    // Closed first, so that no request can slip in after the waiting ones are dropped.
    queue.close();
    *lock(&routes) = Routes::default();
}

/// Lets a held request go on. What is added holds for one hop, so a redirect takes none of it along.
fn continuation(routes: &mut Routes, held: &Value) -> String {
    let (request, mut parameters) = (&held["request"], json!({"requestId": held["requestId"]}));
    if let Some(headers) = request["headers"]
        .as_object()
        .and_then(|own| routes.profile.added_to(&text(&request["url"]), own))
    {
        parameters["headers"] = headers;
    }
    routes.last_id += 1;
    json!({"id": routes.last_id, "method": "Fetch.continueRequest", "params": parameters})
        .to_string()
}

fn route(routes: &mut Routes, mut message: Value) {
    if let Some(reply) = message["id"]
        .as_u64()
        .and_then(|id| routes.replies.remove(&id))
    {
        let refusal = message["error"]["message"]
            .as_str()
            .map(|cause| Error::new(ErrorKind::Refused, cause));
        let _ = reply.send(refusal.map_or_else(|| Ok(message["result"].take()), Err));
        return;
    }
    let (event, details) = (
        message["method"].as_str().unwrap_or_default(),
        &message["params"],
    );
    if event == "Target.detachedFromTarget" {
        if let Some((_, state)) = routes.pages.remove(&text(&details["sessionId"])) {
            let gone =
                Error::new(ErrorKind::Refused, "the window was closed").with_code("no such window");
            state.send_modify(|state| state.ended = Some(gone));
        }
        return;
    }
    let Some((frame, state)) = message["sessionId"]
        .as_str()
        .and_then(|session| routes.pages.get(session))
    else {
        return;
    };
    let is_main = details["frameId"] == frame.as_str();
    state.send_modify(|state| match event {
        "Page.frameRequestedNavigation" if is_main && details["disposition"] == "currentTab" => {
            state.requested = Some(Instant::now());
            state.navigations += 1;
        }
        "Page.frameStartedLoading" if is_main => {
            (state.requested, state.loading) = (None, true);
            state.navigations += 1;
        }
        "Page.frameStoppedLoading" if is_main => state.loading = false,
        "Page.navigatedWithinDocument" if is_main => state.requested = None,
        "Page.javascriptDialogOpening" => state.dialog = Some(text(&details["message"])),
        "Page.javascriptDialogClosed" => state.dialog = None,
        "Inspector.targetCrashed" => {
            state.ended = Some(Error::lost("the session has ended: the page crashed"))
        }
        _ => {}
    });
}
