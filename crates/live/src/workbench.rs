//! One open session, with the steps that have passed in it and the screen that was last shown.

use std::time::Duration;

use anyhow::{Result, anyhow};
use onelook::{Platform, Session, Snapshot};
use onelook_cucumber::internal::{Desk, quoted};

use crate::notebook::Notebook;
use crate::screen;

/// Servers end a session that has been silent for a few minutes.
pub(crate) const HEARTBEAT: Duration = Duration::from_secs(45);

/// How an open session ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// As it should.
    Done,
    /// A step failed, or the browser died.
    Failed,
    /// By Ctrl-C or a signal.
    Interrupted,
}

pub(crate) struct Workbench {
    pub desk: Desk,
    pub notebook: Notebook,
    shown: Option<Snapshot>,
    /// Whether its only step is the visit to the base URL, which nobody asked for.
    is_untouched: bool,
}

pub(crate) fn without_keyword(written: &str) -> &str {
    let (first, rest) = written.trim().split_once(' ').unwrap_or_default();
    let is_keyword = ["given", "when", "then", "and", "but", "*"].contains(&&*first.to_lowercase());
    if is_keyword {
        rest.trim_start()
    } else {
        written.trim()
    }
}

impl Workbench {
    pub fn new(mut desk: Desk, notebook: Notebook) -> Self {
        desk.remember(&notebook.concealed);
        Self {
            desk,
            notebook,
            shown: None,
            is_untouched: false,
        }
    }

    pub fn session(&self) -> &Session {
        self.desk.session()
    }

    pub fn has_own_steps(&self) -> bool {
        !self.is_untouched && !self.notebook.steps.is_empty()
    }

    pub fn mask(&self, text: &str) -> String {
        self.session().target().secrets().mask(text)
    }

    /// Opens the address, or else a browser's base URL. Says what is showing.
    pub async fn begin(&mut self, url: Option<&str>) -> Result<String, String> {
        let has_home =
            self.session().platform() == Platform::Web && self.session().target().has_base_url();
        let Some(address) = url.or(has_home.then_some("/")) else {
            return Ok(self.changes().await);
        };
        let step = format!("I open {}", quoted(address));
        self.desk.perform(&step).await?;
        self.notebook.steps.push(step);
        self.is_untouched = url.is_none();
        Ok(self.changes().await)
    }

    /// Gives the step as it may be stored, and why it failed if it did.
    pub async fn perform(&mut self, written: &str) -> (String, Result<(), String>) {
        let step = without_keyword(written);
        let mut outcome = self.desk.perform(step).await;
        let step = self.desk.conceal(step, &mut self.notebook.concealed);
        if outcome.is_ok() {
            if std::mem::take(&mut self.is_untouched) && step.starts_with("I open ") {
                self.notebook.steps.clear();
            }
            self.notebook.steps.push(step.clone());
            outcome = self
                .notebook
                .keep_draft(self.desk.session().target())
                .map_err(|error| format!("it passed, but {error:#}"));
        }
        (step, outcome)
    }

    /// What has changed since the screen was last shown.
    pub async fn changes(&mut self) -> String {
        let told = screen::see(self.session())
            .await
            .map(|now| screen::changes(self.shown.replace(now.clone()).as_ref(), &now));
        self.mask(&told.unwrap_or_else(|cause| cause))
    }

    pub async fn screen(&mut self) -> Result<Snapshot> {
        let now = screen::see(self.session())
            .await
            .map_err(|cause| anyhow!(self.mask(cause.trim_end())))?;
        Ok(self.shown.insert(now).clone())
    }

    pub async fn look(&mut self, within: Option<&str>) -> Result<String> {
        let screen = self.screen().await?;
        Ok(self.mask(&screen::outline(&screen, within)?))
    }

    pub async fn keep_alive(&self) {
        // The next step tells if it has died.
        let _ = match self.session().platform() {
            Platform::Web => self
                .session()
                .raw("GET", "window/handles", None)
                .await
                .map(drop),
            _ => self.session().snapshot().await.map(drop),
        };
    }
}
