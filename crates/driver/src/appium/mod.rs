//! The Appium backend: native iOS and Android apps, their web views, and mobile browsers.

mod aim;
mod alert;
mod android;
mod app;
mod build;
mod capabilities;
mod crash;
mod device;
mod doctor;
mod driver;
mod find;
mod input;
mod ios;
mod launch;
mod meaning;
mod native;
mod options;
mod overlays;
mod remote;
mod rest;
mod scroll;
mod server;
mod system;
mod watch;

use async_trait::async_trait;

use crate::serve::Site;
use crate::vendor::Ledger;
use crate::wire::Counter;
use crate::{Capabilities, Driver, DriverFactory, Error, Finding, Result, Target};
use build::Build;
use driver::AppiumDriver;
use launch::{Launch, system_of};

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
