//! The Appium backend: native iOS and Android apps, their web views, and mobile browsers.
//!
//! From the ground up: `options`, `app_build` and `capabilities` read the config. `session` sends requests. `os` is the
//! trait for what differs between `ios` and `android`. `native` holds the state of a native screen, and `find`, `aim`,
//! `input`, `scroll`, `alert`, `app` and `commands` each add one group of methods to it. `driver` chooses between that
//! screen and a web page.
//!
//! Comments on the behaviour of Appium's drivers refer to the versions in `tools/appium/package.json`.

mod aim;
mod alert;
mod alert_buttons;
mod android;
mod app;
mod app_build;
mod capabilities;
mod commands;
mod crash;
mod doctor;
mod driver;
mod find;
mod foreground;
mod input;
mod ios;
mod launcher;
mod native;
mod options;
mod os;
mod overlays;
mod scroll;
mod server;
mod session;
mod stability;

use async_trait::async_trait;
use onelook_config::internal::TargetExt;
use onelook_host::site::Site;

use crate::vendor::VendorReporter;
use crate::webdriver::RequestCounter;
use crate::{Capabilities, Driver, DriverFactory, Error, Finding, Result, Target};
use app_build::AppBuild;
use driver::AppiumDriver;
use launcher::{SessionLauncher, os_of};

/// The factory for `backend: appium`. It starts a server of its own unless the target has a `server_url`.
pub(crate) struct AppiumFactory;

#[async_trait]
impl DriverFactory for AppiumFactory {
    fn capabilities(&self, target: &Target) -> Result<Capabilities> {
        capabilities::of(target, os_of(target))
    }

    async fn create(&self, target: &Target) -> Result<Box<dyn Driver>> {
        let (capabilities, settings) = (self.capabilities(target)?, target.settings());
        AppBuild::of(target).map_or(Ok(()), |build| build.check_exists(target))?;
        let site = Site::start(settings).await?;
        let (server, process) = match settings.url("server_url") {
            Some(server) => (server, None),
            None => server::start(target)
                .await
                .map(|(server, process)| (server, Some(process)))?,
        };
        let launcher = SessionLauncher {
            target: target.clone(),
            server,
            capabilities,
            requests: RequestCounter::default(),
        };
        match (launcher.start_session().await, process) {
            (Ok((native, page)), process) => Ok(Box::new(AppiumDriver {
                native,
                page,
                launcher,
                site,
                process,
                vendor_reporter: VendorReporter::default(),
            })),
            (Err(error), Some(process)) => {
                let log = server::save_log(&process, target);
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
