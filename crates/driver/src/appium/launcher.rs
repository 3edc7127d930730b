//! Starting an Appium session, and opening the web page of a browser or a web view in it.

use onelook_config::internal::{ErrorExt, TargetExt};
use onelook_host::process;
use onelook_source::Platform;
use serde_json::json;
use url::Url;

use super::native::NativeScreen;
use super::os::MobileOs;
use super::{android, ios, options};
use crate::web::{self, Page, PointerMode};
use crate::webdriver::{RequestCounter, WebDriverSession};
use crate::{Capabilities, Error, Result, Target};

/// The target's operating system. A desktop browser gets iOS, which is harmless since it has no native screen.
pub(super) fn os_of(target: &Target) -> &'static dyn MobileOs {
    if target.settings().text("platform") == Some("android") {
        &android::Android
    } else {
        &ios::Ios
    }
}

/// All that is needed to start a session. It is kept because a browser's reset starts a new one.
pub(super) struct SessionLauncher {
    pub target: Target,
    pub server: Url,
    pub capabilities: Capabilities,
    pub requests: RequestCounter,
}

impl SessionLauncher {
    /// Starts a session. The page is `Some` if the target is a browser.
    pub async fn start_session(&self) -> Result<(NativeScreen, Option<Page>)> {
        let mut capabilities = self.capabilities.clone();
        if !self.target.is_device() && options::is_local(self.target.settings()) {
            // As it starts, appium-chromedriver kills any chromedriver on the port that it is about to use, so parallel
            // sessions each need their own.
            capabilities
                .entry("appium:chromedriverPort")
                .or_insert(process::free_port()?.into());
        }
        let webdriver =
            WebDriverSession::connect(&self.server, capabilities, self.requests.clone()).await?;
        let mut native = NativeScreen::new(webdriver, &self.target, os_of(&self.target));
        if let Err(error) = native.prepare_build().await {
            let _ = native.session.webdriver.quit().await;
            return Err(Error::start(format!("cannot start the app: {error}")));
        }
        let page = if self.target.platform() == Platform::Web {
            Some(self.open_page(&native).await?)
        } else {
            None
        };
        Ok((native, page))
    }

    pub async fn open_page(&self, native: &NativeScreen) -> Result<Page> {
        let settings = self.target.settings();
        if settings.text("platform") == Some("ios") {
            // The XCUITest driver's script timeout (`asyncWaitMs`) is 0 until it is set.
            native
                .session
                .webdriver
                .post("timeouts", json!({"script": 30_000}))
                .await?;
        }
        let pointer = match (self.target.is_device(), settings.json("emulate")) {
            (true, _) => PointerMode::Elements,
            (false, Some(_)) => PointerMode::Touch,
            (false, None) => PointerMode::Mouse,
        };
        let options = web::PageOptions::of(&self.target, pointer, false);
        Page::open(
            native.session.webdriver.clone(),
            options,
            &web::ChannelOptions::default(),
        )
        .await
    }
}
