//! Every key of the config: where it may stand, what it takes, and what it means.

use super::definition::{ConfigKey, KeyLevel, ValueType};

pub(super) const FILE: &[KeyLevel] = &[KeyLevel::File];
const ANYWHERE: &[KeyLevel] = &[KeyLevel::File, KeyLevel::Target, KeyLevel::Device];
const TARGET: &[KeyLevel] = &[KeyLevel::Target];
const DEVICE: &[KeyLevel] = &[KeyLevel::Target, KeyLevel::Device];
const BROWSERS: &[&str] = &["chrome", "chromium", "firefox", "edge", "safari", "webkit"];
const PLATFORMS: &[&str] = &["ios", "android", "linux", "mac", "windows"];

const fn key(
    name: &'static str,
    value_type: ValueType,
    levels: &'static [KeyLevel],
    description: &'static str,
) -> ConfigKey {
    ConfigKey {
        name,
        value_type,
        levels,
        backend: None,
        description,
    }
}

const fn selenium(
    name: &'static str,
    value_type: ValueType,
    description: &'static str,
) -> ConfigKey {
    ConfigKey {
        name,
        value_type,
        levels: DEVICE,
        backend: Some("selenium"),
        description,
    }
}

const fn appium(name: &'static str, value_type: ValueType, description: &'static str) -> ConfigKey {
    ConfigKey {
        name,
        value_type,
        levels: DEVICE,
        backend: Some("appium"),
        description,
    }
}

pub(crate) fn find(name: &str) -> Option<&'static ConfigKey> {
    KEYS.iter().find(|key| key.name == name)
}

pub(super) fn keys_at(level: KeyLevel) -> impl Iterator<Item = &'static ConfigKey> {
    KEYS.iter().filter(move |key| key.levels.contains(&level))
}

const KEYS: &[ConfigKey] = &[
    key(
        "target",
        ValueType::Text,
        FILE,
        "Which target runs. Optional when there is only one.",
    ),
    key(
        "use_physical",
        ValueType::Flag,
        FILE,
        "Picks a target's `physical` devices rather than its `simulator`.",
    ),
    key(
        "settle",
        ValueType::Duration,
        ANYWHERE,
        "The longest that a check waits for a web page to finish what the last input set off. 0 turns that off.",
    ),
    key(
        "testid",
        ValueType::Text,
        ANYWHERE,
        "The attribute behind `testid=` on the web.",
    ),
    key(
        "timeout",
        ValueType::Duration,
        ANYWHERE,
        "Each step's deadline. Default: 10s.",
    ),
    key(
        "snapshot_max_age",
        ValueType::Duration,
        ANYWHERE,
        "How long a snapshot is reused. Default: 250ms.",
    ),
    key(
        "output",
        ValueType::Text,
        FILE,
        "The folder for screenshots and snapshots. Default: onelook-output.",
    ),
    key(
        "app_server",
        ValueType::Record(&[
            ("command", ValueType::Command),
            ("ready", ValueType::Url),
            ("timeout", ValueType::Duration),
        ]),
        &[KeyLevel::File, KeyLevel::Target],
        "The app's own server: the `command` that starts it, the address at which it is `ready`, and a `timeout`.",
    ),
    key(
        "logins",
        ValueType::Steps(&[]),
        FILE,
        "For each name in `I am signed in as`, the steps that sign in.",
    ),
    key(
        "hooks",
        ValueType::Steps(&[
            "before_run",
            "before_scenario",
            "after_scenario",
            "after_run",
        ]),
        FILE,
        "Steps to run around each scenario, and around the whole run.",
    ),
    key("targets", ValueType::Section, FILE, "The targets, by name."),
    key(
        "backend",
        ValueType::Text,
        TARGET,
        "selenium, appium, or a name registered from Rust.",
    ),
    key(
        "simulator",
        ValueType::Section,
        TARGET,
        "The simulated device, or a list of them.",
    ),
    key(
        "emulator",
        ValueType::Section,
        TARGET,
        "Another name for `simulator`.",
    ),
    key(
        "physical",
        ValueType::Section,
        TARGET,
        "The physical device, or a list of them.",
    ),
    key(
        "server_url",
        ValueType::Url,
        DEVICE,
        "A Grid, an Appium server or a vendor. Without it a local server is started.",
    ),
    key(
        "base_url",
        ValueType::Url,
        DEVICE,
        "What relative addresses are opened against.",
    ),
    key(
        "serve",
        ValueType::Text,
        DEVICE,
        "A folder to serve on loopback as the base URL.",
    ),
    key(
        "browser",
        ValueType::OneOf(BROWSERS),
        DEVICE,
        "The browser. On Appium it means mobile web.",
    ),
    key(
        "headless",
        ValueType::Flag,
        DEVICE,
        "Runs a desktop browser without a window. Default: true.",
    ),
    key(
        "window",
        ValueType::Size,
        DEVICE,
        "The window's size. Default: 1280x800.",
    ),
    key(
        "viewport",
        ValueType::Size,
        DEVICE,
        "The page's own size, the same in every desktop browser.",
    ),
    key(
        "emulate",
        ValueType::Emulation,
        DEVICE,
        "A phone for Chrome or Edge to emulate, by name or size.",
    ),
    key(
        "browser_path",
        ValueType::Text,
        DEVICE,
        "The browser's program. Default: found on PATH.",
    ),
    key(
        "driver_path",
        ValueType::Text,
        DEVICE,
        "The WebDriver program. Default: found on PATH, or downloaded.",
    ),
    key(
        "args",
        ValueType::List,
        DEVICE,
        "More command-line arguments for the browser.",
    ),
    key(
        "capabilities",
        ValueType::Mapping,
        DEVICE,
        "W3C capabilities, merged last.",
    ),
    selenium(
        "headers",
        ValueType::Texts,
        "Headers for each request to the base URL's origin.",
    ),
    selenium(
        "basic_auth",
        ValueType::Record(&[("user", ValueType::Text), ("password", ValueType::Text)]),
        "The `user` and `password` for the base URL's origin.",
    ),
    selenium(
        "locale",
        ValueType::Text,
        "The browser's language and formats, such as de-DE.",
    ),
    selenium(
        "timezone",
        ValueType::Text,
        "The browser's time zone, such as Europe/Berlin.",
    ),
    selenium(
        "color_scheme",
        ValueType::OneOf(&["light", "dark"]),
        "The colour scheme that the browser prefers.",
    ),
    selenium(
        "devtools",
        ValueType::Flag,
        "Uses a local Chrome's DevTools socket for speed. Default: true.",
    ),
    selenium(
        "headless_shell",
        ValueType::Flag,
        "Runs headless in Chrome's lighter shell. Default: where it is installed and can do all that the target asks.",
    ),
    selenium(
        "bidi",
        ValueType::Flag,
        "Uses WebDriver BiDi where DevTools is not used. Default: true in Chrome, Edge and Firefox.",
    ),
    ConfigKey {
        levels: TARGET,
        ..appium(
            "platform",
            ValueType::OneOf(PLATFORMS),
            "ios or android; a desktop for Appium's Chromium driver.",
        )
    },
    appium("app_id", ValueType::Text, "The bundle id or package name."),
    appium(
        "app",
        ValueType::Text,
        "The build to install: a path or a URL.",
    ),
    appium(
        "activity",
        ValueType::Text,
        "The Android activity to start.",
    ),
    appium(
        "launch_args",
        ValueType::List,
        "Arguments for the app at every start. On Android, those of its intent.",
    ),
    appium(
        "launch_env",
        ValueType::Texts,
        "Variables for the app at every start. On Android, string extras.",
    ),
    appium("device", ValueType::Text, "The device's name."),
    appium("version", ValueType::Text, "The version of iOS or Android."),
    appium("udid", ValueType::Text, "The device's id or serial."),
    appium("avd", ValueType::Text, "The Android emulator to boot."),
    appium(
        "team_id",
        ValueType::Text,
        "The Apple team that signs WebDriverAgent for a physical device.",
    ),
    appium(
        "reset",
        ValueType::OneOf(&["restart", "data"]),
        "What starts each scenario: a restart, or wiped app data too. Default: restart.",
    ),
    appium(
        "settings",
        ValueType::Mapping,
        "Appium settings, such as snapshotMaxDepth.",
    ),
    appium(
        "appium_path",
        ValueType::Text,
        "The Appium program. Default: found on PATH.",
    ),
];
