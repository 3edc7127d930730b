//! Stopping the Appium that onelook started.

use crate::support::project::Project;
use crate::support::{assert_has, eventually};

/// The script stands in for an Appium that boots an emulator and a helper, and then refuses the session.
#[test]
fn stopping_our_appium_spares_the_emulator_that_it_booted() {
    let script = r#"#!/usr/bin/env node
        const { spawn } = require("node:child_process");
        require("node:fs").writeFileSync("arguments", process.argv.join(" "));
        const idle = (...words) => spawn("node", ["-e", "require('net').createServer().listen(0, '127.0.0.1')", "--", ...words]);
        idle("sdk/emulator/emulator", "-avd", "Pixel"), idle("adb", "logcat");
        const refusal = JSON.stringify({ value: { error: "session not created", message: "no luck" } });
        require("node:http").createServer((_, reply) => reply.writeHead(500).end(refusal)).listen(process.argv[5], "127.0.0.1");"#;
    let config = "targets: {it: {backend: appium, platform: android, avd: Pixel, appium_path: ./appium.cjs}}";
    let project = Project::empty()
        .with("appium.cjs", script)
        .with("config.yml", config)
        .with_scenarios("Scenario: A\n * I go back");
    let executable = std::os::unix::fs::PermissionsExt::from_mode(0o755);
    std::fs::set_permissions(project.path("appium.cjs"), executable).unwrap();
    let output = project
        .command(&["run"])
        .env_remove("ONELOOK_OFFLINE")
        .output()
        .unwrap();
    let left = eventually("all but one process to end", || {
        Some(project.processes()).filter(|all| all.len() < 2)
    });
    for (id, _) in &left {
        std::process::Command::new("kill")
            .arg(id.to_string())
            .status()
            .unwrap();
    }
    assert_has(&left[0].1, "-avd Pixel");
    assert_has(
        &String::from_utf8_lossy(&output.stderr),
        "Appium's log: onelook-output/it/appium.log",
    );
    assert_has(
        &project.read("arguments"),
        "--allow-insecure uiautomator2:chromedriver_autodownload",
    );
}
