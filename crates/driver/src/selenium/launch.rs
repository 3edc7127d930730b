//! Starts the WebDriver sessions of one browser.

use onelook_config::internal::TargetExt;
use serde_json::json;
use url::Url;

use super::browser::Browser;
use super::downloads::Downloads;
use super::{options, plan};
use crate::context_options::ContextOptions;
use crate::vendor::VendorReporter;
use crate::web::{ChannelOptions, Page, PageOptions, PointerMode};
use crate::webdriver::{RequestCounter, WebDriverSession};
use crate::{Capabilities, Result, Target};

/// All that it takes to start a session. It is kept, since a browser without contexts needs one for each scenario.
pub(super) struct BrowserLaunch {
    pub target: Target,
    pub server: Url,
    pub capabilities: Capabilities,
    pub context_options: ContextOptions,
    pub downloads: Option<Downloads>,
}

/// A session that is ready for steps.
pub(super) struct BrowserSession {
    pub page: Page,
    pub webdriver: WebDriverSession,
    pub reporter: VendorReporter,
    pub requests: RequestCounter,
}

impl BrowserLaunch {
    pub async fn session(&self) -> Result<BrowserSession> {
        self.set_up(self.connect().await?).await
    }

    /// Asks the server for a new session, which starts the browser.
    pub async fn connect(&self) -> Result<(WebDriverSession, RequestCounter)> {
        let requests = RequestCounter::default();
        let connect =
            |capabilities| WebDriverSession::connect(&self.server, capabilities, requests.clone());
        let webdriver = match connect(self.capabilities.clone()).await {
            // Chromium sometimes exits as it starts on a busy machine. That leaves no session, so asking again is safe.
            Err(error)
                if self.target.server_url().is_none() && error.to_string().contains("exited") =>
            {
                connect(self.capabilities.clone()).await?
            }
            Err(refusal) => {
                connect(plan::without_bidi(&self.capabilities, &refusal).ok_or(refusal)?).await?
            }
            Ok(webdriver) => webdriver,
        };
        Ok((webdriver, requests))
    }

    /// Sizes a new session's window, and opens its channels.
    pub async fn set_up(
        &self,
        (webdriver, requests): (WebDriverSession, RequestCounter),
    ) -> Result<BrowserSession> {
        let settings = self.target.settings();
        let is_remote = self.target.server_url().is_some();
        let (width, height) = options::window_size(settings);
        if Browser::of(settings).is_sized_by_webdriver && settings.text("window").is_some() {
            webdriver
                .post("window/rect", json!({"width": width, "height": height}))
                .await?;
        }
        let channels = ChannelOptions {
            downloads: self.downloads.as_ref().map(|it| it.0.clone()),
            window_size: (width, height),
            requests: requests.clone(),
            ..plan::plan_session(&self.target)?.1
        };
        let pointer = if settings.json("emulate").is_some() {
            PointerMode::Touch
        } else {
            PointerMode::Mouse
        };
        let options = PageOptions::of(&self.target, pointer, is_remote)
            .with_context_options(self.context_options.clone());
        Ok(BrowserSession {
            page: Page::open(webdriver.clone(), options, &channels).await?,
            webdriver,
            reporter: VendorReporter::default(),
            requests,
        })
    }
}
