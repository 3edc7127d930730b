//! Starts and checks Selenium targets.

use std::path::Path;

use async_trait::async_trait;
use onelook_config::internal::{ErrorExt, TargetExt, files, merge_json};
use onelook_host::process::Process;
use onelook_host::site::Site;
use serde_json::json;
use url::Url;

use super::browser::Browser;
use super::downloads::{Downloads, why_no_downloads};
use super::driver::SeleniumDriver;
use super::launch::BrowserLaunch;
use super::{capabilities, fetch, headless_shell, local, options, plan, startup_diagnosis};
use crate::context_options::ContextOptions;
use crate::{Capabilities, Driver, DriverFactory, Error, Finding, Result, Target, webdriver};

/// The factory of `backend: selenium`.
pub(crate) struct SeleniumFactory;

#[async_trait]
impl DriverFactory for SeleniumFactory {
    fn capabilities(&self, target: &Target) -> Result<Capabilities> {
        let settings = target.settings();
        if let Some((key, owner)) = settings.foreign_key("selenium") {
            return Err(settings.mistake(key, format!("`{key}` belongs to `backend: {owner}`")));
        }
        let (capabilities, channels) = plan::plan_session(target)?;
        capabilities::check_context_options(target, &channels)?;
        Ok(capabilities)
    }

    async fn create(&self, target: &Target) -> Result<Box<dyn Driver>> {
        let (capabilities, settings) = (self.capabilities(target)?, target.settings());
        if let Some(server) = settings.url("server_url") {
            return start_driver(target, capabilities, (server, Vec::new())).await;
        }
        let start_with = async |driver: &Path| {
            start_driver(
                target,
                capabilities.clone(),
                local::start(driver, settings).await?,
            )
            .await
        };
        match start_with(&local::driver(settings).await?).await {
            // chromedriver says this when the browser has updated itself, and the driver on PATH is too old.
            Err(error)
                if error.to_string().contains("only supports")
                    && settings.json("driver_path").is_none() =>
            {
                let fetched = fetch::driver(settings).await;
                start_with(
                    &fetched.map_err(|cause| {
                        Error::start(format!("{error}\n  another driver: {cause}"))
                    })?,
                )
                .await
            }
            started => started,
        }
    }

    async fn diagnose(&self, target: &Target) -> Vec<Finding> {
        let settings = target.settings();
        let mut findings = match settings.url("server_url") {
            Some(server) => vec![webdriver::diagnose(&server).await],
            None => local::diagnose(settings)
                .await
                .into_iter()
                .chain(headless_shell::suggest(settings))
                .collect(),
        };
        let is_local = target.server_url().is_none() && options::is_headless(settings);
        if let Some(capabilities) = self.capabilities(target).ok().filter(|_| is_local) {
            let diagnosis =
                startup_diagnosis::try_chromium(&capabilities, Browser::of(settings)).await;
            findings.extend(
                diagnosis
                    .map(|it| Finding::new("start", Err(format!("the browser ends at once{it}")))),
            );
        }
        let folder = Site::served_folder(settings)
            .map_err(|error| error.to_string())
            .transpose();
        findings.extend(
            folder.map(|folder| {
                Finding::new("site", folder.map(|folder| files::display_path(&folder)))
            }),
        );
        findings
    }
}

/// Starts the site and the first session. `processes` is empty for a server that onelook has not started.
async fn start_driver(
    target: &Target,
    mut capabilities: Capabilities,
    (server, processes): (Url, Vec<Process>),
) -> Result<Box<dyn Driver>> {
    let settings = target.settings();
    let site = Site::start(settings).await?;
    // In the driver's own folder, they are removed even if this process is killed.
    let downloads = processes
        .first()
        .filter(|_| why_no_downloads(target).is_none())
        .map(|driver| Downloads(driver.temp_dir().join("downloads")));
    let browser = Browser::of(settings);
    if let (Some(Downloads(folder)), Some(preferences), Some(options)) = (
        &downloads,
        browser.download_preferences,
        browser
            .options_key
            .and_then(|key| capabilities.get_mut(key)),
    ) {
        std::fs::create_dir_all(folder).map_err(|error| {
            Error::start(format!("cannot make a folder for downloads: {error}"))
        })?;
        merge_json(options, json!({"prefs": preferences(folder)}));
    }
    let launch = BrowserLaunch {
        context_options: ContextOptions::of(target, site.origin())?,
        downloads,
        target: target.clone(),
        server,
        capabilities,
    };
    let connection = match (launch.connect().await, processes.first()) {
        (Err(error), Some(driver)) => {
            let diagnosis = match browser.is_chromium {
                true => startup_diagnosis::try_chromium(&launch.capabilities, browser).await,
                false => Some(startup_diagnosis::explain_log(&driver.log())),
            };
            return Err(Error::start(format!(
                "{error}{}",
                diagnosis.unwrap_or_default()
            )));
        }
        (connection, _) => connection?,
    };
    let session = launch.set_up(connection).await?;
    Ok(Box::new(SeleniumDriver::new(
        session, launch, site, processes,
    )))
}
