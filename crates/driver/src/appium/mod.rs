//! The Appium backend: native iOS and Android apps, their web views, and mobile browsers.

mod aim;
mod alert;
mod android;
mod app;
mod build;
mod capabilities;
mod device;
mod doctor;
mod find;
mod input;
mod ios;
mod meaning;
mod native;
mod options;
mod overlays;
mod remote;
mod scroll;
mod server;
mod system;
mod watch;

use async_trait::async_trait;
use onelook_source::{NodeId, Platform, ServerStrategy, Snapshot};
use serde_json::{Value, json};
use url::Url;

use crate::process::{self, Process};
use crate::serve::Site;
use crate::vendor::Ledger;
use crate::web::{self, Page, Pointer};
use crate::wire::{Counter, Wire};
use crate::{
    Capabilities, Command, Driver, DriverFactory, Error, Finding, Foreground, Input, Outcome,
    Result, Target,
};
use build::Build;
use native::Native;
use system::System;

const NATIVE_CONTEXT: &str = "NATIVE_APP";

pub(crate) struct AppiumFactory;

#[async_trait]
impl DriverFactory for AppiumFactory {
    fn capabilities(&self, target: &Target) -> Result<Capabilities> {
        capabilities::of(target, system_of(target))
    }

    async fn create(&self, target: &Target) -> Result<Box<dyn Driver>> {
        let (capabilities, settings) = (self.capabilities(target)?, target.settings());
        Build::of(target).map_or(Ok(()), |build| build.check_exists(target))?;
        let site = Site::start(settings).await?;
        let (server, process) = match settings.url("server_url") {
            Some(server) => (server, None),
            None => server::start(target)
                .await
                .map(|(server, process)| (server, Some(process)))?,
        };
        let launch = Launch {
            target: target.clone(),
            server,
            capabilities,
            requests: Counter::default(),
        };
        match (launch.session().await, process) {
            (Ok((native, page)), process) => Ok(Box::new(AppiumDriver {
                native,
                page,
                launch,
                site,
                process,
                ledger: Ledger::default(),
            })),
            (Err(error), Some(process)) => {
                let log = server::keep_log(&process, target);
                process.stop().await;
                Err(Error::new(error.kind(), format!("{error}\n  {log}")))
            }
            (Err(error), None) => Err(error),
        }
    }

    async fn diagnose(&self, target: &Target) -> Vec<Finding> {
        doctor::diagnose(target).await
    }
}

/// A desktop browser has no native screen, so either serves there.
fn system_of(target: &Target) -> &'static dyn System {
    if target.settings().text("platform") == Some("android") {
        &android::Android
    } else {
        &ios::Ios
    }
}

/// What it takes to start another session.
struct Launch {
    target: Target,
    server: Url,
    capabilities: Capabilities,
    requests: Counter,
}

impl Launch {
    async fn session(&self) -> Result<(Native, Option<Page>)> {
        let mut capabilities = self.capabilities.clone();
        if !self.target.is_device() && options::is_local(self.target.settings()) {
            // Appium's Chromium driver kills whatever chromedriver has the port that it is about to use.
            capabilities
                .entry("appium:chromedriverPort")
                .or_insert(process::free_port()?.into());
        }
        let wire = Wire::connect(&self.server, capabilities, self.requests.clone()).await?;
        let mut native = Native::new(wire, &self.target, system_of(&self.target));
        if let Err(error) = native.adopt_build().await {
            let _ = native.remote.wire.quit().await;
            return Err(Error::start(format!("cannot start the app: {error}")));
        }
        let page = if self.target.platform() == Platform::Web {
            Some(self.page(&native).await?)
        } else {
            None
        };
        Ok((native, page))
    }

    async fn page(&self, native: &Native) -> Result<Page> {
        let settings = self.target.settings();
        if settings.text("platform") == Some("ios") {
            // XCUITest gives an asynchronous script no time at all unless told otherwise.
            native
                .remote
                .wire
                .post("timeouts", json!({"script": 30_000}))
                .await?;
        }
        let pointer = match (self.target.is_device(), settings.json("emulate")) {
            (true, _) => Pointer::Elements,
            (false, Some(_)) => Pointer::Touch,
            (false, None) => Pointer::Mouse,
        };
        let options = web::Options {
            pointer,
            is_remote: false,
            timeout: self.target.timeout(),
        };
        Page::open(native.remote.wire.clone(), options, None).await
    }
}

/// The session comes first, so that it is dropped while its server still runs.
struct AppiumDriver {
    native: Native,
    /// The browser, or the web view that was switched to.
    page: Option<Page>,
    launch: Launch,
    site: Site,
    process: Option<Process>,
    ledger: Ledger,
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
            Some(page) => page.perform(input).await,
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
        match (command, &mut self.page) {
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
        }
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        self.native.remote.wire.screenshot().await
    }

    fn hint(&self) -> Option<String> {
        self.native.hint().filter(|_| self.page.is_none())
    }

    fn foreground(&self) -> Foreground {
        if self.page.is_some() {
            Foreground::App
        } else {
            self.native.watch.foreground.clone()
        }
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
