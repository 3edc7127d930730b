//! The scripts that run in the page.
//!
//! Their sources are the ES modules in `js/`. `scripts/bundle` turns each module of `js/entries/` into a committed file
//! in `bundles/`, so run it after every edit there. A bundle is a single strict-mode expression, whose value is its
//! entry's default export.

use serde_json::Value;

use super::protocol::Call;
use crate::traffic::RECORDER_PREFIX;

/// Installs the agent as `window.__onelook`, and evaluates to it.
pub(super) const AGENT: &str = include_str!("bundles/agent.js").trim_ascii_end();
/// Starts tracking the timers and requests of one frame.
const ACTIVITY: &str = include_str!("bundles/activity.js").trim_ascii_end();
/// A function that gives the key of the first emulation setting which is not in effect, or `null`.
pub(super) const CHECK_PROFILE: &str = include_str!("bundles/profile.js").trim_ascii_end();
/// A function that freezes the page for a screenshot, or with `false` releases it.
pub(super) const SET_FROZEN: &str = include_str!("bundles/still.js").trim_ascii_end();
const CLOCK: &str = include_str!("bundles/clock.js").trim_ascii_end();
const RECORDER: &str = include_str!("bundles/recorder.js").trim_ascii_end();
const STORAGE: &str = include_str!("bundles/storage.js").trim_ascii_end();

/// The statements to run before a document's own scripts, where the browser allows that. The agent then holds the
/// built-ins before the page can replace them, and sees the work that the page starts with.
pub(super) fn preload(tracks_activity: bool) -> String {
    let activity = if tracks_activity { ACTIVITY } else { "" };
    format!("if (window === top) {AGENT};\n{activity}")
}

/// An expression that starts the recorder in one frame.
pub(super) fn start_recorder() -> String {
    format!("{RECORDER}({RECORDER_PREFIX:?})")
}

/// An expression that shifts one frame's clock from the real time.
pub(super) fn shift_clock(offset_ms: i64) -> String {
    format!("{CLOCK}({offset_ms})")
}

/// A function that gives the page's origin, with its local and session storage.
pub(super) fn read_storage() -> String {
    format!("{STORAGE}.read")
}

/// A function that writes back what [`read_storage`] gave, if the page has that origin.
pub(super) fn write_storage() -> String {
    format!("{STORAGE}.write")
}

/// The body of a WebDriver script that passes its first argument to one of these functions.
pub(super) fn webdriver_body(function: &str) -> String {
    format!("return {function}(arguments[0]);")
}

/// The two expressions that make a call over a socket. The first is short, and gives 0 if the agent is missing. The
/// second installs the agent.
pub(super) fn call_expressions(call: &Call<'_>) -> impl Iterator<Item = String> + use<> {
    let call = Value::from(call.to_json());
    // An async function returns the browser's own promise, even if the page has replaced `Promise`.
    ["window.__onelook", AGENT].into_iter().map(move |entry| {
        format!(
            "(async (call, entry) => entry ? {{then: (done) => entry(done, call)}} : 0)({call}, {entry})"
        )
    })
}
