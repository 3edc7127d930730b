//! One Appium session as a driver: its native screen, or the page that it has switched to.

use async_trait::async_trait;
use onelook_source::{NodeId, Platform, ServerStrategy, Snapshot};
use serde_json::{Value, json};

use super::launch::Launch;
use super::native::Native;
use super::server;
use crate::process::Process;
use crate::serve::Site;
use crate::vendor::Ledger;
use crate::web::Page;
use crate::{Awaited, Command, Driver, Foreground, Input, Outcome, Result};

const NATIVE_CONTEXT: &str = "NATIVE_APP";

/// The session comes first, so that it is dropped while its server still runs.
pub(super) struct AppiumDriver {
    pub native: Native,
    /// The browser, or the web view that was switched to.
    pub page: Option<Page>,
    pub launch: Launch,
    pub site: Site,
    pub process: Option<Process>,
    pub ledger: Ledger,
}

impl AppiumDriver {
    fn is_browser(&self) -> bool {
        self.launch.target.platform() == Platform::Web
    }

    async fn enter_web_view(&mut self) -> Result<bool> {
        let contexts = self.native.remote.wire.get("contexts").await?;
        let views: Vec<&str> = contexts
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
            .filter(|name| *name != NATIVE_CONTEXT)
            .collect();
        // Android also lists the web views of other apps, and Chrome.
        let is_others = |name: &&str| {
            name.contains('.')
                && self.launch.target.platform() == Platform::Android
                && self
                    .native
                    .remote
                    .app_id()
                    .is_ok_and(|id| !name.contains(id))
        };
        let Some(name) = views
            .into_iter()
            .rfind(|name| !is_others(name) && *name != "WEBVIEW_chrome")
        else {
            return Ok(false);
        };
        self.native
            .remote
            .wire
            .post("context", json!({"name": name}))
            .await?;
        self.page
            .insert(self.launch.page(&self.native).await?)
            .expect_content();
        Ok(true)
    }

    async fn leave_web_view(&mut self) -> Result<()> {
        if self.page.take().is_some() {
            self.native
                .remote
                .wire
                .post("context", json!({"name": NATIVE_CONTEXT}))
                .await?;
        }
        Ok(())
    }
}

#[async_trait]
impl Driver for AppiumDriver {
    fn platform(&self) -> Platform {
        if self.page.is_some() {
            Platform::Web
        } else {
            self.launch.target.platform()
        }
    }

    fn requests(&self) -> u64 {
        self.launch.requests.get()
    }

    async fn snapshot(&mut self) -> Result<Snapshot> {
        match &mut self.page {
            Some(page) => page.snapshot().await,
            None => self.native.snapshot().await,
        }
    }

    async fn find(
        &mut self,
        strategy: ServerStrategy,
        value: &str,
    ) -> Result<(Snapshot, Vec<NodeId>)> {
        match &mut self.page {
            Some(page) => page.find(strategy, value).await,
            None => self.native.find(strategy, value).await,
        }
    }

    async fn perform(&mut self, input: Input<'_>) -> Result<Outcome> {
        match &mut self.page {
            Some(page) => {
                self.native.rest.note_action();
                page.perform(input).await
            }
            None => self.native.perform(input).await,
        }
    }

    async fn command(&mut self, command: Command<'_>) -> Result<Value> {
        let (is_device, is_browser) = (self.launch.target.is_device(), self.is_browser());
        let restarts = matches!(
            command,
            Command::LaunchApp | Command::CloseApp | Command::ResetApp
        );
        let is_hardware = matches!(
            command,
            Command::Background(_)
                | Command::Rotate(_)
                | Command::HideKeyboard
                | Command::SetLocation(..)
                | Command::GrantPermission(_)
                | Command::SetClipboard(_)
        );
        let result = match (command, &mut self.page) {
            (Command::Resolve(address), _) => self.site.resolve(address).map(Value::from),
            (Command::SwitchToWebView, _) if !is_browser => {
                self.enter_web_view().await.map(Value::from)
            }
            (Command::SwitchToNative, _) if !is_browser => {
                self.leave_web_view().await.map(Value::from)
            }
            _ if restarts && !is_browser => {
                self.leave_web_view().await?;
                self.native.command(command, &self.site).await
            }
            (_, Some(page)) if !(is_hardware && is_device) => {
                page.command(command, &self.site).await
            }
            _ => self.native.command(command, &self.site).await,
        };
        self.native.rest.note_action();
        result
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        self.native.remote.wire.screenshot().await
    }

    fn hint(&self) -> Option<String> {
        self.native.hint().filter(|_| self.page.is_none())
    }

    fn foreground(&self) -> Foreground {
        self.page
            .as_ref()
            .map_or_else(|| self.native.watch.foreground.clone(), Page::foreground)
    }

    async fn pending(&mut self, awaited: Awaited) -> Result<Vec<String>> {
        match &mut self.page {
            Some(page) => page.pending(awaited).await,
            None => Ok(Vec::new()),
        }
    }

    fn note_check(&mut self) {
        self.page.iter_mut().for_each(Page::note_check);
    }

    async fn record_verdict(&mut self, scenario: &str, failure: Option<&str>) {
        if let Some(process) = self.process.as_ref().filter(|_| failure.is_some()) {
            server::keep_log(process, &self.launch.target);
        }
        self.ledger
            .record(
                &self.native.remote.wire,
                &self.launch.target,
                scenario,
                failure,
            )
            .await;
    }

    async fn reset(&mut self) -> Result<()> {
        if self.is_browser() {
            self.native.quit().await?;
            self.ledger = Ledger::default();
            (self.native, self.page) = self.launch.session().await?;
            return Ok(());
        }
        self.leave_web_view().await?;
        self.native.start_afresh().await
    }

    async fn quit(&mut self) -> Result<()> {
        let ended = self.native.quit().await;
        if let Some(process) = self.process.take() {
            process.stop().await;
        }
        ended
    }
}
