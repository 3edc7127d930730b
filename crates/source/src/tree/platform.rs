//! The platforms, and the dialects of page source that they write.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Where a user interface runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Platform {
    /// A browser, on any device.
    Web,
    /// A native iOS app.
    Ios,
    /// A native Android app.
    Android,
}

impl Platform {
    /// The spelling in config, page files and tags.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Web => "web",
            Self::Ios => "ios",
            Self::Android => "android",
        }
    }

    /// The platform of that name, in any case.
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Web, Self::Ios, Self::Android]
            .into_iter()
            .find(|known| name.eq_ignore_ascii_case(known.as_str()))
    }
}

impl fmt::Display for Platform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// The kind of page source that a snapshot was read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// A live page, with layout and live values.
    Web,
    /// Static markup, with neither.
    Html,
    /// XML from Appium's XCUITest driver or WebDriverAgent.
    XcuiTest,
    /// WebDriverAgent's JSON.
    WdaJson,
    /// Apple's retired UIAutomation, as JSON or XML.
    UiAutomation,
    /// XML from Appium's UiAutomator2 driver.
    UiAutomator2,
    /// XML from `adb shell uiautomator dump`.
    UiAutomatorDump,
    /// XML from Appium's Espresso driver.
    Espresso,
    /// XML from Appium's Mac2 driver.
    Mac2,
    /// XML from a Windows UI Automation driver.
    Windows,
    /// Any other XML.
    Xml,
}

impl Dialect {
    /// The platform that writes this dialect, if onelook has one for it.
    pub fn platform(self) -> Option<Platform> {
        match self {
            Self::Web | Self::Html => Some(Platform::Web),
            Self::XcuiTest | Self::WdaJson | Self::UiAutomation => Some(Platform::Ios),
            Self::UiAutomator2 | Self::UiAutomatorDump | Self::Espresso => Some(Platform::Android),
            Self::Mac2 | Self::Windows | Self::Xml => None,
        }
    }

    pub(crate) fn is_web(self) -> bool {
        matches!(self, Self::Web | Self::Html)
    }
}
