//! What the config says about a device, wherever it says it.

use serde_json::Value;

use crate::{Result, Target, wire};
use onelook_config::Settings;

/// Whether the server shares this machine's files and devices.
pub(super) fn is_local(settings: &Settings) -> bool {
    settings
        .url("server_url")
        .is_none_or(|server| wire::is_loopback(&server))
}

/// One of Appium's capabilities as the user wrote it. `appium:options` beats the others, as it does on the server.
pub(super) fn written(target: &Target, name: &str) -> Option<Value> {
    let (all, prefixed) = (target.capabilities(), format!("appium:{name}"));
    let groups = ["appium:options", "options"]
        .into_iter()
        .filter_map(|key| all.get(key)?.as_object());
    groups
        .chain([&all])
        .find_map(|group| group.get(&prefixed).or(group.get(name)))
        .cloned()
}

pub(super) fn written_text(target: &Target, name: &str) -> Option<String> {
    written(target, name)?.as_str().map(str::to_owned)
}

/// One of Appium's settings, from `settings:` or from the capabilities.
pub(super) fn setting(target: &Target, name: &str) -> Option<Value> {
    let in_group = || written(target, "settings")?.get(name).cloned();
    written(target, &format!("settings[{name}]"))
        .or_else(in_group)
        .or_else(|| target.settings().mapping("settings").remove(name))
}

/// The switch alone cannot be trusted with someone's data: Appium takes any attached phone that fits.
pub(super) fn keeps_data(target: &Target) -> bool {
    let settings = target.settings();
    let named =
        |key: &str| written_text(target, key).or_else(|| settings.text(key).map(str::to_owned));
    let is_simulated = match (settings.text("platform"), named("udid")) {
        (Some("ios"), Some(udid)) => udid.split('-').map(str::len).eq([8, 4, 4, 4, 12]),
        (Some("ios"), None) => true,
        (_, Some(serial)) => serial.starts_with("emulator-"),
        (_, None) => named("avd").is_some(),
    };
    // Appium refuses `noReset` beside `fullReset`.
    let asks_for_a_wipe =
        settings.text("reset") == Some("data") || written(target, "fullReset") == Some(true.into());
    (target.use_physical() || !is_simulated) && !asks_for_a_wipe
}

/// The `launch_env`, by name.
pub(super) fn launch_env(settings: &Settings) -> Vec<(String, String)> {
    let variables = settings.mapping("launch_env").into_iter();
    variables
        .map(|(name, value)| (name, value.as_str().unwrap_or_default().to_owned()))
        .collect()
}

pub(super) fn refuse(settings: &Settings, keys: &[&str], reason: &str) -> Result<()> {
    keys.iter()
        .find(|key| settings.text(key).is_some())
        .map_or(Ok(()), |key| {
            Err(settings.mistake(key, format!("`{key}` {reason}")))
        })
}
