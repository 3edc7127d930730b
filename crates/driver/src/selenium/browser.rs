//! The browsers, and where their programs are found.

use std::path::{Path, PathBuf};

use onelook_config::internal::{Settings, files};
use onelook_host::process;
use serde_json::Value;

use super::{installed, options};
use crate::Result;

/// How one browser is found and started. Other code reads these fields, and never tests a browser's name.
pub(crate) struct Browser {
    /// Its `browserName`.
    pub name: &'static str,
    /// The capability that holds its options, and what goes there.
    pub options_key: Option<&'static str>,
    pub options: fn(&Settings) -> Result<Value>,
    /// The names of its program. Without one, the driver looks in the usual places itself.
    programs: &'static [&'static str],
    /// Where it is installed on macOS and Windows, below the folders for applications.
    install_paths: &'static [&'static str],
    /// The driver that comes with its snap package.
    snap_driver: Option<&'static str>,
    /// The names of its headless shell.
    pub headless_shells: &'static [&'static str],
    pub driver_name: &'static str,
    /// Separated by spaces, where `{port}` is the port to listen on.
    pub driver_arguments: &'static str,
    pub install_hint: &'static str,
    pub is_driver_downloadable: bool,
    /// Its driver works only with the browser of the same major version.
    pub needs_matching_driver: bool,
    /// It can emulate a phone, and Appium has a driver for it on a desktop.
    pub is_chromium: bool,
    /// Its driver finds it, and neither answers `--version`.
    pub is_system_component: bool,
    /// It has no headless mode, so it runs under Xvfb instead.
    pub needs_virtual_display: bool,
    /// It takes no argument for its window's size.
    pub is_sized_by_webdriver: bool,
    /// Gives the preferences that send its downloads to a folder.
    pub download_preferences: Option<fn(&Path) -> Value>,
    /// It can be given headers, a locale, a time zone and a colour scheme.
    pub supports_context_options: bool,
    /// Its BiDi is complete enough to be used by default.
    pub supports_bidi: bool,
    /// A machine lets only one session drive it at a time.
    pub allows_one_session: bool,
}

const CHROME: Browser = Browser {
    name: "chrome",
    options_key: Some("goog:chromeOptions"),
    options: options::chromium,
    programs: &[
        // Where a machine has both, as GitHub's have, Chromium may lack its sandbox.
        "google-chrome",
        "google-chrome-stable",
        "chromium",
        "chromium-browser",
        "chrome",
    ],
    install_paths: &[
        "Google Chrome.app/Contents/MacOS/Google Chrome",
        "Chromium.app/Contents/MacOS/Chromium",
        "Google/Chrome/Application/chrome.exe",
    ],
    snap_driver: Some("chromium.chromedriver"),
    headless_shells: &["chromium-headless-shell", "chrome-headless-shell"],
    driver_name: "chromedriver",
    driver_arguments: "--port={port}",
    install_hint: "Install Chrome or Chromium with its driver (Debian: apt-get install chromium chromium-driver)",
    is_driver_downloadable: true,
    needs_matching_driver: true,
    is_chromium: true,
    is_system_component: false,
    needs_virtual_display: false,
    is_sized_by_webdriver: false,
    download_preferences: Some(options::chromium_downloads),
    supports_context_options: true,
    supports_bidi: true,
    allows_one_session: false,
};
const EDGE: Browser = Browser {
    name: "MicrosoftEdge",
    options_key: Some("ms:edgeOptions"),
    programs: &["microsoft-edge", "microsoft-edge-stable"],
    install_paths: &[
        "Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
        "Microsoft/Edge/Application/msedge.exe",
    ],
    snap_driver: None,
    headless_shells: &[],
    driver_name: "msedgedriver",
    install_hint: "Install Microsoft Edge and msedgedriver",
    ..CHROME
};
const FIREFOX: Browser = Browser {
    name: "firefox",
    options_key: Some("moz:firefoxOptions"),
    options: options::firefox,
    programs: &["firefox-esr", "firefox"],
    install_paths: &[
        "Firefox.app/Contents/MacOS/firefox",
        "Mozilla Firefox/firefox.exe",
    ],
    snap_driver: Some("geckodriver"),
    headless_shells: &[],
    driver_name: "geckodriver",
    driver_arguments: "--host=127.0.0.1 --port={port} --websocket-port=0",
    install_hint: "Install Firefox and its driver (cargo install geckodriver)",
    needs_matching_driver: false,
    is_chromium: false,
    download_preferences: Some(options::firefox_downloads),
    ..CHROME
};
const WEBKIT: Browser = Browser {
    name: "MiniBrowser",
    options_key: Some("webkitgtk:browserOptions"),
    options: options::webkit,
    programs: &[],
    install_paths: &[],
    snap_driver: None,
    headless_shells: &[],
    driver_name: "WebKitWebDriver",
    driver_arguments: "--host=127.0.0.1 --port={port}",
    install_hint: "Install WebKitGTK's driver (Debian: apt-get install webkit2gtk-driver xvfb)",
    is_driver_downloadable: false,
    needs_matching_driver: false,
    is_chromium: false,
    is_system_component: true,
    needs_virtual_display: true,
    is_sized_by_webdriver: true,
    download_preferences: None,
    supports_context_options: false,
    supports_bidi: false,
    allows_one_session: false,
};
const SAFARI: Browser = Browser {
    name: "safari",
    options_key: None,
    options: options::safari,
    driver_name: "safaridriver",
    driver_arguments: "--port {port}",
    install_hint: "Safari needs macOS, and `safaridriver --enable` run once",
    is_system_component: false,
    needs_virtual_display: false,
    allows_one_session: true,
    ..WEBKIT
};

impl Browser {
    pub fn of(settings: &Settings) -> &'static Self {
        match settings.text("browser") {
            Some("edge") => &EDGE,
            Some("firefox") => &FIREFOX,
            Some("safari") => &SAFARI,
            Some("webkit") => &WEBKIT,
            _ => &CHROME,
        }
    }

    /// The program to name in the capabilities. It is `None` for a snap, whose launcher is not the browser and whose
    /// own driver knows where that is.
    pub fn program(&self, settings: &Settings) -> Result<Option<PathBuf>> {
        let found = || {
            self.installed(settings)
                .filter(|it| !installed::is_snap(it))
        };
        Ok(configured_program(settings, "browser_path")?.or_else(found))
    }

    /// The installed program. Of several, it is the one with the driver's version.
    pub fn installed(&self, settings: &Settings) -> Option<PathBuf> {
        let driver = configured_program(settings, "driver_path")
            .ok()
            .flatten()
            .or_else(|| process::find_on_path(&[self.driver_name]));
        installed::choose(
            self.programs,
            self.install_paths,
            driver.filter(|_| self.needs_matching_driver),
        )
    }

    /// The driver that `driver_path` names, that belongs to the snap in use, or that is on `PATH`.
    pub fn driver(&self, settings: &Settings) -> Result<Option<PathBuf>> {
        // No other driver can read a snap's files.
        let snap_driver = || {
            let is_used = settings.json("browser_path").is_none()
                && self
                    .installed(settings)
                    .is_some_and(|it| installed::is_snap(&it));
            let beside = Path::new("/snap/bin").join(self.snap_driver?);
            Some(beside)
                .filter(|it| it.exists())
                .or_else(|| process::find_on_path(&[self.snap_driver?]))
                .filter(|_| is_used)
        };
        Ok(configured_program(settings, "driver_path")?
            .or_else(snap_driver)
            .or_else(|| process::find_on_path(&[self.driver_name])))
    }
}

/// The program that a key names: a path, or a bare name on PATH.
pub(crate) fn configured_program(settings: &Settings, key: &str) -> Result<Option<PathBuf>> {
    let (Some(written), Some(path)) = (settings.text(key), settings.path(key)) else {
        return Ok(None);
    };
    let found = Some(path.clone())
        .filter(|path| path.is_file())
        .or_else(|| process::find_on_path(&[written]));
    found.map(Some).ok_or_else(|| {
        settings.mistake(
            key,
            format!(
                "`{key}` names {}, which does not exist",
                files::display_path(&path)
            ),
        )
    })
}
