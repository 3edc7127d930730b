//! Chooses Chrome's headless shell where it can. That is the same engine without the browser's interface, and it opens
//! a context several times as fast.

use std::path::{Path, PathBuf};

use onelook_config::internal::Settings;
use onelook_host::process;
use serde_json::Value;

use super::browser::Browser;
use super::options;
use crate::{Finding, Result};

const INSTALL_HINT: &str = "Debian: apt-get install chromium-headless-shell. Chrome for Testing has it as chrome-headless-shell";

/// Whether the shell can serve these settings. It has no profile, extensions or preferences, which `args` and
/// `capabilities` may ask for, so with those it is used only on request.
fn is_suitable(settings: &Settings) -> bool {
    !Browser::of(settings).headless_shells.is_empty()
        && settings.text("backend") == Some("selenium")
        && options::is_headless(settings)
        && settings.flag("headless_shell").unwrap_or_else(|| {
            settings.flag("devtools") != Some(false)
                && ["emulate", "args", "capabilities"]
                    .iter()
                    .all(|key| settings.json(key).is_none())
        })
        && ["browser_path", "server_url"]
            .iter()
            .all(|key| settings.json(key).is_none())
}

/// The shell's program, if it is the one to start.
pub(super) fn choose(settings: &Settings) -> Result<Option<PathBuf>> {
    if !is_suitable(settings) {
        return Ok(None);
    }
    match process::find_on_path(Browser::of(settings).headless_shells) {
        None if settings.flag("headless_shell").is_some() => Err(settings.mistake(
            "headless_shell",
            format!("the headless shell is not on PATH ({INSTALL_HINT})"),
        )),
        found => Ok(found),
    }
}

/// Makes `goog:chromeOptions` start the shell.
pub(super) fn apply(shell: &Path, options: &mut Value) {
    options["binary"] = shell.to_string_lossy().into();
    // These save the GPU and network processes. They come first, so that the user's own arguments win.
    if let Some(arguments) = options["args"].as_array_mut() {
        arguments.splice(
            ..0,
            [
                "--in-process-gpu".into(),
                "--enable-features=NetworkServiceInProcess2".into(),
            ],
        );
    }
}

/// Advice for `onelook doctor`, if the shell would be used but is not installed.
pub(super) fn suggest(settings: &Settings) -> Option<Finding> {
    let is_missing = is_suitable(settings) && matches!(choose(settings), Ok(None));
    is_missing.then(|| {
        Finding::new(
            "headless shell",
            Ok(format!(
                "not on PATH, and runs are faster with it ({INSTALL_HINT})"
            )),
        )
    })
}
