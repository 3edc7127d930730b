//! Applies BiDi events to each window's state and to the scenario's traffic log.

use std::collections::HashMap;

use serde_json::{Value, json};
use tokio::sync::watch;

use super::network;
use crate::traffic::Traffic;
use crate::web::channel::json::text;
use crate::web::channel::socket::{Listener, SocketCommand};
use crate::web::channel::state::{PageState, PageWatcher, window_closed};

/// The events and modules to subscribe to.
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
struct WindowState {
    state: watch::Sender<PageState>,
    /// The id of the navigation that is under way.
    navigation: Value,
    /// The frame whose dialog is open.
    dialog_frame: String,
    /// The site of its top document.
    site: String,
}

#[derive(Default)]
pub(super) struct BidiListener {
    traffic: Traffic,
    /// See `Quirks::misses_new_processes`.
    misses_new_processes: bool,
    user_context: String,
    /// Maps each of the scenario's browsing contexts to its top-level one.
    top_windows: HashMap<String, String>,
    windows: HashMap<String, WindowState>,
}

/// The last two labels of a host, such as `example.com`. This approximates the registrable domain by which browsers
/// separate processes (HTML, "Sites").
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

impl BidiListener {
    pub fn new(traffic: Traffic, misses_new_processes: bool) -> Self {
        Self {
            traffic,
            misses_new_processes,
            ..Self::default()
        }
    }

    /// Starts following another user context, with an empty traffic log.
    pub fn switch_context(&mut self, user_context: &str) {
        self.user_context = user_context.into();
        (self.top_windows, self.windows) = Default::default();
        *self.traffic.log() = Default::default();
    }

    pub fn watch(&mut self, window: &str) -> PageWatcher {
        self.top_windows.insert(window.into(), window.into());
        PageWatcher(
            self.windows
                .entry(window.into())
                .or_default()
                .state
                .subscribe(),
        )
    }

    pub fn contexts(&self) -> Vec<String> {
        self.top_windows.keys().cloned().collect()
    }

    pub fn dialog_frame_in(&self, window: &str) -> Option<String> {
        Some(self.windows.get(window)?.dialog_frame.clone()).filter(|it| !it.is_empty())
    }

    /// Names what the event starts, if that runs in a process or thread of its own.
    fn new_process(&mut self, event: &str, context: &str, details: &Value) -> Option<&'static str> {
        match event {
            "script.realmCreated" => (details["type"].as_str()?.ends_with("-worker")
                && details["origin"].as_str()?.starts_with("http"))
            .then_some("a worker"),
            "browsingContext.contextCreated" => (self.windows.len() > 1).then_some("a pop-up"),
            "browsingContext.navigationStarted" | "browsingContext.navigationCommitted" => {
                let (top, site) = (
                    self.top_windows.get(context)?,
                    site_of(details["url"].as_str()?)?,
                );
                let window = self.windows.get_mut(top)?;
                if top == context {
                    window.site.clone_from(&site);
                }
                (window.site != site).then_some("another site's frame")
            }
            _ => None,
        }
    }

    fn update_window(&mut self, event: &str, context: &str, details: &Value) {
        let Some((top, window)) = self
            .top_windows
            .get(context)
            .and_then(|top| Some((top, self.windows.get_mut(top)?)))
        else {
            return;
        };
        let WindowState {
            state,
            navigation,
            dialog_frame,
            ..
        } = window;
        let is_current = top == context && details["navigation"] == *navigation;
        state.send_modify(|state| match event.rsplit('.').next().unwrap_or_default() {
            "userPromptOpened" if details["handler"].as_str().is_none_or(|it| it == "ignore") => {
                (state.dialog, *dialog_frame) = (Some(text(&details["message"])), context.into())
            }
            "userPromptClosed" => (state.dialog, *dialog_frame) = Default::default(),
            "contextDestroyed" if top == context => state.ended = Some(window_closed()),
            "navigationStarted" if top == context => {
                (state.loading, *navigation) = (true, details["navigation"].clone());
                state.navigations += 1;
            }
            "fragmentNavigated" | "historyUpdated" if top == context => {
                state.navigations += 1;
                state.loading &= !is_current;
            }
            // From here on, the agent in the new page reports whether it is ready.
            "domContentLoaded" | "load" | "navigationFailed" | "navigationAborted"
            | "fetchError"
                if is_current =>
            {
                state.loading = false
            }
            // Firefox sends no other event for a page that it restores from the back/forward cache.
            "realmCreated"
                if top == context && details["type"] == "window" && details["origin"] != "null" =>
            {
                state.loading = false
            }
            // Chrome gives a restored page another navigation id. A download leaves the old page in place.
            "navigationCommitted" | "downloadWillBegin" if top == context => state.loading = false,
            // A 204 or 205 response ends a navigation without a new document (HTML, "Navigation").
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

impl Listener for BidiListener {
    fn on_event(&mut self, event: &str, _: Option<&str>, details: &Value) -> Vec<SocketCommand> {
        let context = details["context"]
            .as_str()
            .or(details["source"]["context"].as_str());
        if let ("browsingContext.contextCreated", Some(context)) = (event, context)
            && details["userContext"] == self.user_context.as_str()
        {
            match details["parent"]
                .as_str()
                .and_then(|it| self.top_windows.get(it))
                .cloned()
            {
                Some(top) => drop(self.top_windows.insert(context.into(), top)),
                None => drop(self.watch(context)),
            }
        }
        self.update_window(event, context.unwrap_or_default(), details);
        let new_process = self
            .new_process(event, context.unwrap_or_default(), details)
            .filter(|_| self.misses_new_processes);
        let (mut log, request) = (self.traffic.log(), &details["request"]);
        log.blind_spot = log.blind_spot.or(new_process);
        // An event with no context is from a shared worker, which is in no window.
        let is_new = context.is_none_or(|it| self.top_windows.contains_key(it))
            && network::record(&mut log, event, details);
        vec![match event {
            _ if details["isBlocked"] != true => return Vec::new(),
            "network.beforeRequestSent" => {
                network::apply_routes(&log, request, "network.continueRequest")
            }
            // This redirect was not paused as a request (`Quirks::misses_redirects`), so route its response.
            _ if is_new && details["redirectCount"] != 0 => {
                network::apply_routes(&log, request, "network.continueResponse")
            }
            _ => SocketCommand::new(
                None,
                (
                    "network.continueResponse",
                    json!({"request": request["request"]}),
                ),
            ),
        }]
    }
}
