//! One open session, with the steps that have passed in it and the screen that was last shown.

use std::time::Duration;

use anyhow::{Result, anyhow};
use onelook::{Platform, Session, Snapshot};
use onelook_config::internal::TargetExt;
use onelook_steps::{StepSession, quote_argument};

use crate::draft::ScenarioDraft;
use crate::screen;

/// How often an idle session is used. Servers end one that stays silent: Appium does by default after 60 seconds.
pub(crate) const KEEP_ALIVE_INTERVAL: Duration = Duration::from_secs(45);

/// What the shell, the recorder and the MCP server work on.
pub(crate) struct LiveSession {
    pub step_session: StepSession,
    pub draft: ScenarioDraft,
    /// The screen that was last described, from which the next changes are told.
    last_shown: Option<Snapshot>,
    /// Whether the draft's only step is the visit to the base URL, which the user did not ask for.
    has_only_default_step: bool,
}

/// The step without a leading `Given`, `When`, `Then`, `And`, `But` or `*`, in any case.
pub(crate) fn without_keyword(written: &str) -> &str {
    let (first, rest) = written.trim().split_once(' ').unwrap_or_default();
    let is_keyword = ["given", "when", "then", "and", "but", "*"].contains(&&*first.to_lowercase());
    if is_keyword {
        rest.trim_start()
    } else {
        written.trim()
    }
}

impl LiveSession {
    pub fn new(mut step_session: StepSession, draft: ScenarioDraft) -> Self {
        step_session.set_variables(&draft.secret_variables);
        Self {
            step_session,
            draft,
            last_shown: None,
            has_only_default_step: false,
        }
    }

    pub fn session(&self) -> &Session {
        self.step_session.session()
    }

    pub fn has_user_steps(&self) -> bool {
        !self.has_only_default_step && !self.draft.steps.is_empty()
    }

    pub fn mask(&self, text: &str) -> String {
        self.session().target().secrets().mask(text)
    }

    /// Opens `url`, or else a browser's base URL, as the draft's first step. Describes what is showing.
    pub async fn open_start_page(&mut self, url: Option<&str>) -> Result<String, String> {
        let has_base_url =
            self.session().platform() == Platform::Web && self.session().target().has_base_url();
        let Some(start_url) = url.or(has_base_url.then_some("/")) else {
            return Ok(self.changes().await);
        };
        let step = format!("I open {}", quote_argument(start_url));
        self.step_session.run_step(&step).await?;
        self.draft.steps.push(step);
        self.has_only_default_step = url.is_none();
        Ok(self.changes().await)
    }

    /// Runs a step, and adds it to the draft if it passes. Gives the step with variables in place of its secrets, and
    /// why it failed if it did.
    pub async fn run_step(&mut self, written: &str) -> (String, Result<(), String>) {
        let step = without_keyword(written);
        let mut outcome = self.step_session.run_step(step).await;
        let step = self
            .step_session
            .replace_secrets(step, &mut self.draft.secret_variables);
        if outcome.is_ok() {
            // A first step that opens a URL replaces the visit to the base URL.
            if std::mem::take(&mut self.has_only_default_step) && step.starts_with("I open ") {
                self.draft.steps.clear();
            }
            self.draft.steps.push(step.clone());
            outcome = self
                .draft
                .autosave(self.step_session.session().target())
                .map_err(|error| format!("it passed, but {error:#}"));
        }
        (step, outcome)
    }

    /// What has changed since the screen was last shown.
    pub async fn changes(&mut self) -> String {
        let description = screen::read_settled(self.session())
            .await
            .map(|now| screen::changes(self.last_shown.replace(now.clone()).as_ref(), &now));
        self.mask(&description.unwrap_or_else(|cause| cause))
    }

    /// The settled screen, which then counts as shown.
    pub async fn screen(&mut self) -> Result<Snapshot> {
        let now = screen::read_settled(self.session())
            .await
            .map_err(|cause| anyhow!(self.mask(cause.trim_end())))?;
        Ok(self.last_shown.insert(now).clone())
    }

    /// The outline of the screen, or of what the locator `within` matches.
    pub async fn look(&mut self, within: Option<&str>) -> Result<String> {
        let screen = self.screen().await?;
        Ok(self.mask(&screen::outline(&screen, within)?))
    }

    /// Runs the hooks that end a scenario and a run. The session stays open in its cache.
    pub async fn close(&mut self) -> Result<()> {
        self.step_session
            .close()
            .await
            .map_err(|cause| anyhow!(cause))
    }

    /// Makes a harmless request, so that the server does not end the session.
    pub async fn keep_alive(&self) {
        // If the session has died, the next step reports that.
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
