//! The suites that `onelook init` writes for a phone's Settings app.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use onelook::{Locator, Snapshot};
use serde_json::{Value, json};

use crate::support::http::{self, Reply};
use crate::support::project::Project;

fn started(platform: &str) -> Project {
    let project = Project::empty();
    project
        .run(&["init", "--platform", platform])
        .exits(0)
        .says("created features/settings.feature");
    project
}

#[test]
fn they_are_sound_and_wipe_nothing() {
    for platform in ["ios", "android"] {
        let project = started(platform);
        project.run(&["check"]).exits(0);
        assert_eq!(
            project.run(&["config", "--json"]).json()["capabilities"][0]["appium:noReset"],
            true
        );
        project
            .run(&["init", "--platform", platform])
            .exits(0)
            .says("run this in an empty folder");
    }
}

/// A server that shows each capture in turn, and goes on only at a touch on the control that leads on.
fn replay(screens: Vec<(String, &'static str)>) -> u16 {
    let (position, found) = (Arc::new(Mutex::new(0)), Mutex::new((0.0, 0.0)));
    http::serve(move |request| {
        let (mut position, mut found) = (position.lock().unwrap(), found.lock().unwrap());
        let (source, onward) = &screens[*position % screens.len()];
        let screen = Snapshot::parse(source).unwrap();
        let place = |locator: &str| {
            screen.find_all(&Locator::parse(locator).unwrap()).unwrap()[0]
                .bounds()
                .unwrap()
        };
        let body: Value = serde_json::from_str(&request.body).unwrap_or_default();
        let mut touch = |point| {
            *position += usize::from(place(onward).contains(point));
            Value::Null
        };
        let value = match request.path.rsplit('/').next().unwrap() {
            "session" => json!({"sessionId": "1", "capabilities": {}}),
            "source" => source.as_str().into(),
            "elements" => {
                *found = place(&format!("a11y={}", body["value"].as_str().unwrap())).centre();
                json!([{"element-6066-11e4-a52e-4f735466cecf": "1"}])
            }
            "click" => touch(*found),
            "back" => touch(place(onward).centre()),
            "actions" => {
                let first = &body["actions"][0]["actions"][0];
                touch((first["x"].as_f64().unwrap(), first["y"].as_f64().unwrap()))
            }
            _ => Value::Null,
        };
        Reply::new(
            200,
            "content-type: application/json\r\n",
            &json!({"value": value}).to_string(),
        )
    })
}

#[test]
#[ignore = "needs other people's captures in ONELOOK_TEST_DATA"]
fn they_pass_on_real_captures_of_settings() {
    let folder = PathBuf::from(std::env::var_os("ONELOOK_TEST_DATA").unwrap()).join("page-sources");
    let journeys = [
        (
            "ios",
            [
                (
                    "xcuitest/settings-top.xml",
                    r#"role=listitem[name="Accessibility"]"#,
                ),
                (
                    "xcuitest/settings-accessibility.xml",
                    r#"role=button[name="Settings"]"#,
                ),
            ],
        ),
        (
            "android",
            [
                (
                    "uiautomator2/settings-top.xml",
                    "role=listitem >> has=Network & internet",
                ),
                ("uiautomator2/settings-network-switches.xml", "Navigate up"),
            ],
        ),
    ];
    for (platform, screens) in journeys {
        let screens = screens
            .map(|(name, onward)| (std::fs::read_to_string(folder.join(name)).unwrap(), onward));
        let server = format!(
            "backend: appium\n    server_url: http://127.0.0.1:{}",
            replay(screens.into())
        );
        let project = started(platform);
        project.edit("config.yml", "backend: appium", &server);
        project.run(&["run"]).exits(0).says("1 scenario (1 passed)");
    }
}
