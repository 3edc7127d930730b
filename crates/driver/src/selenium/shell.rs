//! Chrome's headless shell: the same engine without the browser around it, which opens a context several times as fast.

use std::path::{Path, PathBuf};

use onelook_config::Settings;
use serde_json::Value;

use super::browser::Browser;
use super::options;
use crate::{Finding, Result, process};

const REMEDY: &str = "Debian: apt-get install chromium-headless-shell. Chrome for Testing has it as chrome-headless-shell";

/// Whether it would do for these settings. It has no profile, extensions or preferences, which `args` and `capabilities` may ask for.
fn suits(settings: &Settings) -> bool {
    !Browser::of(settings).shells.is_empty()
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

/// Its program, if it is the one to start.
pub(super) fn choose(settings: &Settings) -> Result<Option<PathBuf>> {
    if !suits(settings) {
        return Ok(None);
    }
    match process::on_path(Browser::of(settings).shells) {
        None if settings.flag("headless_shell").is_some() => Err(settings.mistake(
            "headless_shell",
            format!("the headless shell is not on PATH ({REMEDY})"),
        )),
        found => Ok(found),
    }
}

pub(super) fn adopt(shell: &Path, options: &mut Value) {
    options["binary"] = shell.to_string_lossy().into();
    // Two processes fewer to pass each frame and request through. They come first, so that the user's own win.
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

pub(super) fn suggest(settings: &Settings) -> Option<Finding> {
    let is_missing = suits(settings) && matches!(choose(settings), Ok(None));
    is_missing.then(|| {
        Finding::new(
            "headless shell",
            Ok(format!(
                "not on PATH, and runs are faster with it ({REMEDY})"
            )),
        )
    })
}
