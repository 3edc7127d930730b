//! The capabilities that a browser's settings stand for.

use serde_json::{Value, json};

use super::browser::Browser;
use crate::config::Settings;
use crate::{Capabilities, Result, process};

const QUIET_CHROME: [&str; 14] = [
    "--no-first-run",
    "--no-default-browser-check",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-domain-reliability",
    "--disable-breakpad",
    "--disable-quic",
    "--no-pings",
    "--disable-search-engine-choice-screen",
    "--disable-dev-shm-usage",
    "--disable-background-timer-throttling",
    "--disable-renderer-backgrounding",
    "--disable-smooth-scrolling",
];

const UNWANTED_FEATURES: [&str; 13] = [
    // These reach out to the network.
    "Translate",
    "OptimizationHints",
    "MediaRouter",
    "AutofillServerCommunication",
    "NetworkTimeServiceQuerying",
    // Each new window would start processes for the browser's own interface, and a spare one.
    "WebUIOmniboxPopup",
    "WebUIOmniboxAimPopup",
    "WebUIOmniboxFullPopup",
    "WebUIReloadButton",
    "InitialWebUI",
    "PreloadTopChromeWebUI",
    "SpareRendererForSitePerProcess",
    // It drops input until a new page has painted.
    "PaintHolding",
];

pub(crate) fn window(settings: &Settings) -> (u32, u32) {
    settings.size("window").unwrap_or((1280, 800))
}

pub(super) fn is_headless(settings: &Settings) -> bool {
    settings.flag("headless").unwrap_or(true)
}

/// `local` says that we start the driver, so that this machine's programs are the ones to use.
pub(crate) fn of(settings: &Settings, local: bool) -> Result<Capabilities> {
    let browser = Browser::of(settings);
    let ((name, options_key), (width, height)) = (browser.names(), window(settings));
    let mut arguments: Vec<String> = Vec::new();
    let mut options = json!({});
    match browser {
        Browser::Chrome | Browser::Edge => {
            arguments.extend(is_headless(settings).then(|| "--headless=new".into()));
            // Chrome refuses to start as root with its sandbox. A server on loopback shares this machine.
            let here = settings.url("server_url").is_none_or(|server| crate::wire::is_loopback(&server));
            arguments.extend((here && process::is_root()).then(|| "--no-sandbox".into()));
            arguments.push(format!("--window-size={width},{height}"));
            arguments.extend(QUIET_CHROME.map(String::from));
            arguments.push(format!("--disable-features={}", UNWANTED_FEATURES.join(",")));
            options["prefs"] = json!({"credentials_enable_service": false, "profile.password_manager_leak_detection": false});
            if let Some(emulation) = emulation(settings)? {
                options["mobileEmulation"] = emulation;
            }
        }
        _ if settings.json("emulate").is_some() => {
            return Err(settings.mistake("emulate", "only chrome and edge can `emulate`"));
        }
        Browser::Firefox => {
            arguments.extend(is_headless(settings).then(|| "-headless".into()));
            arguments.extend([format!("--width={width}"), format!("--height={height}")]);
            options["prefs"] = json!({
                "network.captive-portal-service.enabled": false,
                "network.connectivity-service.enabled": false,
                "services.settings.server": "data:,#remote-settings-dummy/v1",
                "dom.push.connection.enabled": false,
            });
        }
        Browser::WebKit => arguments.push("--automation".into()),
        Browser::Safari => {
            if let Some(key) = ["args", "browser_path"].into_iter().find(|key| settings.json(key).is_some()) {
                return Err(settings.mistake(key, format!("Safari takes no `{key}`")));
            }
        }
    }
    arguments.extend(settings.list("args"));
    options["args"] = arguments.into();
    let program =
        if local { browser.program(settings).ok().flatten().or(settings.path("browser_path")) } else { None };
    if let Some(program) = program
        .map(|path| path.to_string_lossy().into_owned())
        .or(settings.text("browser_path").map(Into::into))
    {
        options["binary"] = program.into();
    }
    let mut capabilities = Capabilities::new();
    capabilities.insert("browserName".into(), name.into());
    // Left to itself, a driver closes a dialog at the next look at the page.
    capabilities.insert("unhandledPromptBehavior".into(), "ignore".into());
    if browser != Browser::Safari {
        capabilities.insert(options_key.into(), options);
    }
    Ok(capabilities)
}

fn emulation(settings: &Settings) -> Result<Option<Value>> {
    let metrics = |width: u64, height: u64, ratio: f64| json!({"deviceMetrics": {"width": width, "height": height, "pixelRatio": ratio, "touch": true, "mobile": true}});
    Ok(match (settings.json("emulate"), settings.size("emulate")) {
        (None, _) => None,
        (_, Some((width, height))) => Some(metrics(width.into(), height.into(), 2.0)),
        (Some(Value::Object(fields)), _) => {
            const KEYS: [&str; 4] = ["width", "height", "pixel_ratio", "user_agent"];
            if let Some(unknown) = fields.keys().find(|key| !KEYS.contains(&key.as_str())) {
                return Err(settings.mistake("emulate", crate::yaml::unknown("key", unknown, &KEYS)));
            }
            let side = |key| fields.get(key).and_then(Value::as_u64);
            let size = side("width").zip(side("height"));
            let (width, height) =
                size.ok_or_else(|| settings.mistake("emulate", "`emulate` needs a `width` and a `height`"))?;
            let mut emulation =
                metrics(width, height, fields.get("pixel_ratio").and_then(Value::as_f64).unwrap_or(2.0));
            if let Some(agent) = fields.get("user_agent") {
                emulation["userAgent"] = agent.clone();
            }
            Some(emulation)
        }
        (Some(name), _) => Some(json!({"deviceName": name})),
    })
}

/// Whether the session is Chromium's, and asks for nothing that a fresh browser context would lack.
pub(super) fn suit_contexts(capabilities: &Capabilities) -> bool {
    let options = ["goog:chromeOptions", "ms:edgeOptions"].iter().find_map(|key| capabilities.get(*key));
    options.is_some_and(|options| {
        let mut arguments = options["args"].as_array().into_iter().flatten().filter_map(Value::as_str);
        ["mobileEmulation", "extensions", "debuggerAddress"].iter().all(|key| options.get(key).is_none())
            && !arguments
                .any(|argument| argument.contains("user-data-dir") || argument.contains("load-extension"))
    })
}
