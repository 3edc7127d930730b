//! Installing builds.

use serde_json::{Value, json};

use super::REMEMBER;
use crate::support::http::{Reply, port_of};
use crate::support::phone::{Phone, appium};
use crate::support::project::Project;
use crate::support::proxy::{Proxy, forward};

/// A project with as much of an iOS build as Appium reads.
fn with_ios_build(phone: &Phone) -> Project {
    let info = "<?xml version=\"1.0\" encoding=\"UTF-8\"?><plist version=\"1.0\"><dict>\
        <key>CFBundleIdentifier</key><string>com.example.lantern</string>\
        <key>CFBundleVersion</key><string>1</string>\
        <key>CFBundleSupportedPlatforms</key><array><string>iPhoneOS</string></array></dict></plist>";
    phone
        .project("app: Shop.app")
        .with("Shop.app/Info.plist", info)
        .with("Shop.app/embedded.mobileprovision", "")
}

fn installations(phone: &Phone) -> Vec<String> {
    phone
        .effects()
        .into_iter()
        .filter(|effect| effect.contains("install") || effect == "upgrade")
        .collect()
}

#[test]
fn an_iphone_gets_the_new_build_and_keeps_its_data_until_a_reset() {
    let phone = Phone::ios();
    phone
        .project("")
        .with_scenarios(REMEMBER)
        .run(&["run", "--physical"])
        .exits(0);
    let steps =
        "* I should see \"Hello, Ada\"\n * I reset the app\n * I should see \"Remember me\"";
    with_ios_build(&phone)
        .with_scenarios(&format!("Scenario: A\n {steps}"))
        .run(&["run", "--physical"])
        .exits(0);
    assert_eq!(installations(&phone), ["upgrade", "uninstall", "install"]);
}

#[test]
fn a_reset_fails_when_an_iphone_keeps_the_app() {
    let phone = Phone::ios();
    phone.set_faults(json!({"keepsApp": true}));
    let project = with_ios_build(&phone).with_scenarios("Scenario: A\n * I reset the app");
    project
        .run(&["run", "--physical"])
        .exits(1)
        .says("the iPhone kept the app");
}

#[test]
fn an_ios_build_with_no_app_id_is_restarted_between_scenarios() {
    let phone = Phone::ios();
    let scenarios =
        "Scenario: A\n * I open \"signup.html\"\nScenario: B\n * I should see \"Remember me\"";
    let project = with_ios_build(&phone).with_scenarios(scenarios);
    project.edit("config.yml", "app_id: com.example.lantern,", "");
    phone.set_faults(json!({"inBackground": true}));
    project
        .run(&["run", "--physical"])
        .exits(2)
        .says("the app is not in front, so give its `app_id` too");
    phone.set_faults(json!({}));
    project.run(&["run", "--physical"]).exits(0);
}

/// Appium reads an APK with the SDK's build tools. So a proxy hides the build from it, and answers for the installer.
#[test]
fn an_android_phone_is_sent_the_new_build_and_keeps_its_data() {
    let (phone, upstream) = (Phone::new("android", true), port_of(appium()));
    let proxy = Proxy::start(upstream, move |request| {
        if request.body.contains("mobile: installApp") {
            return Some(Reply::new(200, "", r#"{"value": null}"#));
        }
        let mut request = request.clone();
        request.body = request.body.replace(r#""appium:app":"#, r#""test:app":"#);
        Some(forward(upstream, &request))
    });
    let project = phone
        .project(&format!("server_url: '{}', app: shop.apk", proxy.url))
        .with("shop.apk", "");
    let project = project.with_scenarios("Scenario: A\n * I should see \"Remember me\"");
    project.run(&["run", "--physical"]).exits(0);
    let sent = proxy
        .seen()
        .into_iter()
        .filter_map(|it| serde_json::from_str::<Value>(&it.body).ok());
    let installs: Vec<Value> = sent
        .filter(|it| it["script"] == "mobile: installApp")
        .map(|it| it["args"].clone())
        .collect();
    assert_eq!(
        installs,
        [json!([{"appPath": project.root().join("shop.apk")}])]
    );
    assert!(!phone.effects().contains(&"wipe".to_owned()));
}
