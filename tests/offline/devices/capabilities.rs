//! One switch between simulated and physical devices.

use serde_json::{Value, json};

use crate::support::project::Project;

const CONFIG: &str = "
targets:
  ios:
    backend: appium
    platform: iOS
    app_id: com.example.shop
    team_id: TEAM
    simulator: {device: iPhone 16, version: 18.10, app: build/Shop.app}
    physical:
      udid: ${IPHONE}
      app: build/Shop.ipa
  android:
    backend: appium
    platform: android
    app_id: com.example.shop
    app: https://builds.example/shop.apk
    avd: Pixel_8
    settings: {waitForIdleTimeout: 100}
    capabilities: {autoGrantPermissions: yes, 'my:options': {a: 1}, platformVersion: 14}
    emulator: {}
    physical:
      udid: R58M
      capabilities: {autoGrantPermissions: no}
";

fn capabilities(project: &Project, flags: &[&str]) -> Value {
    let printed = project
        .run(&[&["config", "--json"], flags].concat())
        .exits(0)
        .stdout;
    serde_json::from_str::<Value>(&printed.replace(project.root().to_str().unwrap(), "")).unwrap()["capabilities"].clone()
}

fn with(mut common: Value, own: Value) -> Value {
    common
        .as_object_mut()
        .unwrap()
        .extend(own.as_object().unwrap().clone());
    json!([common])
}

#[test]
fn the_switch_changes_the_capabilities_on_both_platforms() {
    let project = Project::empty().with("config.yml", CONFIG);
    let ios = json!({
        "platformName": "iOS", "appium:automationName": "XCUITest", "appium:bundleId": "com.example.shop",
        "appium:forceAppLaunch": true, "appium:newCommandTimeout": 300, "appium:simulatorStartupTimeout": 600_000,
        "appium:wdaLaunchTimeout": 600_000, "appium:settings[respectSystemAlerts]": true, "appium:settings[waitForIdleTimeout]": 2,
    });
    let simulator = json!({"appium:deviceName": "iPhone 16", "appium:platformVersion": "18.10", "appium:app": "/build/Shop.app", "appium:noReset": false});
    assert_eq!(
        capabilities(&project, &["--target", "ios"]),
        with(ios.clone(), simulator)
    );
    let project = project
        .with_variable("IPHONE", "0000-1E")
        .with_variable("ONELOOK_USE_PHYSICAL", "true");
    let iphone = json!({
        "appium:udid": "0000-1E", "appium:app": "/build/Shop.ipa", "appium:noReset": true, "appium:xcodeOrgId": "TEAM",
        "appium:xcodeSigningId": "Apple Development",
    });
    assert_eq!(
        capabilities(&project, &["--target", "ios"]),
        with(ios, iphone)
    );

    let android = json!({
        "platformName": "Android", "appium:automationName": "UiAutomator2", "appium:appPackage": "com.example.shop",
        "appium:app": "https://builds.example/shop.apk", "appium:forceAppLaunch": true, "appium:newCommandTimeout": 300,
        "appium:settings[waitForIdleTimeout]": 100, "my:options": {"a": 1}, "appium:platformVersion": "14",
        "appium:settings[waitForSelectorTimeout]": 1000, "appium:avdLaunchTimeout": 600_000, "appium:avdReadyTimeout": 600_000,
        "appium:androidInstallTimeout": 300_000, "appium:uiautomator2ServerInstallTimeout": 180_000,
        "appium:uiautomator2ServerLaunchTimeout": 180_000, "appium:adbExecTimeout": 120_000,
    });
    let emulator = json!({"appium:avd": "Pixel_8", "appium:noReset": false, "appium:enforceAppInstall": true, "appium:autoGrantPermissions": true});
    assert_eq!(
        capabilities(&project, &["--target", "android", "--simulated"]),
        with(android.clone(), emulator)
    );
    let phone = json!({"appium:udid": "R58M", "appium:noReset": true, "appium:autoGrantPermissions": false});
    assert_eq!(
        capabilities(&project, &["--target", "android"]),
        with(android, phone)
    );
}

fn target(keys: &str) -> Project {
    Project::empty()
        .with(
            "config.yml",
            format!("targets:\n  it:\n    {{backend: appium, {keys}}}"),
        )
        .with_scenarios("Scenario: A\n * I go back")
}

#[test]
fn only_a_certain_simulator_is_wiped_unasked() {
    let cases = [
        ("platform: android", true),
        ("platform: android, udid: R58M", true),
        (
            "platform: android, avd: Pixel, capabilities: {udid: R58M}",
            true,
        ),
        ("platform: android, udid: R58M, reset: data", false),
        (
            "platform: android, udid: R58M, app: a.apk, capabilities: {fullReset: true}",
            false,
        ),
        ("platform: android, udid: emulator-5554", false),
        ("platform: android, avd: Pixel", false),
        ("platform: ios, udid: 00008110-001A2B3C4D5E6F70", true),
        ("platform: ios, udid: auto", true),
        (
            "platform: ios, udid: 5A1B2C3D-1111-2222-3333-444455556666",
            false,
        ),
        ("platform: ios, device: iPhone 16", false),
    ];
    for (keys, keeps) in cases {
        assert_eq!(
            capabilities(&target(keys), &["--simulated"])[0]["appium:noReset"],
            keeps,
            "{keys}"
        );
    }
    let chrome = |keys| {
        capabilities(
            &target(&format!("platform: android, browser: chrome, {keys}")),
            &[],
        )
    };
    assert_eq!(
        chrome("udid: R58M")[0]["goog:chromeOptions"],
        json!({"androidKeepAppDataDir": true})
    );
    assert_eq!(chrome("avd: Pixel")[0]["goog:chromeOptions"], Value::Null);
}

#[test]
fn each_device_of_a_list_gets_its_own_ports_and_folder() {
    let own = [
        (
            "ios",
            &["wdaLocalPort", "mjpegServerPort", "derivedDataPath"][..],
        ),
        ("android", &["systemPort"]),
    ];
    for (platform, keys) in own {
        let pool = capabilities(
            &target(&format!(
                "platform: {platform}, physical: [{{udid: a}}, {{udid: b}}]"
            )),
            &["--physical"],
        );
        for key in keys.iter().map(|key| format!("appium:{key}")) {
            assert!(
                !pool[0][&key].is_null() && pool[0][&key] != pool[1][&key],
                "{key} in {pool}"
            );
        }
    }
}

#[test]
fn a_browser_on_a_device_is_mobile_web() {
    for (platform, browser, name) in [("ios", "safari", "Safari"), ("android", "chrome", "Chrome")]
    {
        assert_eq!(
            capabilities(
                &target(&format!("platform: {platform}, browser: {browser}")),
                &[]
            )[0]["browserName"],
            name
        );
    }
}

#[test]
fn a_missing_piece_is_named_before_a_session_starts() {
    let cases = [
        (
            "platform: ios, physical: {team_id: T}",
            "--physical",
            "a physical device needs its `udid`",
        ),
        (
            "platform: android, avd: Pixel",
            "--physical",
            "a physical device needs its `udid`",
        ),
        (
            "platform: ios, app: Shop.app, udid: a",
            "--physical",
            "is a simulator build",
        ),
        (
            "platform: ios, app: Shop.ipa",
            "--simulated",
            "a simulator cannot run",
        ),
        (
            "platform: ios, app: shop.apk",
            "--simulated",
            "is an Android build",
        ),
        (
            "platform: android, app: shop.apk",
            "--simulated",
            "`app` names shop.apk, which does not exist",
        ),
        (
            "platform: android, simulator: {avd: Pixel}",
            "--physical",
            "has no `physical:` device",
        ),
        (
            "platform: android, physical: [{udid: a}, {udid: a}]",
            "--physical",
            "listed twice",
        ),
        (
            "platform: ios, settings: {snapshotMaxDepth: 63}",
            "--simulated",
            "at most 62",
        ),
        (
            "platform: ios, browser: chrome",
            "--simulated",
            "only `safari`",
        ),
        (
            "platform: android, capabilities: {fullReset: true}",
            "--simulated",
            "needs an `app`",
        ),
        (
            "platform: ios, launch_args: [a]",
            "--simulated",
            "`launch_args` needs an `app_id`",
        ),
        ("app_id: a", "--simulated", "needs `platform: ios`"),
    ];
    for (keys, flag, message) in cases {
        target(keys)
            .with_variable("PATH", "/nowhere")
            .run(&["run", flag])
            .exits(2)
            .says("config.yml:")
            .says(message);
    }
    target("platform: android")
        .with_variable("PATH", "/nowhere")
        .run(&["run"])
        .exits(2)
        .says("appium is not on PATH");
}
