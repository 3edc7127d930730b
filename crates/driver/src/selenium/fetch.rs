//! Downloads a browser's driver, through thirtyfour's manager and into its cache.

use std::path::PathBuf;

use onelook_config::internal::Settings;
use onelook_config::internal::variables::{from_environment, is_offline};
use onelook_source::internal::text::tidy;
use thirtyfour::manager::{BrowserKind, Status, WebDriverManager};
use tokio::sync::Mutex;
use url::Url;

use super::browser::Browser;
use super::{capabilities, headless_shell};

/// Lets one manager run at a time. It blocks on a file lock, so two on one thread would deadlock.
static MANAGER_LOCK: Mutex<()> = Mutex::const_new(());

/// Why the browser's driver cannot be downloaded, if it cannot.
pub(super) fn why_unavailable(browser: &Browser) -> Option<&'static str> {
    match browser.is_driver_downloadable {
        true => is_offline().then_some("ONELOOK_OFFLINE forbids a download"),
        false => Some("it cannot be downloaded"),
    }
}

/// Gives the path of the driver as soon as the manager has it. onelook starts the driver itself, so that it gets a
/// process group and our HTTP client.
async fn ask_manager(settings: &Settings, cache_only: bool) -> Result<PathBuf, String> {
    let (sender, mut fetched) = tokio::sync::mpsc::unbounded_channel();
    let mut manager = WebDriverManager::builder()
        .offline_mode(cache_only)
        .on_status(move |status| {
            if let Status::DriverCacheHit { path, .. }
            | Status::DriverArchiveExtracted { path, .. } = status
            {
                let _ = sender.send(path.clone());
            }
        });
    // The manager starts whatever it has fetched. With `--version`, that exits at once.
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
        headless_shell::choose(settings),
        capabilities.get_mut("goog:chromeOptions"),
    ) {
        headless_shell::apply(&shell, options);
    }
    let manager = manager.build();
    let failure = tokio::select! {
        biased;
        Some(path) = fetched.recv() => return Ok(path),
        launched = manager.launch(capabilities) => launched.err(),
    };
    let cause = failure
        .map(|error| tidy(&error.to_string()))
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

/// The driver that an earlier run has downloaded for this version of the browser.
pub(super) async fn cached(settings: &Settings) -> Option<PathBuf> {
    Browser::of(settings).is_driver_downloadable.then_some(())?;
    ask_manager(settings, true).await.ok()
}

/// The cached driver, or else a newly downloaded one.
pub(super) async fn driver(settings: &Settings) -> Result<PathBuf, String> {
    let _guard = MANAGER_LOCK.lock().await;
    match (
        cached(settings).await,
        why_unavailable(Browser::of(settings)),
    ) {
        (Some(driver), _) => Ok(driver),
        (None, Some(reason)) => Err(reason.into()),
        (None, None) => ask_manager(settings, false).await,
    }
}
