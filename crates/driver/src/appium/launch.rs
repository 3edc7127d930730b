//! Starting an Appium session.

use onelook_source::Platform;
use serde_json::json;
use url::Url;

use super::native::Native;
use super::system::System;
use super::{android, ios, options};
use crate::web::{self, Page, Pointer};
use crate::wire::{Counter, Wire};
use crate::{Capabilities, Error, Result, Target, process};

/// A desktop browser has no native screen, so either serves there.
pub(super) fn system_of(target: &Target) -> &'static dyn System {
    if target.settings().text("platform") == Some("android") {
        &android::Android
    } else {
        &ios::Ios
    }
}

/// What it takes to start another session.
pub(super) struct Launch {
    pub target: Target,
    pub server: Url,
    pub capabilities: Capabilities,
    pub requests: Counter,
}

impl Launch {
    pub async fn session(&self) -> Result<(Native, Option<Page>)> {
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

    pub async fn page(&self, native: &Native) -> Result<Page> {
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
        let options = web::Options::of(&self.target, pointer, false);
        Page::open(native.remote.wire.clone(), options, &web::Reach::default()).await
    }
}
