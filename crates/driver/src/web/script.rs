//! The script that runs in the page, put together from `js/`.

use std::sync::LazyLock;

const ACTIVITY: &str = include_str!("js/activity.js");
const SOURCES: [&str; 16] = [
    include_str!("js/natives.js"),
    include_str!("js/protocol.js"),
    ACTIVITY,
    include_str!("js/progress.js"),
    include_str!("js/sight.js"),
    include_str!("js/capture.js"),
    include_str!("js/rest.js"),
    include_str!("js/leaving.js"),
    include_str!("js/guard.js"),
    include_str!("js/point.js"),
    include_str!("js/aim.js"),
    include_str!("js/fields.js"),
    include_str!("js/picker.js"),
    include_str!("js/explore.js"),
    include_str!("js/drag.js"),
    include_str!("js/agent.js"),
];

/// An expression that runs the sources in a scope of their own, and then `last`. Comments stay behind.
fn expression(sources: &[&str], last: &str) -> String {
    let is_comment = |line: &str| {
        line.starts_with("//")
            || line.starts_with('*')
            || (line.starts_with("/*") && line.find("*/").is_none_or(|end| end + 2 == line.len()))
    };
    let lines = sources
        .iter()
        .flat_map(|source| source.lines())
        .map(str::trim);
    let code: Vec<&str> = lines.filter(|line| !is_comment(line)).collect();
    format!(
        "(() => {{\"use strict\";\n{}\nreturn {last};}})()",
        code.join("\n")
    )
}

/// An expression that installs the script and gives its entry point.
pub(super) static INSTALL: LazyLock<String> = LazyLock::new(|| expression(&SOURCES, "install()"));

/// What runs before a document's own scripts, where the browser allows that. It then holds the browser's functions
/// and not their replacements, and sees the work that the page starts with.
pub(super) fn preload(follows_activity: bool) -> String {
    let follow =
        follows_activity.then(|| expression(&[ACTIVITY], "followActivity(window, window)"));
    format!(
        "if (window === top) {};\n{}",
        *INSTALL,
        follow.unwrap_or_default()
    )
}

pub(super) fn recorder() -> String {
    let sources = [&SOURCES[..], &[include_str!("js/recorder.js")]].concat();
    expression(
        &sources,
        &format!("record({:?})", crate::traffic::RECORDER_MARK),
    )
}

pub(super) const PROFILE: &str = include_str!("js/profile.js");
pub(super) const CLOCK: &str = include_str!("js/clock.js");
pub(super) const STILL: &str = include_str!("js/still.js");
pub(super) const STORAGE: &str = include_str!("js/storage.js");

/// An expression for one function of a file that is no part of the script.
pub(super) fn function(source: &str, name: &str) -> String {
    expression(&[source], name)
}

/// The body of a WebDriver script that calls such a function.
pub(super) fn alone(source: &str, name: &str) -> String {
    format!("return {}(arguments[0]);", function(source, name))
}

/// The expressions that make a call over a socket: the first gives 0 where the script is missing, and the second installs it.
pub(super) fn calling(call: &super::protocol::Call<'_>) -> impl Iterator<Item = String> + use<> {
    let call = serde_json::Value::from(call.to_json());
    // An async function's promise is the browser's own, whatever the page has done to `Promise`.
    ["window.__onelook", INSTALL.as_str()].into_iter().map(move |entry| format!("(async (call, entry) => entry ? {{then: (done) => entry(done, call)}} : 0)({call}, {entry})"))
}
