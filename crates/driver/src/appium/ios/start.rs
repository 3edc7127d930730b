//! The capabilities of an iOS session, and the arguments that its app is launched with.

use onelook_config::internal::{TargetExt, files, merge_json};
use serde_json::{Value, json};

use crate::appium::options::{self, capability, capability_text, is_local, reject_keys};
use crate::{Result, Target};

pub(super) fn capabilities(target: &Target) -> Result<Value> {
    let (settings, mut capabilities) = (target.settings(), json!({}));
    reject_keys(settings, &["avd", "activity"], "is for Android")?;
    capabilities["appium:bundleId"] = settings.text("app_id").into();
    if let Some(browser) = settings.text("browser") {
        if browser != "safari" {
            return Err(settings.mistake("browser", "on iOS, only `safari` can be automated"));
        }
        capabilities["browserName"] = "Safari".into();
    }
    if let Some(team) = settings.text("team_id").filter(|_| target.use_physical()) {
        merge_json(
            &mut capabilities,
            json!({"appium:xcodeOrgId": team, "appium:xcodeSigningId": "Apple Development"}),
        );
    }
    // Parallel sessions each need their own two ports, counted from the driver's defaults, and their own folder for
    // building WebDriverAgent.
    if target.is_pooled() {
        let (offset, name) = (
            target.position(),
            format!(
                "{}-{}",
                files::slug(target.device_name()),
                target.position() + 1
            ),
        );
        let parent = if is_local(settings) {
            target.output().join("derived-data")
        } else {
            "/tmp/onelook-derived-data".into()
        };
        let own = json!({"appium:wdaLocalPort": 8100 + offset, "appium:mjpegServerPort": 9100 + offset, "appium:derivedDataPath": parent.join(name).to_string_lossy()});
        merge_json(&mut capabilities, own);
    }
    Ok(capabilities)
}

/// The arguments and environment of the user's `processArguments`, followed by `launch_args` and `launch_env`. Appium
/// takes that capability as an object or as a string of JSON.
pub(super) fn process_arguments(target: &Target) -> (Vec<Value>, Value) {
    let given = match capability(target, "processArguments") {
        Some(Value::String(json)) => serde_json::from_str(&json).unwrap_or_default(),
        other => other.unwrap_or_default(),
    };
    let mut arguments = given["args"].as_array().cloned().unwrap_or_default();
    arguments.extend(
        target
            .settings()
            .list("launch_args")
            .into_iter()
            .map(Value::from),
    );
    let mut environment = given["env"].as_object().cloned().unwrap_or_default();
    environment.extend(
        options::launch_env(target.settings())
            .into_iter()
            .map(|(name, text)| (name, text.into())),
    );
    (arguments, environment.into())
}

/// The arguments for `mobile: launchApp` that start the app as the session did. The XCUITest driver applies `language`,
/// `locale` and `appTimeZone` only to the first launch, so they are repeated here.
pub(super) fn launch_arguments(target: &Target, app_id: &str) -> Value {
    let (mut arguments, mut environment) = process_arguments(target);
    if let Some(language) = capability_text(target, "language") {
        let listed = format!("({language})");
        arguments.extend(["-AppleLanguages", &listed, "-NSLanguages", &listed].map(Value::from));
    }
    if let Some(locale) = capability_text(target, "locale") {
        arguments.extend(["-AppleLocale", &locale].map(Value::from));
    }
    if let Some(zone) = capability(target, "appTimeZone") {
        environment["TZ"] = zone;
    }
    json!({"bundleId": app_id, "arguments": arguments, "environment": environment})
}
