//! The browsers, and where their programs are found.

use std::path::PathBuf;

use crate::config::Settings;
use crate::{Result, files, process};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Browser {
    Chrome,
    Edge,
    Firefox,
    Safari,
    WebKit,
}

impl Browser {
    pub fn of(settings: &Settings) -> Self {
        match settings.text("browser") {
            Some("edge") => Self::Edge,
            Some("firefox") => Self::Firefox,
            Some("safari") => Self::Safari,
            Some("webkit") => Self::WebKit,
            _ => Self::Chrome,
        }
    }

    /// Its `browserName`, and the capability that holds its options.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Chrome => ("chrome", "goog:chromeOptions"),
            Self::Edge => ("MicrosoftEdge", "ms:edgeOptions"),
            Self::Firefox => ("firefox", "moz:firefoxOptions"),
            Self::Safari => ("safari", ""),
            Self::WebKit => ("MiniBrowser", "webkitgtk:browserOptions"),
        }
    }

    pub fn driver_name(self) -> &'static str {
        match self {
            Self::Chrome => "chromedriver",
            Self::Edge => "msedgedriver",
            Self::Firefox => "geckodriver",
            Self::Safari => "safaridriver",
            Self::WebKit => "WebKitWebDriver",
        }
    }

    pub fn remedy(self) -> &'static str {
        match self {
            Self::Chrome => {
                "Install Chrome or Chromium with its driver (Debian: apt-get install chromium chromium-driver)"
            }
            Self::Edge => "Install Microsoft Edge and msedgedriver",
            Self::Firefox => "Install Firefox and its driver (cargo install geckodriver)",
            Self::Safari => "Safari needs macOS, and `safaridriver --enable` run once",
            Self::WebKit => "Install WebKitGTK's driver (Debian: apt-get install webkit2gtk-driver xvfb)",
        }
    }

    /// The browser's program. Without one, the driver looks in the usual places itself.
    pub fn program(self, settings: &Settings) -> Result<Option<PathBuf>> {
        let names: &[&str] = match self {
            Self::Chrome => {
                &["chromium", "google-chrome", "google-chrome-stable", "chromium-browser", "chrome"]
            }
            Self::Edge => &["microsoft-edge", "microsoft-edge-stable"],
            Self::Firefox => &["firefox-esr", "firefox"],
            Self::Safari | Self::WebKit => &[],
        };
        // A snap's launcher is no browser, and the snap's own driver knows where the real one is.
        let found = || {
            process::on_path(names)
                .filter(|_| !std::path::Path::new("/snap/bin").join(self.driver_name()).exists())
        };
        Ok(configured_program(settings, "browser_path")?.or_else(found))
    }

    pub fn driver(self, settings: &Settings) -> Result<Option<PathBuf>> {
        Ok(configured_program(settings, "driver_path")?.or_else(|| process::on_path(&[self.driver_name()])))
    }
}

/// The program that a key names: a path, or a bare name on PATH.
pub(crate) fn configured_program(settings: &Settings, key: &str) -> Result<Option<PathBuf>> {
    let (Some(written), Some(path)) = (settings.text(key), settings.path(key)) else { return Ok(None) };
    let found = Some(path.clone()).filter(|path| path.is_file()).or_else(|| process::on_path(&[written]));
    found.map(Some).ok_or_else(|| {
        settings.mistake(key, format!("`{key}` names {}, which does not exist", files::shown(&path)))
    })
}
