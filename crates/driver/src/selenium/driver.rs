//! A desktop browser as a [`Driver`]. Its page does most of the work, and this adds downloads, resets and shutdown.

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use onelook_config::internal::TargetExt;
use onelook_host::process::Process;
use onelook_host::site::Site;
use onelook_source::{NodeId, Platform, ServerStrategy, Snapshot};
use serde_json::{Value, json};

use super::browser::Browser;
use super::launch::{BrowserLaunch, BrowserSession};
use super::{options, plan};
use crate::ability::{Clock, Console, InternalAbilities};
use crate::prefetch::Prefetched;
use crate::traffic::DiagnosticsSince;
use crate::webdriver::RequestCounter;
use crate::{Awaited, Command, Driver, ErrorKind, Foreground, Input, Outcome, Result};

/// The session is the first field, so that it is dropped while its server still runs.
pub(super) struct SeleniumDriver {
    session: BrowserSession,
    prefetched: Option<Prefetched<BrowserSession>>,
    /// The round trips of the sessions that have ended.
    earlier_requests: u64,
    launch: Arc<BrowserLaunch>,
    site: Site,
    /// The local driver and its virtual display, if onelook has started them.
    processes: Vec<Process>,
}

impl SeleniumDriver {
    pub fn new(
        session: BrowserSession,
        launch: BrowserLaunch,
        site: Site,
        processes: Vec<Process>,
    ) -> Self {
        Self {
            session,
            prefetched: None,
            earlier_requests: 0,
            launch: Arc::new(launch),
            site,
            processes,
        }
    }

    /// Gives a new session, and starts to make the one after it where that is allowed.
    async fn next_session(&mut self) -> Result<BrowserSession> {
        let session = match self.prefetched.take() {
            Some(prefetched) => prefetched.take(&RequestCounter::default()).await?,
            None => self.launch.session().await?,
        };
        // A second session on a remote server would take someone else's slot. Of the local drivers, only Chromium's can
        // hold two.
        let settings = self.launch.target.settings();
        let allows_second = !self.processes.is_empty()
            && Browser::of(settings).is_chromium
            && !plan::forbids_second_session(&self.launch.capabilities, settings);
        if allows_second && options::is_headless(settings) {
            let launch = self.launch.clone();
            self.prefetched = Some(Prefetched::start(|_| async move { launch.session().await }));
        }
        Ok(session)
    }
}

#[async_trait]
impl Driver for SeleniumDriver {
    fn platform(&self) -> Platform {
        Platform::Web
    }

    fn requests(&self) -> u64 {
        self.earlier_requests + self.session.requests.get()
    }

    async fn snapshot(&mut self) -> Result<Snapshot> {
        self.session.page.snapshot().await
    }

    async fn find(
        &mut self,
        strategy: ServerStrategy,
        value: &str,
    ) -> Result<(Snapshot, Vec<NodeId>)> {
        self.session.page.find(strategy, value).await
    }

    async fn perform(&mut self, input: Input<'_>) -> Result<Outcome> {
        self.session.page.perform(input).await
    }

    async fn command(&mut self, command: Command<'_>) -> Result<Value> {
        if let Command::CallAbility(call) = command
            && call.run(self).await?
        {
            return Ok(Value::Null);
        }
        match (command, &self.launch.downloads) {
            (Command::CollectDownloads(folder), Some(downloads)) => {
                Ok(json!(downloads.collect(folder)?))
            }
            _ => self.session.page.command(command, &self.site).await,
        }
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        self.session.page.screenshot().await
    }

    async fn wait_for_change(&mut self, limit: Duration) {
        self.session.page.wait_for_change(limit).await;
    }

    async fn pending(&mut self, awaited: Awaited) -> Result<Vec<String>> {
        self.session.page.pending(awaited).await
    }

    fn diagnostics(&self, since: DiagnosticsSince) -> Vec<String> {
        self.session.page.diagnostics(since)
    }

    fn notice(&self) -> Option<String> {
        let cause = self.session.page.bidi_error()?;
        Some(format!(
            "using plain WebDriver and not BiDi, since {cause}. `bidi: false` does so without this note"
        ))
    }

    fn note_check(&mut self) {
        self.session.page.note_check();
    }

    fn clock(&mut self) -> Option<&mut dyn Clock> {
        Some(&mut self.session.page)
    }

    fn console(&mut self) -> Option<&mut dyn Console> {
        Some(&mut self.session.page)
    }

    fn internal(&mut self) -> Option<&mut dyn InternalAbilities> {
        Some(&mut self.session.page)
    }

    fn foreground(&self) -> Foreground {
        self.session.page.foreground()
    }

    async fn record_verdict(&mut self, scenario: &str, failure: Option<&str>) {
        self.session
            .reporter
            .record(
                &self.session.webdriver,
                &self.launch.target,
                scenario,
                failure,
            )
            .await;
    }

    async fn reset(&mut self) -> Result<()> {
        let isolated = self.session.page.isolate().await;
        match isolated {
            // WebDriver can clear only the origin that is showing, so nothing less than a new session is clean.
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                self.session.webdriver.quit().await?;
                let next = self.next_session().await?;
                self.earlier_requests += std::mem::replace(&mut self.session, next).requests.get();
            }
            isolated => isolated?,
        }
        self.launch
            .downloads
            .iter()
            .for_each(|it| it.clear(&self.launch.target));
        Ok(())
    }

    async fn quit(&mut self) -> Result<()> {
        self.launch
            .downloads
            .iter()
            .for_each(|it| it.clear(&self.launch.target));
        self.prefetched = None;
        if self.session.page.can_skip_quit() {
            self.session.webdriver.abandon();
            self.processes.clear();
            return Ok(());
        }
        let ended = self.session.webdriver.quit().await;
        for process in self.processes.drain(..) {
            process.stop().await;
        }
        ended
    }
}
