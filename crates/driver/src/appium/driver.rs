//! The [`Driver`] for an Appium session. It sends each call to the native screen or to the current web page.

use async_trait::async_trait;
use onelook_host::process::Process;
use onelook_host::site::Site;
use onelook_source::{NodeId, Platform, ServerStrategy, Snapshot};
use serde_json::{Value, json};

use super::launcher::SessionLauncher;
use super::native::NativeScreen;
use super::server;
use crate::ability::InternalAbilities;
use crate::vendor::VendorReporter;
use crate::web::Page;
use crate::{
    Awaited, Clock, Command, Console, DeviceInfo, Driver, Foreground, Input, Outcome, Result,
};

const NATIVE_CONTEXT: &str = "NATIVE_APP";

/// Fields drop in order, so `native` must come before `process`: the session has to end while its server still runs.
pub(super) struct AppiumDriver {
    pub native: NativeScreen,
    /// The mobile browser's page, or the web view that a step switched to. `None` on a native screen.
    pub page: Option<Page>,
    pub launcher: SessionLauncher,
    pub site: Site,
    /// The Appium server, if onelook started it.
    pub process: Option<Process>,
    pub vendor_reporter: VendorReporter,
}

impl AppiumDriver {
    fn is_browser(&self) -> bool {
        self.launcher.target.platform() == Platform::Web
    }

    /// The current page, for a call through one of the ability traits. Like a command, such a call counts as an
    /// action, so the native snapshot from before it is no longer trusted for a tap.
    fn page_for_ability(&mut self) -> Option<&mut Page> {
        self.native.stability.record_action();
        self.page.as_mut()
    }

    /// Switches to the last web view that the app lists. Returns `false` if it has none yet.
    async fn enter_web_view(&mut self) -> Result<bool> {
        let contexts = self.native.session.webdriver.get("contexts").await?;
        let views: Vec<&str> = contexts
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
            .filter(|name| *name != NATIVE_CONTEXT)
            .collect();
        // Android also lists Chrome and other apps' web views, such as `WEBVIEW_com.other.app`.
        let belongs_to_another_app = |name: &&str| {
            name.contains('.')
                && self.launcher.target.platform() == Platform::Android
                && self
                    .native
                    .session
                    .app_id()
                    .is_ok_and(|id| !name.contains(id))
        };
        let Some(name) = views
            .into_iter()
            .rfind(|name| !belongs_to_another_app(name) && *name != "WEBVIEW_chrome")
        else {
            return Ok(false);
        };
        self.native
            .session
            .webdriver
            .post("context", json!({"name": name}))
            .await?;
        self.page
            .insert(self.launcher.open_page(&self.native).await?)
            .expect_content();
        Ok(true)
    }

    async fn leave_web_view(&mut self) -> Result<()> {
        if self.page.take().is_some() {
            self.native
                .session
                .webdriver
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
            self.launcher.target.platform()
        }
    }

    fn requests(&self) -> u64 {
        self.launcher.requests.get()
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
                self.native.stability.record_action();
                page.perform(input).await
            }
            None => self.native.perform(input).await,
        }
    }

    async fn command(&mut self, command: Command<'_>) -> Result<Value> {
        if let Command::CallAbility(call) = command
            && call.run(self).await?
        {
            return Ok(Value::Null);
        }
        let (is_device, is_browser) = (self.launcher.target.is_device(), self.is_browser());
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
        self.native.stability.record_action();
        result
    }

    fn clock(&mut self) -> Option<&mut dyn Clock> {
        Some(self.page_for_ability()?)
    }

    fn console(&mut self) -> Option<&mut dyn Console> {
        Some(self.page_for_ability()?)
    }

    fn device_info(&mut self) -> Option<&mut dyn DeviceInfo> {
        match self.page_for_ability() {
            Some(_) => None,
            None => Some(&mut self.native),
        }
    }

    fn internal(&mut self) -> Option<&mut dyn InternalAbilities> {
        Some(self.page_for_ability()?)
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        self.native.session.webdriver.screenshot().await
    }

    fn hint(&self) -> Option<String> {
        self.native.hint().filter(|_| self.page.is_none())
    }

    fn foreground(&self) -> Foreground {
        self.page.as_ref().map_or_else(
            || self.native.app_state.foreground.clone(),
            Page::foreground,
        )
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
            server::save_log(process, &self.launcher.target);
        }
        self.vendor_reporter
            .record(
                &self.native.session.webdriver,
                &self.launcher.target,
                scenario,
                failure,
            )
            .await;
    }

    /// A browser gets a new session, since nothing else clears its state. An app is restarted in the same session.
    async fn reset(&mut self) -> Result<()> {
        if self.is_browser() {
            self.native.quit().await?;
            self.vendor_reporter = VendorReporter::default();
            (self.native, self.page) = self.launcher.start_session().await?;
            return Ok(());
        }
        self.leave_web_view().await?;
        self.native.reset_for_scenario().await
    }

    async fn quit(&mut self) -> Result<()> {
        let ended = self.native.quit().await;
        if let Some(process) = self.process.take() {
            process.stop().await;
        }
        ended
    }
}
