//! Fetches a browser's driver, through thirtyfour's manager and into its cache.

use std::path::PathBuf;

use onelook_config::Settings;
use thirtyfour::manager::{BrowserKind, Status, WebDriverManager};
use tokio::sync::Mutex;
use url::Url;

use super::browser::Browser;
use super::{capabilities, shell};
use crate::variables::{from_environment, is_offline};

/// The manager blocks on a file's lock, so two of them on one thread would wait for each other for good.
static TURN: Mutex<()> = Mutex::const_new(());

pub(super) fn obstacle(browser: &Browser) -> Option<&'static str> {
    match browser.is_driver_downloadable {
        true => is_offline().then_some("ONELOOK_OFFLINE forbids a download"),
        false => Some("it cannot be downloaded"),
    }
}

/// Starting the driver is left to us, so that it gets a process group and our HTTP client.
async fn ask_manager(settings: &Settings, only_the_cache: bool) -> Result<PathBuf, String> {
    let (sender, mut fetched) = tokio::sync::mpsc::unbounded_channel();
    let mut manager = WebDriverManager::builder()
        .offline_mode(only_the_cache)
        .on_status(move |status| {
            if let Status::DriverCacheHit { path, .. }
            | Status::DriverArchiveExtracted { path, .. } = status
            {
                let _ = sender.send(path.clone());
            }
        });
    // The manager starts whatever it has fetched. With this, that ends at once and leaves nothing.
    for browser in [BrowserKind::Chrome, BrowserKind::Edge, BrowserKind::Firefox] {
        manager = manager.driver_arg(browser, "--version");
    }
    if let Some(mirror) = from_environment("ONELOOK_DRIVER_MIRROR").filter(|it| !it.is_empty()) {
        let base = Url::parse(&format!("{}/", mirror.trim_end_matches('/')))
            .map_err(|_| "ONELOOK_DRIVER_MIRROR is no URL")?;
        manager = manager
            .chrome_metadata_mirror(base.clone())
            .geckodriver_downloads_mirror(base.clone())
            .edge_downloads_mirror(base);
    }
    let mut capabilities = capabilities::of(settings, true).map_err(|error| error.to_string())?;
    if let (Ok(Some(shell)), Some(options)) = (
        shell::choose(settings),
        capabilities.get_mut("goog:chromeOptions"),
    ) {
        shell::adopt(&shell, options);
    }
    let manager = manager.build();
    let failure = tokio::select! {
        biased;
        Some(path) = fetched.recv() => return Ok(path),
        launched = manager.launch(capabilities) => launched.err(),
    };
    let cause = failure
        .map(|error| onelook_source::text::tidy(&error.to_string()))
        .unwrap_or_default();
    // The rest is advice for the manager's own callers.
    let cause = cause
        .split("; try DriverVersion")
        .next()
        .unwrap_or_default();
    fetched
        .try_recv()
        .map_err(|_| format!("downloading it failed ({cause})"))
}

/// One that an earlier run has fetched for this version of the browser.
pub(super) async fn cached(settings: &Settings) -> Option<PathBuf> {
    Browser::of(settings).is_driver_downloadable.then_some(())?;
    ask_manager(settings, true).await.ok()
}

pub(super) async fn driver(settings: &Settings) -> Result<PathBuf, String> {
    let _turn = TURN.lock().await;
    match (cached(settings).await, obstacle(Browser::of(settings))) {
        (Some(driver), _) => Ok(driver),
        (None, Some(obstacle)) => Err(obstacle.into()),
        (None, None) => ask_manager(settings, false).await,
    }
}
