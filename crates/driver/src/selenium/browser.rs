//! The browsers, and where their programs are found.

use std::path::{Path, PathBuf};

use onelook_config::Settings;
use serde_json::Value;

use super::{installed, options};
use crate::{Result, files, process};

/// How one browser is started. Nothing else that starts one asks which it is.
pub(crate) struct Browser {
    /// Its `browserName`.
    pub name: &'static str,
    /// The capability that holds its options, and what goes there.
    pub options_key: Option<&'static str>,
    pub options: fn(&Settings) -> Result<Value>,
    /// The names of its program. Without one, the driver looks in the usual places itself.
    programs: &'static [&'static str],
    /// Where it lies on macOS and on Windows, below the folders for applications.
    places: &'static [&'static str],
    snap_driver: Option<&'static str>,
    /// The names of its headless shell.
    pub shells: &'static [&'static str],
    pub driver_name: &'static str,
    pub driver_arguments: &'static str,
    pub remedy: &'static str,
    pub is_driver_downloadable: bool,
    /// Its driver works only with the browser of the same major version.
    pub needs_matching_driver: bool,
    /// It can emulate a phone, and Appium has a driver for it on a desktop.
    pub is_chromium: bool,
    /// Its driver finds it, and neither tells its version.
    pub is_part_of_the_system: bool,
    /// It has no headless mode, so it gets a screen that nobody sees.
    pub needs_a_screen: bool,
    /// It takes no argument for its window's size.
    pub is_sized_by_webdriver: bool,
    /// What sends its downloads to a folder.
    pub download_preferences: Option<fn(&Path) -> Value>,
    /// It takes a locale, a time zone and a colour scheme.
    pub takes_a_profile: bool,
    /// It has enough of BiDi to be asked for that by default.
    pub speaks_bidi: bool,
    /// A machine lets only one session drive it at a time.
    pub has_one_seat: bool,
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
    places: &[
        "Google Chrome.app/Contents/MacOS/Google Chrome",
        "Chromium.app/Contents/MacOS/Chromium",
        "Google/Chrome/Application/chrome.exe",
    ],
    snap_driver: Some("chromium.chromedriver"),
    shells: &["chromium-headless-shell", "chrome-headless-shell"],
    driver_name: "chromedriver",
    driver_arguments: "--port={port}",
    remedy: "Install Chrome or Chromium with its driver (Debian: apt-get install chromium chromium-driver)",
    is_driver_downloadable: true,
    needs_matching_driver: true,
    is_chromium: true,
    is_part_of_the_system: false,
    needs_a_screen: false,
    is_sized_by_webdriver: false,
    download_preferences: Some(options::chromium_downloads),
    takes_a_profile: true,
    speaks_bidi: true,
    has_one_seat: false,
};
const EDGE: Browser = Browser {
    name: "MicrosoftEdge",
    options_key: Some("ms:edgeOptions"),
    programs: &["microsoft-edge", "microsoft-edge-stable"],
    places: &[
        "Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
        "Microsoft/Edge/Application/msedge.exe",
    ],
    snap_driver: None,
    shells: &[],
    driver_name: "msedgedriver",
    remedy: "Install Microsoft Edge and msedgedriver",
    ..CHROME
};
const FIREFOX: Browser = Browser {
    name: "firefox",
    options_key: Some("moz:firefoxOptions"),
    options: options::firefox,
    programs: &["firefox-esr", "firefox"],
    places: &[
        "Firefox.app/Contents/MacOS/firefox",
        "Mozilla Firefox/firefox.exe",
    ],
    snap_driver: Some("geckodriver"),
    shells: &[],
    driver_name: "geckodriver",
    driver_arguments: "--host=127.0.0.1 --port={port} --websocket-port=0",
    remedy: "Install Firefox and its driver (cargo install geckodriver)",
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
    places: &[],
    snap_driver: None,
    shells: &[],
    driver_name: "WebKitWebDriver",
    driver_arguments: "--host=127.0.0.1 --port={port}",
    remedy: "Install WebKitGTK's driver (Debian: apt-get install webkit2gtk-driver xvfb)",
    is_driver_downloadable: false,
    needs_matching_driver: false,
    is_chromium: false,
    is_part_of_the_system: true,
    needs_a_screen: true,
    is_sized_by_webdriver: true,
    download_preferences: None,
    takes_a_profile: false,
    speaks_bidi: false,
    has_one_seat: false,
};
const SAFARI: Browser = Browser {
    name: "safari",
    options_key: None,
    options: options::safari,
    driver_name: "safaridriver",
    driver_arguments: "--port {port}",
    remedy: "Safari needs macOS, and `safaridriver --enable` run once",
    is_part_of_the_system: false,
    needs_a_screen: false,
    has_one_seat: true,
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

    /// Gives nothing for a snap, whose launcher is no browser and whose own driver knows where the real one is.
    pub fn program(&self, settings: &Settings) -> Result<Option<PathBuf>> {
        let found = || {
            self.installed(settings)
                .filter(|it| !installed::is_snap(it))
        };
        Ok(configured_program(settings, "browser_path")?.or_else(found))
    }

    /// Of several, the one that fits the driver.
    pub fn installed(&self, settings: &Settings) -> Option<PathBuf> {
        let driver = configured_program(settings, "driver_path")
            .ok()
            .flatten()
            .or_else(|| process::on_path(&[self.driver_name]));
        installed::choose(
            self.programs,
            self.places,
            driver.filter(|_| self.needs_matching_driver),
        )
    }

    pub fn driver(&self, settings: &Settings) -> Result<Option<PathBuf>> {
        // No other driver can read a snap's files.
        let of_the_snap = || {
            let is_used = settings.json("browser_path").is_none()
                && self
                    .installed(settings)
                    .is_some_and(|it| installed::is_snap(&it));
            let beside = Path::new("/snap/bin").join(self.snap_driver?);
            Some(beside)
                .filter(|it| it.exists())
                .or_else(|| process::on_path(&[self.snap_driver?]))
                .filter(|_| is_used)
        };
        Ok(configured_program(settings, "driver_path")?
            .or_else(of_the_snap)
            .or_else(|| process::on_path(&[self.driver_name])))
    }
}

/// The program that a key names: a path, or a bare name on PATH.
pub(crate) fn configured_program(settings: &Settings, key: &str) -> Result<Option<PathBuf>> {
    let (Some(written), Some(path)) = (settings.text(key), settings.path(key)) else {
        return Ok(None);
    };
    let found = Some(path.clone())
        .filter(|path| path.is_file())
        .or_else(|| process::on_path(&[written]));
    found.map(Some).ok_or_else(|| {
        settings.mistake(
            key,
            format!(
                "`{key}` names {}, which does not exist",
                files::shown(&path)
            ),
        )
    })
}
