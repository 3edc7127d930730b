//! Every key of the config: where it may stand, what it takes, and what it means.

use super::{Key, Level, Takes};

pub(super) const FILE: &[Level] = &[Level::File];
const ANYWHERE: &[Level] = &[Level::File, Level::Target, Level::Device];
const TARGET: &[Level] = &[Level::Target];
const DEVICE: &[Level] = &[Level::Target, Level::Device];
const BROWSERS: &[&str] = &["chrome", "chromium", "firefox", "edge", "safari", "webkit"];
const PLATFORMS: &[&str] = &["ios", "android", "linux", "mac", "windows"];

const fn key(
    name: &'static str,
    takes: Takes,
    levels: &'static [Level],
    meaning: &'static str,
) -> Key {
    Key {
        name,
        takes,
        levels,
        backend: None,
        meaning,
    }
}

const fn selenium(name: &'static str, takes: Takes, meaning: &'static str) -> Key {
    Key {
        name,
        takes,
        levels: DEVICE,
        backend: Some("selenium"),
        meaning,
    }
}

const fn appium(name: &'static str, takes: Takes, meaning: &'static str) -> Key {
    Key {
        name,
        takes,
        levels: DEVICE,
        backend: Some("appium"),
        meaning,
    }
}

pub(super) const KEYS: &[Key] = &[
    key(
        "target",
        Takes::Text,
        FILE,
        "Which target runs. Optional when there is only one.",
    ),
    key(
        "use_physical",
        Takes::Flag,
        FILE,
        "Picks a target's `physical` devices rather than its `simulator`.",
    ),
    key(
        "settle",
        Takes::Time,
        ANYWHERE,
        "The longest that a check waits for a web page to finish what the last input set off. 0 turns that off.",
    ),
    key(
        "testid",
        Takes::Text,
        ANYWHERE,
        "The attribute behind `testid=` on the web.",
    ),
    key(
        "timeout",
        Takes::Time,
        ANYWHERE,
        "Each step's deadline. Default: 10s.",
    ),
    key(
        "snapshot_max_age",
        Takes::Time,
        ANYWHERE,
        "How long a snapshot is reused. Default: 250ms.",
    ),
    key(
        "output",
        Takes::Text,
        FILE,
        "The folder for screenshots and snapshots. Default: onelook-output.",
    ),
    key(
        "app_server",
        Takes::Record(&[
            ("command", Takes::Command),
            ("ready", Takes::Url),
            ("timeout", Takes::Time),
        ]),
        &[Level::File, Level::Target],
        "The app's own server: the `command` that starts it, the address at which it is `ready`, and a `timeout`.",
    ),
    key(
        "logins",
        Takes::Steps(&[]),
        FILE,
        "For each name in `I am signed in as`, the steps that sign in.",
    ),
    key(
        "hooks",
        Takes::Steps(&[
            "before_run",
            "before_scenario",
            "after_scenario",
            "after_run",
        ]),
        FILE,
        "Steps to run around each scenario, and around the whole run.",
    ),
    key("targets", Takes::Section, FILE, "The targets, by name."),
    key(
        "backend",
        Takes::Text,
        TARGET,
        "selenium, appium, or a name registered from Rust.",
    ),
    key(
        "simulator",
        Takes::Section,
        TARGET,
        "The simulated device, or a list of them.",
    ),
    key(
        "emulator",
        Takes::Section,
        TARGET,
        "Another name for `simulator`.",
    ),
    key(
        "physical",
        Takes::Section,
        TARGET,
        "The physical device, or a list of them.",
    ),
    key(
        "server_url",
        Takes::Url,
        DEVICE,
        "A Grid, an Appium server or a vendor. Without it a local server is started.",
    ),
    key(
        "base_url",
        Takes::Url,
        DEVICE,
        "What relative addresses are opened against.",
    ),
    key(
        "serve",
        Takes::Text,
        DEVICE,
        "A folder to serve on loopback as the base URL.",
    ),
    key(
        "browser",
        Takes::Word(BROWSERS),
        DEVICE,
        "The browser. On Appium it means mobile web.",
    ),
    key(
        "headless",
        Takes::Flag,
        DEVICE,
        "Runs a desktop browser without a window. Default: true.",
    ),
    key(
        "window",
        Takes::Size,
        DEVICE,
        "The window's size. Default: 1280x800.",
    ),
    key(
        "viewport",
        Takes::Size,
        DEVICE,
        "The page's own size, the same in every desktop browser.",
    ),
    key(
        "emulate",
        Takes::Emulation,
        DEVICE,
        "A phone for Chrome or Edge to emulate, by name or size.",
    ),
    key(
        "browser_path",
        Takes::Text,
        DEVICE,
        "The browser's program. Default: found on PATH.",
    ),
    key(
        "driver_path",
        Takes::Text,
        DEVICE,
        "The WebDriver program. Default: found on PATH, or downloaded.",
    ),
    key(
        "args",
        Takes::List,
        DEVICE,
        "More command-line arguments for the browser.",
    ),
    key(
        "capabilities",
        Takes::Mapping,
        DEVICE,
        "W3C capabilities, merged last.",
    ),
    selenium(
        "headers",
        Takes::Texts,
        "Headers for each request to the base URL's origin.",
    ),
    selenium(
        "basic_auth",
        Takes::Record(&[("user", Takes::Text), ("password", Takes::Text)]),
        "The `user` and `password` for the base URL's origin.",
    ),
    selenium(
        "locale",
        Takes::Text,
        "The browser's language and formats, such as de-DE.",
    ),
    selenium(
        "timezone",
        Takes::Text,
        "The browser's time zone, such as Europe/Berlin.",
    ),
    selenium(
        "color_scheme",
        Takes::Word(&["light", "dark"]),
        "The colour scheme that the browser prefers.",
    ),
    selenium(
        "devtools",
        Takes::Flag,
        "Uses a local Chrome's DevTools socket for speed. Default: true.",
    ),
    selenium(
        "headless_shell",
        Takes::Flag,
        "Runs headless in Chrome's lighter shell. Default: where it is installed and can do all that the target asks.",
    ),
    selenium(
        "bidi",
        Takes::Flag,
        "Uses WebDriver BiDi where DevTools is not used. Default: true in Chrome, Edge and Firefox.",
    ),
    Key {
        levels: TARGET,
        ..appium(
            "platform",
            Takes::Word(PLATFORMS),
            "ios or android; a desktop for Appium's Chromium driver.",
        )
    },
    appium("app_id", Takes::Text, "The bundle id or package name."),
    appium("app", Takes::Text, "The build to install: a path or a URL."),
    appium("activity", Takes::Text, "The Android activity to start."),
    appium(
        "launch_args",
        Takes::List,
        "Arguments for the app at every start. On Android, those of its intent.",
    ),
    appium(
        "launch_env",
        Takes::Texts,
        "Variables for the app at every start. On Android, string extras.",
    ),
    appium("device", Takes::Text, "The device's name."),
    appium("version", Takes::Text, "The version of iOS or Android."),
    appium("udid", Takes::Text, "The device's id or serial."),
    appium("avd", Takes::Text, "The Android emulator to boot."),
    appium(
        "team_id",
        Takes::Text,
        "The Apple team that signs WebDriverAgent for a physical device.",
    ),
    appium(
        "reset",
        Takes::Word(&["restart", "data"]),
        "What starts each scenario: a restart, or wiped app data too. Default: restart.",
    ),
    appium(
        "settings",
        Takes::Mapping,
        "Appium settings, such as snapshotMaxDepth.",
    ),
    appium(
        "appium_path",
        Takes::Text,
        "The Appium program. Default: found on PATH.",
    ),
];
