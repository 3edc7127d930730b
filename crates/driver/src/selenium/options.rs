//! The options that each browser is started with.

use std::path::Path;

use onelook_config::internal::{Settings, yaml};
use onelook_host::http::is_loopback;
use onelook_host::process;
use serde_json::{Value, json};

use crate::Result;

/// These turn off first-run prompts, background traffic, the throttling of hidden pages and smooth scrolling.
const CHROMIUM_ARGUMENTS: [&str; 14] = [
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

const DISABLED_FEATURES: [&str; 14] = [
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
    // It would rebuild the renderer's frame at each navigation within a site, which is slower.
    "RenderDocument",
    // It drops input until a new page has painted.
    "PaintHolding",
];

pub(super) fn window_size(settings: &Settings) -> (u32, u32) {
    settings.size("window").unwrap_or((1280, 800))
}

pub(super) fn is_headless(settings: &Settings) -> bool {
    settings.flag("headless").unwrap_or(true)
}

pub(super) fn chromium(settings: &Settings) -> Result<Value> {
    let (width, height) = window_size(settings);
    let mut arguments: Vec<String> = is_headless(settings)
        .then(|| "--headless=new".into())
        .into_iter()
        .collect();
    // Chrome refuses to start as root with its sandbox. A server on loopback shares this machine.
    let is_local = settings
        .url("server_url")
        .is_none_or(|server| is_loopback(&server));
    arguments.extend((is_local && process::is_root()).then(|| "--no-sandbox".into()));
    arguments.push(format!("--window-size={width},{height}"));
    arguments.extend(CHROMIUM_ARGUMENTS.map(String::from));
    arguments.push(format!(
        "--disable-features={}",
        DISABLED_FEATURES.join(",")
    ));
    arguments.extend(languages(settings).map(|it| format!("--accept-lang={it}")));
    arguments.extend(
        color_scheme_number(settings)
            .map(|it| format!("--blink-settings=preferredColorScheme={it}")),
    );
    let preferences = json!({"credentials_enable_service": false, "profile.password_manager_leak_detection": false});
    let mut options = json!({"prefs": preferences});
    if let Some(emulation) = emulation(settings)? {
        options["mobileEmulation"] = emulation;
    }
    options["args"] = arguments.into();
    Ok(options)
}

pub(super) fn firefox(settings: &Settings) -> Result<Value> {
    let (width, height) = window_size(settings);
    let headless = is_headless(settings).then(|| "-headless".to_owned());
    let arguments: Vec<String> = headless
        .into_iter()
        .chain([format!("--width={width}"), format!("--height={height}")])
        .collect();
    let mut preferences = json!({
        "network.captive-portal-service.enabled": false,
        "network.connectivity-service.enabled": false,
        "services.settings.server": "data:,#remote-settings-dummy/v1",
        "dom.push.connection.enabled": false,
        // Each scenario has its own user context, and these would otherwise share a site's permissions.
        "permissions.isolateBy.userContext": true,
    });
    if let Some(languages) = languages(settings) {
        preferences["intl.accept_languages"] = languages.into();
        preferences["intl.regional_prefs.use_os_locales"] = true.into();
    }
    if let Some(scheme) = color_scheme_number(settings) {
        preferences["layout.css.prefers-color-scheme.content-override"] = scheme.into();
    }
    Ok(json!({"prefs": preferences, "args": arguments}))
}

/// The accepted languages for the `locale`: `de-DE` gives `de-DE,de`.
fn languages(settings: &Settings) -> Option<String> {
    let locale = settings.text("locale")?.replace('_', "-");
    Some(
        locale
            .split_once('-')
            .map_or(locale.clone(), |(language, _)| {
                format!("{locale},{language}")
            }),
    )
}

/// 0 for dark and 1 for light, in both Chromium and Firefox.
fn color_scheme_number(settings: &Settings) -> Option<u8> {
    settings
        .text("color_scheme")
        .map(|scheme| u8::from(scheme != "dark"))
}

pub(super) fn chromium_downloads(folder: &Path) -> Value {
    json!({"download.default_directory": folder, "download.prompt_for_download": false, "profile.default_content_setting_values.automatic_downloads": 1})
}

pub(super) fn firefox_downloads(folder: &Path) -> Value {
    json!({"browser.download.dir": folder, "browser.download.folderList": 2, "browser.download.useDownloadDir": true, "browser.download.alwaysOpenPanel": false})
}

pub(super) fn webkit(_: &Settings) -> Result<Value> {
    Ok(json!({"args": ["--automation"]}))
}

pub(super) fn safari(settings: &Settings) -> Result<Value> {
    match ["args", "browser_path"]
        .into_iter()
        .find(|key| settings.json(key).is_some())
    {
        Some(key) => Err(settings.mistake(key, format!("Safari takes no `{key}`"))),
        None => Ok(json!({})),
    }
}

/// chromedriver's `mobileEmulation` for `emulate`, which is a size, a mapping or a device's name.
fn emulation(settings: &Settings) -> Result<Option<Value>> {
    let metrics = |width: u64, height: u64, ratio: f64| json!({"deviceMetrics": {"width": width, "height": height, "pixelRatio": ratio, "touch": true, "mobile": true}});
    Ok(match (settings.json("emulate"), settings.size("emulate")) {
        (None, _) => None,
        (_, Some((width, height))) => Some(metrics(width.into(), height.into(), 2.0)),
        (Some(Value::Object(fields)), _) => {
            const KEYS: [&str; 4] = ["width", "height", "pixel_ratio", "user_agent"];
            if let Some(unknown) = fields.keys().find(|key| !KEYS.contains(&key.as_str())) {
                return Err(settings.mistake("emulate", yaml::unknown("key", unknown, &KEYS)));
            }
            let side = |key| fields.get(key).and_then(Value::as_u64);
            let size = side("width").zip(side("height"));
            let (width, height) = size.ok_or_else(|| {
                settings.mistake("emulate", "`emulate` needs a `width` and a `height`")
            })?;
            let mut emulation = metrics(
                width,
                height,
                fields
                    .get("pixel_ratio")
                    .and_then(Value::as_f64)
                    .unwrap_or(2.0),
            );
            if let Some(agent) = fields.get("user_agent") {
                emulation["userAgent"] = agent.clone();
            }
            Some(emulation)
        }
        (Some(name), _) => Some(json!({"deviceName": name})),
    })
}
