//! The checks of `onelook doctor` for Appium: the build, the server, its driver and the device. Each failure names its
//! fix.

use std::path::PathBuf;

use onelook_config::internal::{Settings, TargetExt, variables};
use onelook_host::process;
use serde_json::Value;

use super::app_build::AppBuild;
use super::{options, server};
use crate::{Finding, Target, selenium, webdriver};

pub(super) async fn diagnose(target: &Target) -> Vec<Finding> {
    let settings = target.settings();
    let mut findings = Vec::new();
    if let Some(build) = AppBuild::of(target) {
        let found = build.check_exists(target).map(|()| build.name().to_owned());
        findings.push(Finding::new(
            "app",
            found.map_err(|error| error.to_string()),
        ));
    }
    match settings.url("server_url") {
        Some(server) => findings.push(webdriver::diagnose(&server).await),
        None => findings.extend(installation(settings).await),
    }
    if options::is_local(settings) {
        match settings.text("platform") {
            Some("android") => findings.push(Finding::new("device", android_device(target).await)),
            Some("ios") => findings.push(Finding::new("device", ios_device(target).await)),
            _ => findings.extend(selenium::diagnose_local(settings).await),
        }
    }
    findings
}

/// Checks that Appium is installed, with the driver for the target's platform.
async fn installation(settings: &Settings) -> Vec<Finding> {
    let program = match server::program(settings) {
        Ok(program) => program,
        Err(error) => return vec![Finding::new("appium", Err(error.to_string()))],
    };
    let name = match settings.text("platform") {
        Some("ios") => "xcuitest",
        Some("android") => "uiautomator2",
        _ => "chromium",
    };
    let version = process::output(&program, &["--version"])
        .await
        .map(|version| format!("{version} ({})", program.display()));
    let driver = process::output(&program, &["driver", "list", "--installed", "--json"])
        .await
        .and_then(|listed| {
            let listed: Value = serde_json::from_str(&listed).unwrap_or_default();
            let version = listed[name]["version"]
                .as_str()
                .map(|version| format!("{name} {version}"));
            version.ok_or_else(|| {
                format!("Appium has no {name} driver. Run: appium driver install {name}")
            })
        });
    vec![
        Finding::new("appium", version),
        Finding::new("appium driver", driver),
    ]
}

/// Finds a program in a folder of the Android SDK.
fn android_tool(folder: &str, name: &str) -> Result<PathBuf, String> {
    let homes = ["ANDROID_HOME", "ANDROID_SDK_ROOT"]
        .into_iter()
        .filter_map(variables::from_environment);
    let in_home = homes
        .filter_map(|home| which::which_in(name, Some(PathBuf::from(home).join(folder)), ".").ok())
        .next();
    in_home.ok_or_else(|| {
        format!(
            "{name} is not in $ANDROID_HOME/{folder}. Install the Android SDK, and set ANDROID_HOME to it"
        )
    })
}

/// Checks that the target's emulator exists, or that its device is attached and authorised.
async fn android_device(target: &Target) -> Result<String, String> {
    let settings = target.settings();
    let listed = process::output(&android_tool("platform-tools", "adb")?, &["devices"]).await?;
    let attached: Vec<(&str, &str)> = listed
        .lines()
        .filter_map(|line| line.split_once('\t'))
        .collect();
    if let Some(avd) = settings
        .text("avd")
        .filter(|_| !target.use_physical() && settings.text("udid").is_none())
    {
        let known =
            process::output(&android_tool("emulator", "emulator")?, &["-list-avds"]).await?;
        let missing = || {
            format!("there is no emulator `{avd}`. Create it in Android Studio's Device Manager")
        };
        return known
            .lines()
            .any(|line| line.trim() == avd)
            .then(|| format!("{avd} can be booted"))
            .ok_or_else(missing);
    }
    match attached
        .iter()
        .find(|(serial, _)| settings.text("udid").is_none_or(|udid| udid == *serial))
    {
        Some((serial, "device")) => Ok(format!("{serial} is attached")),
        Some((serial, "unauthorized")) => Err(format!(
            "{serial} is unauthorized. Unlock it and allow USB debugging"
        )),
        Some((serial, state)) => Err(format!(
            "{serial} is {state}. Reconnect it, or run: adb reconnect"
        )),
        None => {
            let others: Vec<&str> = attached.iter().map(|(serial, _)| *serial).collect();
            let others = if others.is_empty() {
                "none".into()
            } else {
                others.join(", ")
            };
            Err(format!(
                "{} is not attached (`adb devices` lists {others}). Connect it with USB debugging on, or start it",
                target.device_name()
            ))
        }
    }
}

/// Checks that the target's WebDriverAgent answers, or else that Xcode lists its device or simulator.
async fn ios_device(target: &Target) -> Result<String, String> {
    let settings = target.settings();
    if let Some(agent) = target
        .capabilities()
        .iter()
        .find(|(key, _)| key.ends_with("webDriverAgentUrl"))
        .and_then(|(_, url)| url.as_str())
    {
        let address = agent
            .parse()
            .map_err(|_| "webDriverAgentUrl is not a URL".to_owned())?;
        return webdriver::status(&address)
            .await
            .map_err(|cause| format!("{cause}. Start WebDriverAgent on the device"));
    }
    let xcrun = process::find_on_path(&["xcrun"])
        .ok_or("xcrun is not on PATH. iOS needs a Mac with Xcode, or a `server_url` on one")?;
    let wanted = settings
        .text("udid")
        .or(settings.text("device"))
        .unwrap_or_default();
    if target.use_physical() {
        let listed = process::output(&xcrun, &["xctrace", "list", "devices"]).await?;
        let online = listed
            .split("== Devices Offline")
            .next()
            .unwrap_or_default()
            .split("== Simulators")
            .next()
            .unwrap_or_default();
        let found = online
            .lines()
            .find(|line| line.contains(&format!("({wanted})")))
            .map(str::to_owned);
        return found.ok_or_else(|| {
            format!(
                "{wanted} is not attached. Connect and unlock it, trust this Mac, and turn on Developer Mode"
            )
        });
    }
    let listed = process::output(
        &xcrun,
        &["simctl", "list", "devices", "available", "--json"],
    )
    .await?;
    let listed: Value = serde_json::from_str(&listed).unwrap_or_default();
    let version = settings.text("version").unwrap_or_default();
    let runtimes = listed["devices"]
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(name, _)| name.contains(&format!("iOS-{}", version.replace('.', "-"))));
    let mut simulators =
        runtimes.flat_map(|(_, simulators)| simulators.as_array().into_iter().flatten());
    let found =
        simulators.find(|it| wanted.is_empty() || it["udid"] == wanted || it["name"] == wanted);
    found
        .map(|it| {
            format!(
                "{} ({})",
                it["name"].as_str().unwrap_or_default(),
                it["state"].as_str().unwrap_or_default()
            )
        })
        .ok_or_else(|| {
            format!(
                "there is no simulator `{}`. Create it in Xcode, or pick one from: xcrun simctl list devices",
                format!("{wanted} {version}").trim()
            )
        })
}
