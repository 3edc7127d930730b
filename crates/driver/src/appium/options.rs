//! Reading Appium's options from a target, which may give each one under several keys.

use onelook_config::internal::{Settings, TargetExt};
use onelook_host::http;
use serde_json::Value;

use crate::{Result, Target};

/// Whether the server shares this machine's files and devices.
pub(super) fn is_local(settings: &Settings) -> bool {
    settings
        .url("server_url")
        .is_none_or(|server| http::is_loopback(&server))
}

/// A capability that the user set, with or without the `appium:` prefix. One under `appium:options` wins, as it does on
/// the server.
pub(super) fn capability(target: &Target, name: &str) -> Option<Value> {
    let (all, prefixed) = (target.capabilities(), format!("appium:{name}"));
    let groups = ["appium:options", "options"]
        .into_iter()
        .filter_map(|key| all.get(key)?.as_object());
    groups
        .chain([&all])
        .find_map(|group| group.get(&prefixed).or(group.get(name)))
        .cloned()
}

pub(super) fn capability_text(target: &Target, name: &str) -> Option<String> {
    capability(target, name)?.as_str().map(str::to_owned)
}

/// One of Appium's settings, from `settings:` or from the capabilities.
pub(super) fn setting(target: &Target, name: &str) -> Option<Value> {
    let in_group = || capability(target, "settings")?.get(name).cloned();
    capability(target, &format!("settings[{name}]"))
        .or_else(in_group)
        .or_else(|| target.settings().mapping("settings").remove(name))
}

/// Whether the app's data must survive the start of a session.
///
/// It must unless the config asks for a reset, or the device is certainly a simulator or an emulator. `use_physical:
/// false` does not prove that, since Appium takes any attached phone that fits. So an Android target with neither an
/// `avd` nor an `emulator-` serial keeps its data.
pub(super) fn keeps_data(target: &Target) -> bool {
    let settings = target.settings();
    let named =
        |key: &str| capability_text(target, key).or_else(|| settings.text(key).map(str::to_owned));
    let is_simulated = match (settings.text("platform"), named("udid")) {
        // A simulator's UDID is a UUID, and a phone's is not.
        (Some("ios"), Some(udid)) => udid.split('-').map(str::len).eq([8, 4, 4, 4, 12]),
        (Some("ios"), None) => true,
        (_, Some(serial)) => serial.starts_with("emulator-"),
        (_, None) => named("avd").is_some(),
    };
    // Appium refuses `noReset` beside `fullReset`.
    let asks_for_reset = settings.text("reset") == Some("data")
        || capability(target, "fullReset") == Some(true.into());
    (target.use_physical() || !is_simulated) && !asks_for_reset
}

/// The names and values of `launch_env`.
pub(super) fn launch_env(settings: &Settings) -> Vec<(String, String)> {
    let variables = settings.mapping("launch_env").into_iter();
    variables
        .map(|(name, value)| (name, value.as_str().unwrap_or_default().to_owned()))
        .collect()
}

/// Fails on the first of `keys` that is set, with a message such as "`avd` is for Android".
pub(super) fn reject_keys(settings: &Settings, keys: &[&str], reason: &str) -> Result<()> {
    keys.iter()
        .find(|key| settings.text(key).is_some())
        .map_or(Ok(()), |key| {
            Err(settings.mistake(key, format!("`{key}` {reason}")))
        })
}
