//! Turning a target into Appium capabilities, and finding the config's mistakes before a session starts.

use onelook_config::internal::{Settings, TargetExt, merge_json};
use serde_json::{Value, json};

use super::app_build::AppBuild;
use super::options::{self, is_local, keeps_data};
use super::os::MobileOs;
use crate::selenium::browser::Browser;
use crate::{Capabilities, Result, Target, selenium};

/// The standard capabilities ("Capabilities" in the WebDriver specification, and BiDi's `webSocketUrl`). Appium rejects
/// any other name that has no vendor prefix, so those get `appium:`.
const W3C_KEYS: &str = "platformName browserName browserVersion acceptInsecureCerts pageLoadStrategy proxy setWindowRect \
    timeouts strictFileInteractability unhandledPromptBehavior userAgent webSocketUrl";
/// The largest `snapshotMaxDepth` that the XCUITest driver documents. Beyond it, XCTest fails with a misleading error.
const IOS_MAX_DEPTH: u64 = 62;

/// The capabilities for New Session. The target's own `capabilities` override those derived from its other keys.
pub(super) fn of(target: &Target, os: &dyn MobileOs) -> Result<Capabilities> {
    let settings = target.settings();
    if let Some((key, owner)) = settings.foreign_key("appium") {
        return Err(settings.mistake(key, format!("`{key}` belongs to `backend: {owner}`")));
    }
    let mut all = match settings.text("platform") {
        Some("ios" | "android") => device(target, os)?,
        Some(desktop) => chromium(settings, desktop)?,
        None => {
            return Err(settings.mistake(
                "platform",
                format!(
                    "target `{}` needs `platform: ios` or `platform: android`",
                    target.name()
                ),
            ));
        }
    };
    // In seconds. Appium ends an idle session after 60 by default, and a pooled device can be idle for as long as
    // another device's scenario takes.
    all["appium:newCommandTimeout"] = 300.into();
    for (name, value) in settings.mapping("settings") {
        all[format!("appium:settings[{name}]")] = value;
    }
    let prefixed = target.capabilities().into_iter().map(|(key, value)| {
        let as_is = key.contains(':') || W3C_KEYS.split(' ').any(|standard| standard == key);
        (if as_is { key } else { format!("appium:{key}") }, value)
    });
    merge_json(&mut all, Value::Object(prefixed.collect()));
    if target.is_device() {
        add_launch_options(&mut all, target, os);
    }
    let mut all: Capabilities = serde_json::from_value(all).unwrap_or_default();
    all.retain(|_, value| !value.is_null());
    check(target, &all)?;
    Ok(all)
}

/// Merges `launch_args` and `launch_env` into the capability that carries them. A copy of that capability under
/// `appium:options` is removed, since it would win on the server.
fn add_launch_options(all: &mut Value, target: &Target, os: &dyn MobileOs) {
    let Some((name, value)) = os.launch_capability(target) else {
        return;
    };
    if let Some(group) = all.get_mut("appium:options").and_then(Value::as_object_mut) {
        group.retain(|key, _| key.trim_start_matches("appium:") != name);
    }
    all[format!("appium:{name}")] = value;
}

/// The capabilities for an iOS or Android device.
fn device(target: &Target, os: &dyn MobileOs) -> Result<Value> {
    let settings = target.settings();
    let desktop_only = ["emulate", "window", "viewport", "browser_path", "args"]
        .into_iter()
        .find(|key| settings.json(key).is_some());
    if let Some(key) = desktop_only {
        return Err(settings.mistake(
            key,
            format!("`{key}` is for desktop browsers, and has no effect on a device"),
        ));
    }
    let mut capabilities = json!({
        "platformName": os.constants().name,
        "appium:automationName": os.constants().automation,
        "appium:deviceName": settings.text("device"),
        "appium:platformVersion": settings.text("version"),
        "appium:udid": settings.text("udid"),
    });
    if let Some(key) = ["app", "app_id"]
        .into_iter()
        .find(|key| settings.text(key).is_some())
    {
        if settings.text("browser").is_some() {
            return Err(settings.mistake(
                key,
                format!("a target drives either a `browser` or an app, so leave out `{key}`"),
            ));
        }
        capabilities["appium:app"] = AppBuild::of(target).as_ref().map(AppBuild::name).into();
        capabilities["appium:forceAppLaunch"] = true.into();
    }
    // Without `noReset`, Appium clears the app's data as the session starts.
    capabilities["appium:noReset"] = keeps_data(target).into();
    merge_json(&mut capabilities, os.capabilities(target)?);
    for (name, value) in os.default_settings() {
        if options::setting(target, name).is_none() {
            capabilities[format!("appium:settings[{name}]")] = value;
        }
    }
    // A device cloud's devices are already booted, and it may reject capabilities that it does not know.
    for (name, seconds) in os
        .constants()
        .startup_timeouts
        .iter()
        .filter(|_| !crate::vendor::is_vendor(target))
    {
        capabilities[format!("appium:{name}")] = (seconds * 1000).into();
    }
    Ok(capabilities)
}

/// The capabilities for a desktop browser behind Appium's Chromium driver.
fn chromium(settings: &Settings, desktop: &str) -> Result<Value> {
    if settings.text("browser").is_none() || !Browser::of(settings).is_chromium {
        return Err(settings.mistake(
            "platform",
            format!(
                "`platform: {desktop}` is for Appium's Chromium driver, and needs `browser: chrome`"
            ),
        ));
    }
    let mut capabilities = Value::from(selenium::capabilities::of(settings, is_local(settings))?);
    merge_json(
        &mut capabilities,
        json!({"platformName": desktop, "appium:automationName": "Chromium"}),
    );
    if let Some(driver) = Browser::of(settings)
        .driver(settings)?
        .filter(|_| is_local(settings))
    {
        merge_json(
            &mut capabilities,
            json!({"appium:executable": driver.to_string_lossy(), "appium:autodownloadEnabled": false}),
        );
    }
    Ok(capabilities)
}

/// Rejects combinations that Appium would fail on obscurely, or would run on the wrong device.
fn check(target: &Target, all: &Capabilities) -> Result<()> {
    let settings = target.settings();
    let has = |key: &str| {
        all.contains_key(&format!("appium:{key}"))
            || all
                .get("appium:options")
                .is_some_and(|it| it.get(key).is_some())
    };
    let is_ios = settings.text("platform") == Some("ios");
    // A device cloud picks the phone by its name.
    let chosen_remotely = !is_local(settings)
        && all
            .keys()
            .any(|key| key.ends_with("deviceName") || key.ends_with(":options"));
    if target.is_device() && target.use_physical() && !has("udid") && !chosen_remotely {
        let lister = if is_ios {
            "xcrun xctrace list devices"
        } else {
            "adb devices"
        };
        return Err(settings.mistake(
            "udid",
            format!("a physical device needs its `udid`: `{lister}` lists them"),
        ));
    }
    if target.is_pooled()
        && target.is_device()
        && is_local(settings)
        && !has("udid")
        && !has("avd")
        && !(is_ios && has("deviceName"))
    {
        return Err(settings.mistake(
            "udid",
            "each device of a list needs a `udid`, an `avd` or, on iOS, a `device`",
        ));
    }
    if is_ios
        && all
            .get("appium:settings[snapshotMaxDepth]")
            .and_then(Value::as_u64)
            > Some(IOS_MAX_DEPTH)
    {
        return Err(settings.mistake(
            "settings",
            format!("on iOS, snapshotMaxDepth can be at most {IOS_MAX_DEPTH}"),
        ));
    }
    if !is_ios
        && options::capability(target, "fullReset") == Some(true.into())
        && !has("app")
        && target.is_device()
    {
        let cause = "`fullReset` installs the app anew, and so needs an `app`. To wipe its data, use `reset: data`";
        return Err(settings.mistake("capabilities", cause));
    }
    let needs_app = ["launch_args", "launch_env"]
        .into_iter()
        .find(|key| settings.json(key).is_some());
    if let Some(key) = needs_app.filter(|_| !["app", "bundleId", "appPackage"].into_iter().any(has))
    {
        return Err(settings.mistake(
            key,
            format!("`{key}` needs an `app_id` or an `app` to start"),
        ));
    }
    let incompatibility = AppBuild::of(target).and_then(|build| build.incompatibility(target));
    incompatibility.map_or(Ok(()), |cause| Err(settings.mistake("app", cause)))
}
