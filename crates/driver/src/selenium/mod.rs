//! The Selenium backend: a desktop browser behind a local driver, a Grid or a vendor.

mod autopsy;
pub(crate) mod browser;
pub(crate) mod capabilities;
pub(crate) mod downloads;
mod fetch;
mod installed;
mod local;
mod options;
pub(crate) mod reach;
mod shell;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use onelook_source::{NodeId, Platform, ServerStrategy, Snapshot};
use serde_json::{Value, json};
use url::Url;

use crate::process::Process;
use crate::profile::Profile;
use crate::serve::Site;
use crate::spare::Spare;
use crate::vendor::Ledger;
use crate::web::{Options, Page, Pointer, Reach};
use crate::wire::{self, Counter, Wire};
use crate::{Awaited, Foreground};
use crate::{
    Capabilities, Command, Driver, DriverFactory, Error, ErrorKind, Finding, Input, Outcome,
    Result, Target,
};
use browser::Browser;
use downloads::{Downloads, lack_of_downloads};
pub(crate) use local::diagnose as diagnose_local;

pub(crate) struct SeleniumFactory;

#[async_trait]
impl DriverFactory for SeleniumFactory {
    fn capabilities(&self, target: &Target) -> Result<Capabilities> {
        let settings = target.settings();
        if let Some((key, owner)) = settings.foreign_key("selenium") {
            return Err(settings.mistake(key, format!("`{key}` belongs to `backend: {owner}`")));
        }
        let (capabilities, reach) = reach::plan(target)?;
        capabilities::check_profile(target, &reach)?;
        Ok(capabilities)
    }

    async fn create(&self, target: &Target) -> Result<Box<dyn Driver>> {
        let (capabilities, settings) = (self.capabilities(target)?, target.settings());
        if let Some(server) = settings.url("server_url") {
            return launch(target, capabilities, (server, Vec::new())).await;
        }
        let with = async |driver: &Path| {
            launch(
                target,
                capabilities.clone(),
                local::start(driver, settings).await?,
            )
            .await
        };
        match with(&local::driver(settings).await?).await {
            // A browser updates itself, and leaves the driver on PATH behind.
            Err(error)
                if error.to_string().contains("only supports")
                    && settings.json("driver_path").is_none() =>
            {
                let fetched = fetch::driver(settings).await;
                with(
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
            Some(server) => vec![wire::diagnose(&server).await],
            None => local::diagnose(settings)
                .await
                .into_iter()
                .chain(shell::suggest(settings))
                .collect(),
        };
        let is_local = target.server_url().is_none() && options::is_headless(settings);
        if let Some(capabilities) = self.capabilities(target).ok().filter(|_| is_local) {
            let said = failed_start(&capabilities, Browser::of(settings)).await;
            findings.extend(
                said.map(|it| Finding::new("start", Err(format!("the browser ends at once{it}")))),
            );
        }
        let folder = Site::folder(settings)
            .map_err(|error| error.to_string())
            .transpose();
        findings.extend(
            folder.map(|folder| {
                Finding::new("site", folder.map(|folder| crate::files::shown(&folder)))
            }),
        );
        findings
    }
}

async fn failed_start(capabilities: &Capabilities, browser: &Browser) -> Option<String> {
    let options = capabilities
        .get(browser.options_key?)
        .filter(|_| browser.is_chromium);
    autopsy::of_chromium(options?).await
}

async fn launch(
    target: &Target,
    mut capabilities: Capabilities,
    (server, processes): (Url, Vec<Process>),
) -> Result<Box<dyn Driver>> {
    let settings = target.settings();
    let site = Site::start(settings).await?;
    // In the driver's own folder, they are removed even if this process is killed.
    let downloads = processes
        .first()
        .filter(|_| lack_of_downloads(target).is_none())
        .map(|driver| Downloads(driver.scratch().join("downloads")));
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
        onelook_config::merge(options, json!({"prefs": preferences(folder)}));
    }
    let launch = Launch {
        profile: Profile::of(target, site.origin())?,
        downloads,
        target: target.clone(),
        server,
        capabilities,
    };
    let session = match (launch.session().await, processes.first()) {
        (Err(error), Some(driver)) if error.to_string().starts_with("cannot start a session") => {
            let said = match browser.is_chromium {
                true => failed_start(&launch.capabilities, browser).await,
                false => Some(autopsy::explained(&driver.log())),
            };
            return Err(Error::start(format!("{error}{}", said.unwrap_or_default())));
        }
        (session, _) => session?,
    };
    Ok(Box::new(SeleniumDriver {
        session,
        launch: Arc::new(launch),
        spare: None,
        earlier_requests: 0,
        site,
        processes,
    }))
}

/// What it takes to start another session.
struct Launch {
    target: Target,
    server: Url,
    capabilities: Capabilities,
    profile: Profile,
    downloads: Option<Downloads>,
}

struct Session {
    page: Page,
    wire: Wire,
    ledger: Ledger,
    requests: Counter,
}

impl Launch {
    async fn session(&self) -> Result<Session> {
        let requests = Counter::default();
        let settings = self.target.settings();
        let connect = |capabilities| Wire::connect(&self.server, capabilities, requests.clone());
        let wire = match connect(self.capabilities.clone()).await {
            // Chromium now and then dies as it starts on a busy machine. That leaves no session, so asking again is safe.
            Err(death)
                if self.target.server_url().is_none() && death.to_string().contains("exited") =>
            {
                connect(self.capabilities.clone()).await?
            }
            Err(refusal) => {
                connect(reach::without_bidi(&self.capabilities, &refusal).ok_or(refusal)?).await?
            }
            Ok(wire) => wire,
        };
        let (is_remote, window) = (
            self.target.server_url().is_some(),
            options::window(settings),
        );
        if Browser::of(settings).is_sized_by_webdriver && settings.text("window").is_some() {
            wire.post(
                "window/rect",
                json!({"width": window.0, "height": window.1}),
            )
            .await?;
        }
        let reach = Reach {
            downloads: self.downloads.as_ref().map(|it| it.0.clone()),
            window,
            requests: requests.clone(),
            ..reach::plan(&self.target)?.1
        };
        let pointer = if settings.json("emulate").is_some() {
            Pointer::Touch
        } else {
            Pointer::Mouse
        };
        let options =
            Options::of(&self.target, pointer, is_remote).with_profile(self.profile.clone());
        let page = Page::open(wire.clone(), options, &reach).await?;
        Ok(Session {
            page,
            wire,
            ledger: Ledger::default(),
            requests,
        })
    }
}

/// The session comes first, so that it is dropped while its server still runs.
struct SeleniumDriver {
    session: Session,
    spare: Option<Spare<Session>>,
    /// Those of the sessions that have ended.
    earlier_requests: u64,
    launch: Arc<Launch>,
    site: Site,
    processes: Vec<Process>,
}

impl SeleniumDriver {
    async fn next_session(&mut self) -> Result<Session> {
        let session = match self.spare.take() {
            Some(spare) => spare.take(&Counter::default()).await?,
            None => self.launch.session().await?,
        };
        // A server's seats are not ours to take, and only Chromium's driver holds two sessions, unless they share a profile.
        let settings = self.launch.target.settings();
        let has_room = !self.processes.is_empty()
            && Browser::of(settings).is_chromium
            && !reach::excludes_a_second(&self.launch.capabilities, settings);
        if has_room && options::is_headless(settings) {
            let launch = self.launch.clone();
            self.spare = Some(Spare::start(|_| async move { launch.session().await }));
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

    fn troubles(&self, since: crate::traffic::Since) -> Vec<String> {
        self.session.page.troubles(since)
    }

    fn notice(&self) -> Option<String> {
        let cause = self.session.page.refusal.as_ref()?;
        Some(format!(
            "using plain WebDriver and not BiDi, since {cause}. `bidi: false` does so without this note"
        ))
    }

    fn note_check(&mut self) {
        self.session.page.note_check();
    }

    fn foreground(&self) -> Foreground {
        self.session.page.foreground()
    }

    async fn record_verdict(&mut self, scenario: &str, failure: Option<&str>) {
        self.session
            .ledger
            .record(&self.session.wire, &self.launch.target, scenario, failure)
            .await;
    }

    async fn reset(&mut self) -> Result<()> {
        let isolated = self.session.page.isolate().await;
        match isolated {
            // WebDriver can clear only the origin that is showing, so nothing less than a new session is clean.
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                self.session.wire.quit().await?;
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
        self.spare = None;
        if self.session.page.needs_no_farewell() {
            self.session.wire.abandon();
            self.processes.clear();
            return Ok(());
        }
        let ended = self.session.wire.quit().await;
        for process in self.processes.drain(..) {
            process.stop().await;
        }
        ended
    }
}
