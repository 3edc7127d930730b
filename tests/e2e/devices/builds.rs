//! Builds. A stand-in cannot install one, so a proxy hides the build from Appium and answers for the installer.

use serde_json::{Value, json};

use crate::support::http::{Reply, port_of};
use crate::support::phone::{Phone, appium};
use crate::support::project::Project;
use crate::support::proxy::{Proxy, forward};

fn installer(removes: bool) -> Proxy {
    let upstream = port_of(appium());
    Proxy::start(upstream, move |request| {
        if request.body.contains("mobile: installApp") || request.body.contains("mobile: removeApp") {
            return Some(Reply::new(200, "", &json!({"value": removes}).to_string()));
        }
        let mut request = request.clone();
        request.body = request.body.replace(r#""appium:app":"#, r#""test:app":"#);
        Some(forward(upstream, &request))
    })
}

fn with_build(phone: &Phone, proxy: &Proxy, build: &str) -> Project {
    phone.project(&format!("server_url: '{}', app: {build}", proxy.url)).with(build, "")
}

fn installs(proxy: &Proxy) -> Vec<Value> {
    let sent = proxy.seen().into_iter().filter_map(|it| serde_json::from_str::<Value>(&it.body).ok());
    sent.filter(|it| it["script"] == "mobile: installApp").map(|it| it["args"][0].clone()).collect()
}

#[test]
fn a_phone_gets_the_new_build_and_keeps_its_data() {
    for (phone, build, key) in
        [(Phone::ios(), "Shop.ipa", "app"), (Phone::new("android", true), "shop.apk", "appPath")]
    {
        let proxy = installer(true);
        let project =
            with_build(&phone, &proxy, build).with_scenarios("Scenario: A\n * I should see \"Remember me\"");
        project.run(&["run", "--physical"]).exits(0);
        assert_eq!(installs(&proxy), [json!({key: project.root().join(build)})]);
        assert!(!phone.effects().contains(&"wipe".to_owned()));
    }
}

#[test]
fn a_reset_fails_when_an_iphone_keeps_the_app() {
    let project = with_build(&Phone::ios(), &installer(false), "Shop.ipa");
    let run = project.with_scenarios("Scenario: A\n * I reset the app").run(&["run", "--physical"]);
    run.exits(1).says("the iPhone kept the app");
}

#[test]
fn an_ios_build_with_no_app_id_is_restarted_between_scenarios() {
    let (phone, proxy) = (Phone::ios(), installer(true));
    let config = phone.config(&format!("server_url: '{}', app: Shop.ipa", proxy.url));
    let scenarios = "Scenario: A\n * I open \"signup.html\"\nScenario: B\n * I should see \"Remember me\"";
    let project = with_build(&phone, &proxy, "Shop.ipa").with_scenarios(scenarios);
    let project = project.with("config.yml", config.replace("app_id: com.example.lantern,", ""));
    project.run(&["run", "--physical"]).exits(2).says("the app is not in front, so give its `app_id` too");
    // Stands for Appium launching the build.
    phone.project("").with_scenarios("Scenario: A\n * I launch the app").run(&["run"]).exits(0);
    project.run(&["run", "--physical"]).exits(0);
}
