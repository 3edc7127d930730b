//! BiDi's events, folded into the state of each window and the scenario's journal.

use std::collections::HashMap;

use serde_json::{Value, json};
use tokio::sync::watch;

use super::network;
use crate::traffic::Traffic;
use crate::web::channel::socket::{Listener, Order, text};
use crate::web::channel::state::{PageState, Watch, window_closed};

pub(super) const NAMES: [&str; 7] = [
    "script.realmCreated",
    "browsingContext",
    "log.entryAdded",
    "network.beforeRequestSent",
    "network.responseStarted",
    "network.responseCompleted",
    "network.fetchError",
];

#[derive(Default)]
struct Window {
    state: watch::Sender<PageState>,
    /// The navigation that is under way.
    navigation: Value,
    /// The frame whose dialog is open.
    asking: String,
    site: String,
}

#[derive(Default)]
pub(super) struct Events {
    traffic: Traffic,
    /// See `Quirks::listens_late`.
    listens_late: bool,
    user_context: String,
    /// Each of the scenario's windows and frames, with the window that it is in.
    homes: HashMap<String, String>,
    windows: HashMap<String, Window>,
}

/// A host's last two names, which is near enough to how a browser tells sites apart.
fn site_of(address: &str) -> Option<String> {
    let url = url::Url::parse(address).ok()?;
    let host = url.host_str()?;
    Some(
        url.domain()
            .and(host.rmatch_indices('.').nth(1))
            .map_or(host, |(dot, _)| &host[dot + 1..])
            .into(),
    )
}

impl Events {
    pub fn new(traffic: Traffic, listens_late: bool) -> Self {
        Self {
            traffic,
            listens_late,
            ..Self::default()
        }
    }

    pub fn move_to(&mut self, user_context: &str) {
        self.user_context = user_context.into();
        (self.homes, self.windows) = Default::default();
        *self.traffic.journal() = Default::default();
    }

    pub fn watch(&mut self, window: &str) -> Watch {
        self.homes.insert(window.into(), window.into());
        Watch(
            self.windows
                .entry(window.into())
                .or_default()
                .state
                .subscribe(),
        )
    }

    pub fn contexts(&self) -> Vec<String> {
        self.homes.keys().cloned().collect()
    }

    pub fn asking_in(&self, window: &str) -> Option<String> {
        Some(self.windows.get(window)?.asking.clone()).filter(|it| !it.is_empty())
    }

    /// What the event starts that runs in a process or thread of its own.
    fn newcomer(&mut self, event: &str, context: &str, details: &Value) -> Option<&'static str> {
        match event {
            "script.realmCreated" => (details["type"].as_str()?.ends_with("-worker")
                && details["origin"].as_str()?.starts_with("http"))
            .then_some("a worker"),
            "browsingContext.contextCreated" => (self.windows.len() > 1).then_some("a pop-up"),
            "browsingContext.navigationStarted" | "browsingContext.navigationCommitted" => {
                let (home, site) = (self.homes.get(context)?, site_of(details["url"].as_str()?)?);
                let window = self.windows.get_mut(home)?;
                if home == context {
                    window.site.clone_from(&site);
                }
                (window.site != site).then_some("another site's frame")
            }
            _ => None,
        }
    }

    fn follow(&mut self, event: &str, context: &str, details: &Value) {
        let Some((home, window)) = self
            .homes
            .get(context)
            .and_then(|home| Some((home, self.windows.get_mut(home)?)))
        else {
            return;
        };
        let Window {
            state,
            navigation,
            asking,
            ..
        } = window;
        let is_current = home == context && details["navigation"] == *navigation;
        state.send_modify(|state| match event.rsplit('.').next().unwrap_or_default() {
            "userPromptOpened" if details["handler"].as_str().is_none_or(|it| it == "ignore") => {
                (state.dialog, *asking) = (Some(text(&details["message"])), context.into())
            }
            "userPromptClosed" => (state.dialog, *asking) = Default::default(),
            "contextDestroyed" if home == context => state.ended = Some(window_closed()),
            "navigationStarted" if home == context => {
                (state.loading, *navigation) = (true, details["navigation"].clone());
                state.navigations += 1;
            }
            "fragmentNavigated" | "historyUpdated" if home == context => {
                state.navigations += 1;
                state.loading &= !is_current;
            }
            // From here on the new page itself tells whether it is ready.
            "domContentLoaded" | "load" | "navigationFailed" | "navigationAborted"
            | "fetchError"
                if is_current =>
            {
                state.loading = false
            }
            // Firefox tells nothing else of a page that it had kept in memory.
            "realmCreated"
                if home == context
                    && details["type"] == "window"
                    && details["origin"] != "null" =>
            {
                state.loading = false
            }
            // Chrome gives such a page another id.
            "navigationCommitted" | "downloadWillBegin" if home == context => state.loading = false,
            "responseCompleted"
                if is_current
                    && matches!(details["response"]["status"].as_u64(), Some(204 | 205)) =>
            {
                state.loading = false
            }
            _ => {}
        });
    }
}

impl Listener for Events {
    fn hear(&mut self, event: &str, _: Option<&str>, details: &Value) -> Vec<Order> {
        let context = details["context"]
            .as_str()
            .or(details["source"]["context"].as_str());
        if let ("browsingContext.contextCreated", Some(context)) = (event, context)
            && details["userContext"] == self.user_context.as_str()
        {
            match details["parent"]
                .as_str()
                .and_then(|it| self.homes.get(it))
                .cloned()
            {
                Some(home) => drop(self.homes.insert(context.into(), home)),
                None => drop(self.watch(context)),
            }
        }
        self.follow(event, context.unwrap_or_default(), details);
        let newcomer = self
            .newcomer(event, context.unwrap_or_default(), details)
            .filter(|_| self.listens_late);
        let (mut journal, request) = (self.traffic.journal(), &details["request"]);
        journal.unheard = journal.unheard.or(newcomer);
        // A shared worker is in no window.
        let is_new = context.is_none_or(|it| self.homes.contains_key(it))
            && network::note(&mut journal, event, details);
        vec![match event {
            _ if details["isBlocked"] != true => return Vec::new(),
            "network.beforeRequestSent" => {
                network::release(&journal, request, "network.continueRequest")
            }
            _ if is_new && details["redirectCount"] != 0 => {
                network::release(&journal, request, "network.continueResponse")
            }
            _ => Order::new(
                None,
                (
                    "network.continueResponse",
                    json!({"request": request["request"]}),
                ),
            ),
        }]
    }
}
