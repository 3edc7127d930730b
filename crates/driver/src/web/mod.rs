//! A web page, driven through plain WebDriver and, where the browser offers it, a DevTools socket.
//!
//! Selenium targets, mobile browsers and web views all use this. A script in the page (`js/`) captures the
//! tree and aims input. Both channels reach the same script, so either can serve any request.

mod agent;
mod arrival;
mod capture;
mod commands;
pub(crate) mod devtools;
mod engine;
mod input;

use std::time::Duration;

use onelook_source::{Snapshot, WebCapture};
use serde_json::{Value, json};

use crate::wire::Wire;
use crate::{Error, ErrorKind, Result};
use devtools::Tab;

/// How pointer input is sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pointer {
    Mouse,
    Touch,
    /// WebDriver's element commands. On a phone, actions aim at the screen and not at the page.
    Elements,
}

pub(crate) struct Page {
    wire: Wire,
    tab: Option<Tab>,
    pointer: Pointer,
    /// Whether files must be sent to the server before a page can read them.
    remote: bool,
    /// How long a step waits by default.
    timeout: Duration,
    /// Whether WebDriver is known to be at the top of the current window.
    at_top: bool,
    /// The window that WebDriver is in, where a tab may have moved on without it.
    webdriver_window: Option<String>,
    /// The windows visited so far, the current one last. Empty until there is a second.
    visited: Vec<String>,
    /// Whether an empty window is where the session was put, as opposed to a page that has yet to arrive.
    may_be_blank: bool,
    latest: Option<(String, WebCapture, Snapshot)>,
    captures: u64,
}

impl Page {
    pub fn new(wire: Wire, pointer: Pointer, remote: bool, timeout: Duration) -> Self {
        Self {
            wire,
            tab: None,
            pointer,
            remote,
            timeout,
            at_top: true,
            webdriver_window: None,
            visited: Vec::new(),
            may_be_blank: true,
            latest: None,
            captures: 0,
        }
    }

    /// Moves to a tab that DevTools made, and gives back the one before.
    pub fn adopt(&mut self, tab: Tab) -> Option<Tab> {
        self.visited.clear();
        (self.latest, self.may_be_blank) = (None, true);
        self.tab.replace(tab)
    }

    /// Notes that a page is due, so that a blank window is not taken for it.
    pub fn expect_content(&mut self) {
        (self.latest, self.may_be_blank) = (None, false);
    }

    /// WebDriver, at the top of the current window.
    async fn top(&mut self) -> Result<&Wire> {
        if let Some(tab) = self.tab.as_ref().filter(|tab| self.webdriver_window.as_deref() != Some(tab.id()))
        {
            self.wire.post("window", json!({"handle": tab.id()})).await?;
            self.webdriver_window = Some(tab.id().to_owned());
        } else if !self.at_top {
            self.wire.post("frame", json!({"id": null})).await?;
        }
        self.at_top = true;
        Ok(&self.wire)
    }

    pub async fn screenshot(&mut self) -> Result<Vec<u8>> {
        if self.is_webkit() {
            // WebKit gives the last frame that it drew. A page that runs no script can still be pictured.
            let _ = self.call(&[], json!(["drawn"])).await;
        }
        match &self.tab {
            Some(tab) => tab.screenshot().await,
            None => self.top().await?.screenshot().await,
        }
    }

    pub async fn wait_for_change(&mut self, limit: Duration) {
        // Over HTTP, asking the page to tell would cost as much as looking again.
        let told =
            self.tab.is_some() && self.call(&[], json!(["change", limit.as_millis() as u64])).await.is_ok();
        if !told {
            tokio::time::sleep(limit).await;
        }
    }
}

fn dialog_error(text: &Value) -> Error {
    let said = text.as_str().map(|text| format!(" that says {text:?}")).unwrap_or_default();
    Error::new(ErrorKind::Dialog, format!("an alert{said} blocks the page: accept or dismiss it first"))
}
