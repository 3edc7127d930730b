//! Why a browser on this machine does not start. Its driver only says that it has ended.

use std::path::Path;

use serde_json::Value;

use crate::process::{self, Process};

/// What a browser says as it ends, and the cure for that.
const CURES: [(&str, &str); 5] = [
    (
        "sandbox",
        "it has no sandbox here, as in most containers. Add `args: [--no-sandbox]` to the target",
    ),
    ("shared libraries", "install the library that it names"),
    ("display", "it has no screen here, so run it headless"),
    ("socket path too long", "set TMPDIR to a shorter path"),
    ("singletonlock", "another browser is using its profile"),
];

/// The last lines of a log, and the cure if they call for one.
pub(super) fn explained(log: &str) -> String {
    let cure = CURES
        .iter()
        .find(|(sign, _)| log.to_lowercase().contains(sign));
    // A stack trace follows the line that matters.
    let gist: Vec<&str> = log
        .lines()
        .filter(|it| cure.is_none_or(|(sign, _)| it.to_lowercase().contains(sign)))
        .collect();
    process::last_lines(&gist.join("\n"))
        + cure
            .map(|(_, cure)| format!("\n  fix: {cure}"))
            .unwrap_or_default()
            .as_str()
}

/// Starts Chrome or Edge as its driver would, and gives what it says if it fails.
pub(super) async fn of_chromium(options: &Value) -> Option<String> {
    let program = Path::new(options["binary"].as_str()?);
    let own = options["args"].as_array()?.iter().filter_map(Value::as_str);
    let own: Vec<String> = own
        .map(|it| {
            if it.starts_with('-') {
                it.into()
            } else {
                format!("--{it}")
            }
        })
        .collect();
    let started = Process::spawn(program, process::Ending::WholeGroup, |command, scratch| {
        let profile = format!("--user-data-dir={}", scratch.join("profile").display());
        command
            .arg(profile)
            .args(&own)
            .args(["--remote-debugging-port=0", "about:blank"])
            .env("TMPDIR", scratch);
        Ok(())
    });
    let mut browser = match started {
        Ok(browser) => browser,
        Err(error) => return Some(format!("\n  {error}")),
    };
    browser
        .wait_until(|it| it.log().contains("DevTools listening").then_some(()))
        .await
        .err()?;
    let has_failed = browser
        .child()
        .try_wait()
        .ok()?
        .is_none_or(|it| !it.success());
    has_failed.then(|| explained(&browser.log()))
}
