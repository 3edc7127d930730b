//! DevTools' events, folded into the state of each tab and the scenario's journal.

use std::collections::HashMap;
use std::time::Instant;

use serde_json::{Value, json};
use tokio::sync::watch;

use super::network;
use crate::Error;
use crate::profile::Profile;
use crate::traffic::Traffic;
use crate::web::channel::socket::{Listener, Order, text};
use crate::web::channel::state::{PageState, Watch, window_closed};

#[derive(Default)]
pub(super) struct Events {
    pub profile: Profile,
    pub traffic: Traffic,
    /// The browser context of the scenario, and the script that sets its clock.
    context: String,
    pub clock: Option<String>,
    /// The sessions that listen to its pages, frames and workers, each with its target's type.
    listening: HashMap<String, String>,
    /// The same two for the next scenario.
    next: (String, HashMap<String, String>),
    /// The listening session of each page, by its id.
    pages: HashMap<String, String>,
    /// By session: the main frame's id, and the page's state.
    tabs: HashMap<String, (String, watch::Sender<PageState>)>,
}

/// Has each new target of these types wait until it has been set up, so that its first request is heard.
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

impl Events {
    pub fn new(profile: Profile, traffic: Traffic) -> Self {
        Self {
            profile,
            traffic,
            ..Self::default()
        }
    }

    pub fn expect(&mut self, context: &str) {
        self.next = (context.into(), HashMap::new());
    }

    pub fn move_on(&mut self) {
        (self.context, self.listening) = std::mem::take(&mut self.next);
        self.clock = None;
        *self.traffic.journal() = Default::default();
    }

    pub fn watch(&mut self, session: &str, frame: &str) -> Watch {
        let new = || (frame.into(), watch::Sender::default());
        Watch(
            self.tabs
                .entry(session.into())
                .or_insert_with(new)
                .1
                .subscribe(),
        )
    }

    /// The session that listens to a context's first page, and whether a tab has it already. A second one would
    /// cost the browser as much again.
    pub fn session_of(&self, page: &str) -> Option<(String, bool)> {
        let session = self.pages.get(page)?;
        Some((session.clone(), self.tabs.contains_key(session)))
    }

    pub fn clock_commands(&self, kind: &str) -> Vec<(&'static str, Value)> {
        match self.clock.as_ref().filter(|_| has_documents(kind)) {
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

    pub fn rule_commands(&self, kind: &str) -> Vec<(&'static str, Value)> {
        // What comes from a cache would pass no rule. A page's own worker loads through that page.
        let all = [
            ("Network.setCacheDisabled", json!({"cacheDisabled": true})),
            ("Fetch.enable", json!({})),
        ];
        let count = if self.traffic.journal().rules.is_empty() {
            0
        } else {
            2 - usize::from(kind == "worker")
        };
        all.into_iter().take(count).collect()
    }

    /// Those commands for each session that listens.
    pub fn for_each(&self, commands: fn(&Self, &str) -> Vec<(&'static str, Value)>) -> Vec<Order> {
        let all = self.listening.iter().map(|(session, kind)| {
            commands(self, kind)
                .into_iter()
                .map(|it| Order::new(Some(session), it))
        });
        all.flatten().collect()
    }

    fn adopt(&mut self, details: &Value) -> Vec<Order> {
        let (session, target) = (text(&details["sessionId"]), &details["targetInfo"]);
        let (kind, mut commands) = (text(&target["type"]), Vec::new());
        // A session that a tab has asked for does not wait, and is the second on its page.
        let is_new =
            details["waitingForDebugger"] == true || !has_documents(&kind) || kind == "iframe";
        let listen = || {
            [
                network::listen(),
                ("Runtime.enable", json!({})),
                attach_to(&["iframe", "worker"]),
            ]
        };
        if is_new && target["browserContextId"] == self.context.as_str() {
            commands.extend(listen());
            commands.extend([self.rule_commands(&kind), self.clock_commands(&kind)].concat());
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
            .map(|it| Order::new(Some(&session), it))
            .collect()
    }

    fn follow_tab(&self, event: &str, session: &str, details: &Value) {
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
            "Page.javascriptDialogOpening" => state.dialog = Some(text(&details["message"])),
            "Page.javascriptDialogClosed" => state.dialog = None,
            "Inspector.targetCrashed" => {
                state.ended = Some(Error::lost("the session has ended: the page crashed"))
            }
            _ => {}
        });
    }
}

impl Listener for Events {
    fn hear(&mut self, event: &str, session: Option<&str>, details: &Value) -> Vec<Order> {
        match (event, session) {
            ("Target.attachedToTarget", _) => return self.adopt(details),
            ("Target.detachedFromTarget", _) => {
                let session = text(&details["sessionId"]);
                self.listening.remove(&session);
                self.pages.retain(|_, it| *it != session);
                if let Some((_, state)) = self.tabs.remove(&session) {
                    state.send_modify(|state| state.ended = Some(window_closed()));
                }
            }
            ("Fetch.requestPaused", None) => {
                return vec![network::with_headers(&self.profile, details)];
            }
            ("Fetch.requestPaused", Some(session)) => {
                return vec![network::by_the_rules(
                    &self.traffic.journal(),
                    session,
                    details,
                )];
            }
            (_, Some(session)) if self.listening.contains_key(session) => {
                network::note(&mut self.traffic.journal(), event, session, details);
                self.follow_tab(event, session, details);
            }
            (_, Some(session)) => self.follow_tab(event, session, details),
            (_, None) => {}
        }
        Vec::new()
    }
}
