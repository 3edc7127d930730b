//! Applies DevTools events to each tab's state and to the scenario's traffic log.

use std::collections::HashMap;
use std::time::Instant;

use onelook_config::internal::ErrorExt;
use serde_json::{Value, json};
use tokio::sync::watch;

use super::network;
use crate::Error;
use crate::context_options::ContextOptions;
use crate::traffic::Traffic;
use crate::web::channel::json::text;
use crate::web::channel::socket::{Listener, SocketCommand};
use crate::web::channel::state::{PageState, PageWatcher, window_closed};

#[derive(Default)]
pub(super) struct DevToolsListener {
    pub context_options: ContextOptions,
    pub traffic: Traffic,
    /// The id of the scenario's browser context.
    context: String,
    /// The script to run in each of its frames: the shifted clock or the recorder.
    pub init_script: Option<String>,
    /// The sessions attached to its pages, frames and workers, each with its target's type.
    listening: HashMap<String, String>,
    /// The context and the sessions of the next scenario.
    next: (String, HashMap<String, String>),
    /// The session attached to each prepared page, by target id.
    pages: HashMap<String, String>,
    /// By session: the main frame's id, and the page's state.
    tabs: HashMap<String, (String, watch::Sender<PageState>)>,
}

/// The command that attaches to each new target of these types. The target is paused until it is set up, so its first
/// request is reported too.
pub(super) fn attach_to(types: &[&str]) -> (&'static str, Value) {
    let filter: Value = types.iter().map(|it| json!({"type": it})).collect();
    (
        "Target.setAutoAttach",
        json!({"autoAttach": true, "waitForDebuggerOnStart": true, "flatten": true, "filter": filter}),
    )
}

fn has_documents(kind: &str) -> bool {
    matches!(kind, "page" | "iframe")
}

impl DevToolsListener {
    pub fn new(context_options: ContextOptions, traffic: Traffic) -> Self {
        Self {
            context_options,
            traffic,
            ..Self::default()
        }
    }

    /// Notes the next scenario's context, so that its targets are set up as they appear.
    pub fn prepare_context(&mut self, context: &str) {
        self.next = (context.into(), HashMap::new());
    }

    /// Makes the prepared context the current one, with an empty traffic log.
    pub fn switch_context(&mut self) {
        (self.context, self.listening) = std::mem::take(&mut self.next);
        self.init_script = None;
        *self.traffic.log() = Default::default();
    }

    pub fn watch(&mut self, session: &str, frame: &str) -> PageWatcher {
        let new = || (frame.into(), watch::Sender::default());
        PageWatcher(
            self.tabs
                .entry(session.into())
                .or_insert_with(new)
                .1
                .subscribe(),
        )
    }

    /// The session attached to a context's first page, and whether a tab already uses it. Reusing it spares the browser
    /// a second session's work.
    pub fn session_of(&self, page: &str) -> Option<(String, bool)> {
        let session = self.pages.get(page)?;
        Some((session.clone(), self.tabs.contains_key(session)))
    }

    pub fn init_script_commands(&self, kind: &str) -> Vec<(&'static str, Value)> {
        match self.init_script.as_ref().filter(|_| has_documents(kind)) {
            Some(source) => vec![
                ("Page.enable", json!({})),
                (
                    "Page.addScriptToEvaluateOnNewDocument",
                    json!({"source": source, "runImmediately": true}),
                ),
            ],
            None => Vec::new(),
        }
    }

    pub fn route_commands(&self, kind: &str) -> Vec<(&'static str, Value)> {
        // A cached response would bypass the routes. A dedicated worker's requests are intercepted through its page.
        let all = [
            ("Network.setCacheDisabled", json!({"cacheDisabled": true})),
            ("Fetch.enable", json!({})),
        ];
        let count = if self.traffic.log().routes.is_empty() {
            0
        } else {
            2 - usize::from(kind == "worker")
        };
        all.into_iter().take(count).collect()
    }

    /// Makes the commands for each attached session, from its target's type.
    pub fn for_each_session(
        &self,
        commands: fn(&Self, &str) -> Vec<(&'static str, Value)>,
    ) -> Vec<SocketCommand> {
        let all = self.listening.iter().map(|(session, kind)| {
            commands(self, kind)
                .into_iter()
                .map(|it| SocketCommand::new(Some(session), it))
        });
        all.flatten().collect()
    }

    /// Sets up a new target and lets it run.
    fn on_attached(&mut self, details: &Value) -> Vec<SocketCommand> {
        let (session, target) = (text(&details["sessionId"]), &details["targetInfo"]);
        let (kind, mut commands) = (text(&target["type"]), Vec::new());
        // A page that is not paused was attached by `Tab::attach`, and has a listening session already.
        let is_new =
            details["waitingForDebugger"] == true || !has_documents(&kind) || kind == "iframe";
        let listen = || {
            [
                network::enable(),
                ("Runtime.enable", json!({})),
                attach_to(&["iframe", "worker"]),
            ]
        };
        if is_new && target["browserContextId"] == self.context.as_str() {
            commands.extend(listen());
            commands
                .extend([self.route_commands(&kind), self.init_script_commands(&kind)].concat());
            self.listening.insert(session.clone(), kind);
        } else if is_new && target["browserContextId"] == self.next.0.as_str() {
            commands.extend(listen());
            self.pages
                .insert(text(&target["targetId"]), session.clone());
            self.next.1.insert(session.clone(), kind);
        }
        commands.extend(is_new.then(|| ("Runtime.runIfWaitingForDebugger", json!({}))));
        commands
            .into_iter()
            .map(|it| SocketCommand::new(Some(&session), it))
            .collect()
    }

    fn update_tab(&self, event: &str, session: &str, details: &Value) {
        let Some((frame, state)) = self.tabs.get(session) else {
            return;
        };
        let is_main = details["frameId"] == frame.as_str();
        state.send_modify(|state| match event {
            "Page.frameRequestedNavigation"
                if is_main && details["disposition"] == "currentTab" =>
            {
                state.requested = Some(Instant::now());
                state.navigations += 1;
            }
            "Page.frameStartedLoading" if is_main => {
                (state.requested, state.loading) = (None, true);
                state.navigations += 1;
            }
            "Page.frameStoppedLoading" if is_main => state.loading = false,
            "Page.navigatedWithinDocument" if is_main => state.requested = None,
            "Page.javascriptDialogOpening" => {
                state.dialog = Some(text(&details["message"]));
                state.asks_before_leaving = details["type"] == "beforeunload";
            }
            "Page.javascriptDialogClosed" => {
                let is_leaving =
                    std::mem::take(&mut state.asks_before_leaving) && details["result"] == true;
                if is_leaving && !state.loading {
                    state.requested = Some(Instant::now());
                }
                state.dialog = None;
            }
            "Inspector.targetCrashed" => {
                state.ended = Some(Error::lost("the session has ended: the page crashed"))
            }
            _ => {}
        });
    }
}

impl Listener for DevToolsListener {
    fn on_event(
        &mut self,
        event: &str,
        session: Option<&str>,
        details: &Value,
    ) -> Vec<SocketCommand> {
        match (event, session) {
            ("Target.attachedToTarget", _) => return self.on_attached(details),
            ("Target.detachedFromTarget", _) => {
                let session = text(&details["sessionId"]);
                self.listening.remove(&session);
                self.pages.retain(|_, it| *it != session);
                if let Some((_, state)) = self.tabs.remove(&session) {
                    state.send_modify(|state| state.ended = Some(window_closed()));
                }
            }
            ("Fetch.requestPaused", None) => {
                return vec![network::with_headers(&self.context_options, details)];
            }
            ("Fetch.requestPaused", Some(session)) => {
                return vec![network::apply_routes(&self.traffic.log(), session, details)];
            }
            (_, Some(session)) if self.listening.contains_key(session) => {
                network::record(&mut self.traffic.log(), event, session, details);
                self.update_tab(event, session, details);
            }
            (_, Some(session)) => self.update_tab(event, session, details),
            (_, None) => {}
        }
        Vec::new()
    }
}
