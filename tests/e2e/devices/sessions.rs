//! Starting and ending sessions, as real devices and clouds have them.

use std::sync::Mutex;

use serde_json::{Value, json};

use crate::support::http::{Reply, Request, port_of};
use crate::support::phone::{Phone, appium};
use crate::support::proxy::{Proxy, forward};
use crate::support::{assert_has, assert_lacks};

const TWO_SCENARIOS: &str = "Scenario: First\n * I should see \"Remember me\"\nScenario: Second\n * I should see \"Remember me\"";

fn bodies(proxy: &Proxy) -> Vec<Value> {
    proxy
        .seen()
        .iter()
        .filter_map(|request| serde_json::from_str(&request.body).ok())
        .collect()
}

#[test]
fn a_queued_session_is_followed_by_get_and_asked_for_once() {
    let (upstream, waiting) = (port_of(appium()), Mutex::<Option<Request>>::default());
    let proxy = Proxy::start(upstream, move |request| {
        match (&*request.method, &*request.path) {
            ("POST", "/wd/hub/session") => {
                *waiting.lock().unwrap() = Some(request.clone());
                Some(Reply::new(303, "location: /wd/hub/queue/1\r\n", ""))
            }
            ("GET", "/wd/hub/queue/1") => Some(Reply::new(302, "location: 2\r\n", "")),
            ("GET", "/wd/hub/queue/2") => {
                Some(forward(upstream, waiting.lock().unwrap().as_ref()?))
            }
            _ => None,
        }
    });
    let project = Phone::ios().project(&format!("server_url: '{}/wd/hub'", proxy.url));
    project.with_scenarios(TWO_SCENARIOS).run(&["run"]).exits(0);
    assert_eq!(
        proxy
            .seen()
            .iter()
            .filter(|request| request.path == "/wd/hub/session")
            .count(),
        1
    );
}

/// The proxy plays the vendor: it keeps the build's name from Appium, and answers the vendor's own scripts.
#[test]
fn a_vendor_gets_its_name_for_the_build_and_each_verdict() {
    let vendors = [
        (
            "bstack:options",
            "ShopNightly",
            [
                r#"{"name":"First and 1 more"}"#,
                r#""status":"failed","reason":"Second: "#,
            ],
        ),
        (
            "sauce:options",
            "storage:filename=Shop.ipa",
            ["sauce:job-name=First and 1 more", "sauce:job-result=failed"],
        ),
        (
            "LT:Options",
            "lt://APP1",
            ["lambda-name=First and 1 more", "lambda-status=failed"],
        ),
    ];
    for (options, build, told) in vendors {
        let upstream = port_of(appium());
        let proxy = Proxy::start(upstream, move |request| {
            if request.path.ends_with("execute/sync") && !request.body.contains("mobile: ") {
                return Some(Reply::new(200, "", r#"{"value": null}"#));
            }
            let body = request.body.replace(r#""appium:app":"#, r#""test:app":"#);
            Some(forward(
                upstream,
                &Request {
                    body,
                    ..request.clone()
                },
            ))
        });
        let keys = format!(
            "server_url: '{}', app: '{build}', capabilities: {{'{options}': {{a: 1}}}}",
            proxy.url
        );
        let scenarios = "Scenario: First\n * I should see \"Help\"\nScenario: Second\n * I go back";
        Phone::ios()
            .project(&keys)
            .with_scenarios(scenarios)
            .run(&["run"])
            .exits(1);
        let sent = bodies(&proxy);
        assert_eq!(sent[0]["capabilities"]["alwaysMatch"]["appium:app"], build);
        let scripts: Vec<&str> = sent
            .iter()
            .filter_map(|body| body["script"].as_str())
            .collect();
        for (script, part) in scripts[scripts.len() - 2..].iter().zip(told) {
            assert_has(script, part);
        }
        assert_eq!(
            scripts
                .iter()
                .filter(|script| script.contains("passed"))
                .count(),
            1
        );
    }
}

#[test]
fn every_restart_keeps_the_apps_arguments() {
    let cases = [
        (
            Phone::ios(),
            "processArguments: {args: [-quiet]}",
            "[-demo]",
            "launch -quiet -demo server=the stage",
        ),
        (
            Phone::android(),
            "optionalIntentArguments: --ez quiet true",
            "[--ei, level, '2']",
            "launch com.example.lantern/.Main --ez quiet true --es server 'the stage' --ei level 2",
        ),
    ];
    for (phone, capability, arguments, launch) in cases {
        let keys = format!(
            "capabilities: {{{capability}}}, launch_args: {arguments}, launch_env: {{server: the stage}}"
        );
        let project = phone
            .project(&keys)
            .with_scenarios(&format!("{TWO_SCENARIOS}\n * I restart the app"));
        project.run(&["run"]).exits(0);
        let effects = phone.effects();
        let launches: Vec<&String> = effects
            .iter()
            .filter(|it| it.starts_with("launch"))
            .rev()
            .take(2)
            .collect();
        assert_eq!(launches, [launch, launch]);
    }
}

#[test]
fn a_failure_keeps_the_log_of_our_own_appium_without_secrets() {
    let steps = "* I type \"glow-worm\" into \"Password\"\n * I tap \"OK\" in the alert";
    let project = Phone::android().project("server_url: '', timeout: 5s");
    let project = project.with_scenarios(&format!("Scenario: A\n {steps}"));
    project.run(&["run"]).exits(1);
    let log = project.read("onelook-output/android/appium.log");
    assert_has(&log, "execute/sync **SECURE**");
    assert_lacks(&log, "glow-worm");
}

#[tokio::test]
async fn the_devices_own_waits_are_short_unless_the_config_says_otherwise() {
    let phone = Phone::android();
    phone
        .session("settings: {waitForSelectorTimeout: 7}")
        .await
        .quit()
        .await
        .unwrap();
    assert_eq!(
        phone.settings(),
        json!({"waitForIdleTimeout": 1000, "waitForSelectorTimeout": 7})
    );
}

#[test]
fn a_phone_that_is_dead_stops_the_run() {
    let phone = Phone::ios();
    phone.set_faults(json!({"dead": true}));
    let project = phone.project("").with_scenarios(TWO_SCENARIOS);
    project
        .run(&["run"])
        .exits(2)
        .says("cannot start a session");
}
