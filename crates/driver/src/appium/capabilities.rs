//! The capabilities that a device's settings stand for, and the mistakes that show before a session starts.

use std::path::Path;

use serde_json::{Value, json};

use crate::config::{Settings, merge};
use crate::selenium::browser::Browser;
use crate::{Capabilities, Result, Target, files, selenium, wire};

const W3C_KEYS: &str = "platformName browserName browserVersion acceptInsecureCerts pageLoadStrategy proxy setWindowRect \
    timeouts strictFileInteractability unhandledPromptBehavior userAgent webSocketUrl";
/// XCTest fails on a deeper snapshot, with a misleading error.
const DEEPEST_ON_IOS: u64 = 62;

/// Whether the server shares this machine's files and devices.
pub(super) fn is_local(settings: &Settings) -> bool {
    settings.url("server_url").is_none_or(|server| wire::is_loopback(&server))
}

pub(super) fn of(target: &Target) -> Result<Capabilities> {
    let settings = target.settings();
    if let Some((key, owner)) = settings.foreign_key("appium") {
        return Err(settings.mistake(key, format!("`{key}` belongs to `backend: {owner}`")));
    }
    let mut all = match settings.text("platform") {
        Some("ios") => ios(target)?,
        Some("android") => android(target)?,
        Some(desktop) => chromium(settings, desktop)?,
        None => {
            return Err(settings.mistake(
                "platform",
                format!("target `{}` needs `platform: ios` or `platform: android`", target.name()),
            ));
        }
    };
    // A device in a pool can sit idle for the length of another's scenario.
    all["appium:newCommandTimeout"] = 300.into();
    for (name, value) in settings.mapping("settings") {
        all[format!("appium:settings[{name}]")] = value;
    }
    let prefixed = target.capabilities().into_iter().map(|(key, value)| {
        let as_is = key.contains(':') || W3C_KEYS.split(' ').any(|standard| standard == key);
        (if as_is { key } else { format!("appium:{key}") }, value)
    });
    merge(&mut all, Value::Object(prefixed.collect()));
    let mut all: Capabilities = serde_json::from_value(all).unwrap_or_default();
    all.retain(|_, value| !value.is_null());
    check(target, &all)?;
    Ok(all)
}

fn device(target: &Target, platform: &str, automation: &str) -> Result<Value> {
    let settings = target.settings();
    let desktop_only =
        ["emulate", "window", "browser_path", "args"].into_iter().find(|key| settings.json(key).is_some());
    if let Some(key) = desktop_only {
        return Err(
            settings.mistake(key, format!("`{key}` is for desktop browsers, and has no effect on a device"))
        );
    }
    let mut capabilities = json!({
        "platformName": platform,
        "appium:automationName": automation,
        "appium:deviceName": settings.text("device"),
        "appium:platformVersion": settings.text("version"),
        "appium:udid": settings.text("udid"),
    });
    if let Some(key) = ["app", "app_id"].into_iter().find(|key| settings.text(key).is_some()) {
        if settings.text("browser").is_some() {
            return Err(settings.mistake(
                key,
                format!("a target drives either a `browser` or an app, so leave out `{key}`"),
            ));
        }
        capabilities["appium:app"] = app(settings).into();
        capabilities["appium:forceAppLaunch"] = true.into();
    }
    // Left to itself, Appium wipes the app's data as the session starts.
    capabilities["appium:noReset"] = keeps_data(target).into();
    Ok(capabilities)
}

/// The switch alone cannot be trusted with someone's data: Appium takes any attached phone that fits.
fn keeps_data(target: &Target) -> bool {
    let (settings, written) = (target.settings(), target.capabilities());
    let named = |key: &str| {
        let places = [written.get(&format!("appium:{key}")), written.get(key)];
        let nested = written.get("appium:options").and_then(|options| options.get(key));
        nested.into_iter().chain(places.into_iter().flatten()).find_map(Value::as_str).or(settings.text(key))
    };
    let is_simulated = match (settings.text("platform"), named("udid")) {
        (Some("ios"), Some(udid)) => udid.split('-').map(str::len).eq([8, 4, 4, 4, 12]),
        (Some("ios"), None) => true,
        (_, Some(serial)) => serial.starts_with("emulator-"),
        (_, None) => named("avd").is_some(),
    };
    (target.use_physical() || !is_simulated) && settings.text("reset") != Some("data")
}

fn ios(target: &Target) -> Result<Value> {
    let (settings, mut capabilities) = (target.settings(), device(target, "iOS", "XCUITest")?);
    refuse(settings, &["avd", "activity"], "is for Android")?;
    capabilities["appium:bundleId"] = settings.text("app_id").into();
    if let Some(browser) = settings.text("browser") {
        if browser != "safari" {
            return Err(settings.mistake("browser", "on iOS, only `safari` can be automated"));
        }
        capabilities["browserName"] = "Safari".into();
    }
    if let Some(team) = settings.text("team_id").filter(|_| target.use_physical()) {
        merge(
            &mut capabilities,
            json!({"appium:xcodeOrgId": team, "appium:xcodeSigningId": "Apple Development"}),
        );
    }
    if target.is_pooled() {
        let (offset, name) =
            (target.position(), format!("{}-{}", files::slug(target.device_name()), target.position() + 1));
        let parent = if is_local(settings) {
            target.output().join("derived-data")
        } else {
            "/tmp/onelook-derived-data".into()
        };
        let own = json!({"appium:wdaLocalPort": 8100 + offset, "appium:mjpegServerPort": 9100 + offset, "appium:derivedDataPath": parent.join(name).to_string_lossy()});
        merge(&mut capabilities, own);
    }
    Ok(capabilities)
}

fn android(target: &Target) -> Result<Value> {
    let (settings, mut capabilities) = (target.settings(), device(target, "Android", "UiAutomator2")?);
    refuse(settings, &["team_id"], "is for iOS")?;
    let own = json!({
        "appium:appPackage": settings.text("app_id"),
        "appium:appActivity": settings.text("activity"),
        "appium:avd": settings.text("avd").filter(|_| !target.use_physical()),
        // Otherwise a new build with the old version code is not installed.
        "appium:enforceAppInstall": (app(settings).is_some() && !keeps_data(target)).then_some(true),
        "appium:systemPort": target.is_pooled().then(|| 8200 + target.position()),
        "appium:chromedriverExecutable": settings.path("driver_path").map(|path| path.to_string_lossy().into_owned()),
    });
    merge(&mut capabilities, own);
    if settings.text("browser").is_some() {
        if Browser::of(settings) != Browser::Chrome {
            return Err(settings.mistake("browser", "on Android, only `chrome` can be automated"));
        }
        merge(&mut capabilities, json!({"browserName": "Chrome", "unhandledPromptBehavior": "ignore"}));
        if keeps_data(target) {
            // Chrome's driver clears the browser's profile, whatever `noReset` says.
            capabilities["goog:chromeOptions"] = json!({"androidKeepAppDataDir": true});
        }
    }
    Ok(capabilities)
}

/// A desktop browser behind Appium's Chromium driver.
fn chromium(settings: &Settings, desktop: &str) -> Result<Value> {
    if settings.text("browser").is_none() || !matches!(Browser::of(settings), Browser::Chrome | Browser::Edge)
    {
        return Err(settings.mistake(
            "platform",
            format!("`platform: {desktop}` is for Appium's Chromium driver, and needs `browser: chrome`"),
        ));
    }
    let mut capabilities = Value::from(selenium::capabilities::of(settings, is_local(settings))?);
    merge(&mut capabilities, json!({"platformName": desktop, "appium:automationName": "Chromium"}));
    if let Some(driver) = Browser::of(settings).driver(settings)?.filter(|_| is_local(settings)) {
        merge(
            &mut capabilities,
            json!({"appium:executable": driver.to_string_lossy(), "appium:autodownloadEnabled": false}),
        );
    }
    Ok(capabilities)
}

fn refuse(settings: &Settings, keys: &[&str], reason: &str) -> Result<()> {
    keys.iter()
        .find(|key| settings.text(key).is_some())
        .map_or(Ok(()), |key| Err(settings.mistake(key, format!("`{key}` {reason}"))))
}

/// A URL, or a vendor's reference such as `storage:filename=shop.apk`. One letter before a colon is a drive.
pub(super) fn is_reference(app: &str) -> bool {
    url::Url::parse(app).is_ok_and(|url| url.scheme().len() > 1)
}

pub(super) fn app(settings: &Settings) -> Option<String> {
    let (written, path) = (settings.text("app")?, settings.path("app")?);
    Some(if is_reference(written) { written.to_owned() } else { path.to_string_lossy().into_owned() })
}

pub(super) fn check_app_exists(settings: &Settings) -> Result<()> {
    match app(settings).filter(|app| is_local(settings) && !is_reference(app) && !Path::new(app).exists()) {
        Some(app) => Err(settings.mistake(
            "app",
            format!("`app` names {}, which does not exist: build it first", files::shown(Path::new(&app))),
        )),
        None => Ok(()),
    }
}

fn check(target: &Target, all: &Capabilities) -> Result<()> {
    let settings = target.settings();
    let has = |key: &str| {
        all.contains_key(&format!("appium:{key}"))
            || all.get("appium:options").is_some_and(|it| it.get(key).is_some())
    };
    let is_ios = settings.text("platform") == Some("ios");
    // A device cloud picks the phone by its name.
    let chosen_remotely =
        !is_local(settings) && all.keys().any(|key| key.ends_with("deviceName") || key.ends_with(":options"));
    if target.is_device() && target.use_physical() && !has("udid") && !chosen_remotely {
        let lister = if is_ios { "xcrun xctrace list devices" } else { "adb devices" };
        return Err(
            settings.mistake("udid", format!("a physical device needs its `udid`: `{lister}` lists them"))
        );
    }
    if target.is_pooled()
        && target.is_device()
        && is_local(settings)
        && !has("udid")
        && !has("avd")
        && !(is_ios && has("deviceName"))
    {
        return Err(
            settings.mistake("udid", "each device of a list needs a `udid`, an `avd` or, on iOS, a `device`")
        );
    }
    if is_ios && all.get("appium:settings[snapshotMaxDepth]").and_then(Value::as_u64) > Some(DEEPEST_ON_IOS) {
        return Err(
            settings.mistake("settings", format!("on iOS, snapshotMaxDepth can be at most {DEEPEST_ON_IOS}"))
        );
    }
    app(settings)
        .and_then(|app| wrong_build(&app, is_ios, target.use_physical()))
        .map_or(Ok(()), |cause| Err(settings.mistake("app", cause)))
}

fn wrong_build(app: &str, is_ios: bool, physical: bool) -> Option<&'static str> {
    let lower = app.to_lowercase();
    let ends = |endings: &[&str]| endings.iter().any(|ending| lower.ends_with(ending));
    // A bundle for a phone is signed, and Xcode builds it in a folder named for the platform.
    let is_signed = lower.contains("iphoneos") || Path::new(app).join("embedded.mobileprovision").exists();
    match (is_ios, physical) {
        (true, _) if ends(&[".apk", ".apks", ".aab"]) => {
            Some("`app` is an Android build, and this target is iOS")
        }
        (false, _) if ends(&[".ipa", ".app", ".app.zip"]) => {
            Some("`app` is an iOS build, and this target is Android")
        }
        (true, true) if ends(&[".app", ".app.zip"]) && !is_signed => {
            Some("`app` is a simulator build, which a physical device cannot run: give it a signed .ipa")
        }
        (true, false) if ends(&[".ipa"]) => {
            Some("`app` is an .ipa for a physical device, which a simulator cannot run: give it an .app")
        }
        _ => None,
    }
}
