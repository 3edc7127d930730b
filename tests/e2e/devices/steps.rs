//! What each step does to the device.

use serde_json::{Value, json};

use super::REMEMBER;
use crate::support::http::{Reply, port_of};
use crate::support::phone::{Phone, appium};
use crate::support::project::Project;
use crate::support::proxy::Proxy;

/// Each step, and its effects on iOS and on Android. `=` stands for the same as on iOS.
const STEPS: &[(&str, &str, &str)] = &[
    (
        r#"I open "signup.html""#,
        "open lantern://shop/signup.html",
        "=",
    ),
    (
        r#"I type "Zoë \n" into "Full name""#,
        r"tap Full name; type Zoë \n into Full name",
        r"tap Full name; type Zoë \ into Full name; type n into Full name",
    ),
    (r#""Full name" should have value "Zoë \n""#, "", "="),
    (r#""Full name" should be focused"#, "", "="),
    (r#"I press "Enter""#, "enter in Full name", "="),
    (r#"I clear "Full name""#, "tap Full name", "="),
    ("I hide the keyboard", "hide keyboard", "="),
    (
        r#"I check "Send me the newsletter""#,
        "tap Send me the newsletter",
        "=",
    ),
    (r#"I check "Send me the newsletter""#, "", "="),
    (
        r#"I uncheck "Send me the newsletter""#,
        "tap Send me the newsletter",
        "=",
    ),
    (
        r#"I select "Peru" from "Country""#,
        "tap Country; tap Peru",
        "=",
    ),
    (r#""Country" should have value "Peru""#, "", "="),
    (r#"I tap "Create account""#, "tap Create account", "="),
    (
        r#"I double-tap "Terms of sale""#,
        "double-tap Terms of sale",
        "=",
    ),
    (
        r#"I long-press "Terms of sale""#,
        "long-press Terms of sale",
        "=",
    ),
    (
        r#"I drag "Join the shop" to "Terms of sale""#,
        "drag Join the shop to Terms of sale",
        "=",
    ),
    (
        r#"I swipe left on "Terms of sale""#,
        "swipe left on Terms of sale",
        "=",
    ),
    (
        r#"I scroll to "That is all the small print.""#,
        "swipe up",
        "=",
    ),
    ("I swipe down", "swipe down", "="),
    ("I go back", "back", "="),
    (r#"I should see "Remember me""#, "", "="),
    (r#"I press "VolumeUp""#, "button volumeup", "key 24"),
    ("I rotate to landscape", "rotate LANDSCAPE", "="),
    ("the screen should be in landscape", "", "="),
    (
        "I set the location to 52.5, -13.4",
        "location 52.5 -13.4",
        "=",
    ),
    (r#"I set the clipboard to "é 'x'""#, "clipboard é 'x'", "="),
    (r#"I take a screenshot named "home""#, "", "="),
    ("I close the app", "stop", "="),
    ("I launch the app", "launch", "="),
    ("I restart the app", "stop; launch", "="),
    (
        "I send the app to the background for 0.1 seconds",
        "background 0.1",
        "home; launch",
    ),
];

/// What reached the phone after the session's own start.
fn effects_from(phone: &Phone, first: &str) -> String {
    phone
        .effects()
        .into_iter()
        .skip_while(|effect| !effect.starts_with(first))
        .collect::<Vec<_>>()
        .join("; ")
}

#[test]
fn every_step_reaches_the_device() {
    for phone in Phone::both() {
        let steps: String = STEPS
            .iter()
            .map(|(step, ..)| format!("\n * {step}"))
            .collect();
        let project = phone.project("").with_scenarios(&format!(
            "Scenario: All{steps}\nScenario: Next\n * I should see \"Sign in\""
        ));
        project.run(&["run"]).exits(0);
        let afresh = if phone.platform == "ios" {
            "rotate PORTRAIT; true location"
        } else {
            "rotate PORTRAIT"
        };
        let expected = STEPS.iter().map(|(_, ios, android)| {
            if phone.platform == "ios" || *android == "=" {
                *ios
            } else {
                *android
            }
        });
        let expected: Vec<&str> = expected
            .filter(|effect| !effect.is_empty())
            .chain([afresh, "stop; launch"])
            .collect();
        assert_eq!(
            effects_from(&phone, "open").trim_end_matches("; stop"),
            expected.join("; ")
        );
    }
}

#[test]
fn alerts_are_handled_and_a_system_one_does_not_outlive_its_scenario() {
    for phone in Phone::both() {
        phone.set_faults(json!({"systemAlert": "Allow Lantern?\nIt wants the camera."}));
        let project = phone.project("settings: {snapshotMaxDepth: 40}").with_scenarios(
            "Scenario: Left open\n * the alert should say \"Allow Lantern?\"\n * I should not see \"Remember me\"\nScenario: Next\n * I should see \"Remember me\"",
        );
        project.run(&["run"]).exits(0);
        phone.set_faults(json!({"systemAlert": "Again?"}));
        project
            .with_scenarios(
                "Scenario: Accepted\n * I accept the alert\n * I should see \"Remember me\"",
            )
            .run(&["run"])
            .exits(0);
        let effects = phone.effects();
        let answers: Vec<&String> = effects
            .iter()
            .filter(|it| it.starts_with("answer"))
            .collect();
        assert_eq!(answers, ["answer Don’t Allow", "answer Allow"]);
        assert_eq!(phone.settings()["snapshotMaxDepth"], 40);
    }
}

#[test]
fn a_physical_device_keeps_its_data_unless_asked() {
    let phone = Phone::new("android", true);
    let project = phone.project("").with_scenarios(&format!(
        "{REMEMBER}\nScenario: Second\n * I should see \"Hello, Ada\""
    ));
    project.run(&["run", "--physical"]).exits(0);
    project
        .run(&["run", "--simulated", "--name", "Second"])
        .exits(0);
    assert!(!phone.effects().contains(&"wipe".to_owned()));
    let steps = "* I should see \"Hello, Ada\"\n * I reset the app\n * I should see \"Remember me\"\n * I grant the \"camera\" permission";
    project
        .with_scenarios(&format!("Scenario: Asked\n {steps}"))
        .run(&["run", "--physical"])
        .exits(0);
    assert!(
        effects_from(&phone, "wipe").starts_with("wipe; launch; grant android.permission.CAMERA")
    );
    let wiping = phone.project("reset: data").with_scenarios(&format!(
        "{REMEMBER}\nScenario: Second\n * I should see \"Remember me\""
    ));
    wiping.run(&["run", "--physical"]).exits(0);
}

#[test]
fn what_a_device_would_ignore_is_a_failure() {
    let cases = [
        (
            Phone::android(),
            r#"I grant the "camra" permission"#,
            "Android did not grant android.permission.CAMRA",
        ),
        (
            Phone::ios(),
            r#"I grant the "camera" permission"#,
            "cannot grant a permission on an iPhone",
        ),
        (
            Phone::ios(),
            r#"I set the clipboard to "x""#,
            "cannot set the clipboard on an iPhone",
        ),
    ];
    for (phone, step, cause) in cases {
        phone
            .project("")
            .with_scenarios(&format!("Scenario: A\n * {step}"))
            .run(&["run", "--physical"])
            .exits(1)
            .says(cause);
    }
}

#[test]
fn an_iphone_gets_its_true_location_back_at_the_end() {
    let phone = Phone::ios();
    phone
        .project("")
        .with_scenarios("Scenario: A\n * I set the location to 1, 2")
        .run(&["run"])
        .exits(0);
    assert_eq!(
        effects_from(&phone, "location"),
        "location 1 2; true location"
    );
}

#[test]
fn every_scenario_starts_at_the_configured_activity() {
    let phone = Phone::android();
    let scenarios = "Scenario: A\n * I should see \"Remember me\"\nScenario: B\n * I should see \"Remember me\"";
    phone
        .project("activity: 'Start$Here'")
        .with_scenarios(scenarios)
        .run(&["run"])
        .exits(0);
    assert!(
        phone
            .effects()
            .contains(&"launch com.example.lantern/.Start$Here".to_owned())
    );
}

/// On Linux the XCUITest driver takes every device for a real one, and refuses these. So this checks only what
/// Appium is sent, along with a vendor's base path and credentials.
#[test]
fn simulator_commands_go_to_a_server_with_a_base_path_and_credentials() {
    let proxy = Proxy::start(port_of(appium()), |request| {
        ["clearApp", "clearKeychains", "setPermission"]
            .iter()
            .any(|name| request.body.contains(name))
            .then(|| Reply::new(200, "", r#"{"value": null}"#))
    });
    for ending in ["", "/"] {
        let server = format!(
            "server_url: '{}/wd/hub{ending}'",
            proxy.url.replace("//", "//ada:p%40ss@")
        );
        let project = Phone::ios().project(&server).with_scenarios(
            "Scenario: A\n * I reset the app\n * I grant the \"camera\" permission",
        );
        project.run(&["run"]).exits(0);
        project
            .run(&["run", "--physical"])
            .exits(1)
            .says("cannot reset an app on an iPhone without an `app`");
    }
    let seen = proxy.seen();
    assert!(
        seen.iter()
            .all(|request| request.path.starts_with("/wd/hub/session")
                && request.headers.contains("Basic YWRhOnBAc3M="))
    );
    let sent: Vec<Value> = seen
        .iter()
        .filter_map(|request| serde_json::from_str(&request.body).ok())
        .collect();
    assert!(sent.contains(
        &json!({"script": "mobile: clearApp", "args": [{"bundleId": "com.example.lantern"}]})
    ));
    assert!(sent.contains(&json!({"script": "mobile: clearKeychains", "args": [{}]})));
    assert!(sent.contains(&json!({"script": "mobile: setPermission", "args": [{"bundleId": "com.example.lantern", "access": {"camera": "yes"}}]})));
}

#[test]
fn a_web_view_is_read_as_a_web_page() {
    let scenario = r#"Scenario: Help
        * I tap "Help"
        * I switch to the web view
        * the title should be "Help · Lantern & Co"
        * I type "Wicks?" into "Your question"
        * I tap "css=#ask"
        * I should see "We will answer “Wicks?” soon"
        * I switch to the native view
        * I should see "type=WebView""#;
    for phone in Phone::both() {
        phone
            .project("")
            .with_scenarios(scenario)
            .run(&["run"])
            .exits(0);
    }
}

fn demo_on(config: String) -> Project {
    crate::support::phone::with_stand_in(Project::demo_on(config))
}

#[test]
fn the_demo_passes_unchanged_on_ios() {
    demo_on(Phone::ios().config("")).run(&["run"]).exits(0);
}

#[test]
fn the_demo_passes_unchanged_on_android_with_an_appium_of_its_own() {
    demo_on(Phone::android().config("server_url: ''"))
        .run(&["run"])
        .exits(0);
}

mod matrix {
    #[test]
    fn the_demo_passes_unchanged_through_appiums_chromium_driver() {
        let keys = "backend: appium, platform: linux, browser: chrome, serve: features/app, server_url: '${APPIUM_URL}'";
        super::demo_on(format!("timeout: 30s\ntargets: {{web: {{{keys}}}}}"))
            .run(&["run", "--tags", "not @download"])
            .exits(0);
    }
}
