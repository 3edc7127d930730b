//! `onelook doctor`.

use crate::support::http::free_port;
use crate::support::phone::{Phone, with_stand_in};
use crate::support::project::Project;

#[test]
fn it_checks_the_browser_the_driver_and_the_server() {
    Project::web("")
        .run(&["doctor"])
        .exits(0)
        .says("ok      browser: ")
        .says("ok      driver: ChromeDriver");
    Project::web("")
        .with_variable("PATH", "/nowhere")
        .run(&["doctor"])
        .exits(1)
        .says("PROBLEM driver: chromedriver is not on PATH")
        .says("apt-get install");
    let silent = Project::web(&format!("server_url: 'http://127.0.0.1:{}'", free_port()));
    silent
        .run(&["doctor"])
        .exits(1)
        .says("connection refused. Start it, or correct `server_url`");
}

#[test]
fn it_checks_appium_its_driver_and_the_device() {
    let phone = Phone::android();
    let project = phone.project("server_url: ''");
    project
        .run(&["doctor"])
        .exits(0)
        .says("appium: 3.9.0")
        .says("uiautomator2 8.7.0")
        .says(&format!("{} is attached", phone.udid));
    let project = phone.project("");
    project.edit("config.yml", &phone.udid, "R58M");
    project
        .run(&["doctor"])
        .exits(1)
        .says("server: http://127.0.0.1")
        .says("R58M is not attached");
    Phone::ios().project("").run(&["doctor"]).exits(0);
}

/// `xcrun` here is a script that prints what Apple's does.
#[cfg(unix)]
#[test]
fn it_looks_for_the_simulator() {
    let listed = r#"{"devices": {"com.apple.CoreSimulator.SimRuntime.iOS-18-0": [{"name": "iPhone 16", "udid": "A", "state": "Shutdown"}]}}"#;
    let config = "targets: {ios: {backend: appium, platform: ios, server_url: '${APPIUM_URL}', device: iPhone 16, version: 18.0}}";
    let project = with_stand_in(
        Project::empty()
            .with("config.yml", config)
            .with("bin/listed", format!("echo '{listed}'")),
    );
    project
        .run(&["doctor"])
        .exits(1)
        .says("iOS needs a Mac with Xcode");
    std::os::unix::fs::symlink("/bin/sh", project.path("bin/xcrun")).unwrap();
    std::fs::rename(project.path("bin/listed"), project.path("simctl")).unwrap();
    let bin = project.path("bin");
    let project = project.with_variable("PATH", bin.display());
    project
        .run(&["doctor"])
        .exits(0)
        .says("device: iPhone 16 (Shutdown)");
    project.edit("config.yml", "18.0", "17.5");
    project
        .run(&["doctor"])
        .exits(1)
        .says("there is no simulator `iPhone 16 17.5`");
}
