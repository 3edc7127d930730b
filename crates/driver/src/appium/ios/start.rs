//! How an iOS session and its app are started.

use serde_json::{Value, json};

use crate::appium::options::{self, is_local, refuse, written, written_text};
use crate::{Result, Target, files};
use onelook_config::merge;

pub(super) fn capabilities(target: &Target) -> Result<Value> {
    let (settings, mut capabilities) = (target.settings(), json!({}));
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
        merge(&mut capabilities, own);
    }
    Ok(capabilities)
}

/// The `processArguments` of the capabilities, which may be JSON in a string, with the target's own after them.
pub(super) fn process_arguments(target: &Target) -> (Vec<Value>, Value) {
    let given = match written(target, "processArguments") {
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

/// What `launchApp` needs to start the app as the session did. The driver adds these three only at that first start.
pub(super) fn launch_arguments(target: &Target, app_id: &str) -> Value {
    let (mut arguments, mut environment) = process_arguments(target);
    if let Some(language) = written_text(target, "language") {
        let listed = format!("({language})");
        arguments.extend(["-AppleLanguages", &listed, "-NSLanguages", &listed].map(Value::from));
    }
    if let Some(locale) = written_text(target, "locale") {
        arguments.extend(["-AppleLocale", &locale].map(Value::from));
    }
    if let Some(zone) = written(target, "appTimeZone") {
        environment["TZ"] = zone;
    }
    json!({"bundleId": app_id, "arguments": arguments, "environment": environment})
}
