//! Finds out why a local browser does not start, since its driver only says that it has exited.

use std::path::Path;

use onelook_host::process::{self, KillScope, Process};
use serde_json::Value;

use super::browser::Browser;
use crate::Capabilities;

/// Words in a browser's log as it exits, in lower case, and the fix for each.
const FIXES: [(&str, &str); 5] = [
    (
        "sandbox",
        "it has no sandbox here, as in most containers. Add `args: [--no-sandbox]` to the target",
    ),
    ("shared libraries", "install the library that it names"),
    ("display", "it has no screen here, so run it headless"),
    ("socket path too long", "set TMPDIR to a shorter path"),
    ("singletonlock", "another browser is using its profile"),
];

/// The last lines of a log, to append to an error. If it shows a known cause, they are the lines about that, and the
/// fix.
pub(super) fn explain_log(log: &str) -> String {
    let fix = FIXES
        .iter()
        .find(|(sign, _)| log.to_lowercase().contains(sign));
    // A stack trace follows the line that matters.
    let relevant: Vec<&str> = log
        .lines()
        .filter(|it| fix.is_none_or(|(sign, _)| it.to_lowercase().contains(sign)))
        .collect();
    process::last_lines(&relevant.join("\n"))
        + fix
            .map(|(_, fix)| format!("\n  fix: {fix}"))
            .unwrap_or_default()
            .as_str()
}

/// Starts Chrome or Edge as its driver would, and explains its log if it fails. Other browsers give `None`.
pub(super) async fn try_chromium(capabilities: &Capabilities, browser: &Browser) -> Option<String> {
    let options = capabilities
        .get(browser.options_key?)
        .filter(|_| browser.is_chromium)?;
    let program = Path::new(options["binary"].as_str()?);
    let arguments = options["args"].as_array()?.iter().filter_map(Value::as_str);
    let arguments: Vec<String> = arguments
        .map(|it| {
            if it.starts_with('-') {
                it.into()
            } else {
                format!("--{it}")
            }
        })
        .collect();
    let started = Process::spawn(program, KillScope::WholeGroup, |command, temp_dir| {
        let profile = format!("--user-data-dir={}", temp_dir.join("profile").display());
        command
            .arg(profile)
            .args(&arguments)
            .args(["--remote-debugging-port=0", "about:blank"])
            .env("TMPDIR", temp_dir);
        Ok(())
    });
    let mut child = match started {
        Ok(child) => child,
        Err(error) => return Some(format!("\n  {error}")),
    };
    child
        .wait_until(|it| it.log().contains("DevTools listening").then_some(()))
        .await
        .err()?;
    let has_failed = child
        .child()
        .try_wait()
        .ok()?
        .is_none_or(|it| !it.success());
    has_failed.then(|| explain_log(&child.log()))
}
