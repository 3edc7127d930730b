//! Extracting the cause of an app's crash from the device's log.

use onelook_source::internal::text::shorten;
use serde_json::json;

use super::os::CrashLogFormat;
use super::session::AppiumSession;
use crate::Result;

/// How many lines of a crash report a failure shows: enough for the exception, its place and its cause.
const MAX_LINES: usize = 5;

/// Summarises the app's last crash report in the log. Returns nothing if there is none.
fn last_crash_report(lines: &[&str], format: &CrashLogFormat, app_id: &str) -> Vec<String> {
    let from_marker = |line: &str, markers: &[&str]| {
        let start = markers.iter().filter_map(|it| line.find(it)).min()?;
        Some(shorten(
            line[start..].trim_start_matches(format.line_prefix).trim(),
            300,
        ))
    };
    let is_start = |at: &usize| from_marker(lines[*at], format.first_line_markers).is_some();
    // A "Fatal signal" line names the thread, which has only the last 15 characters of the package name.
    let name = app_id
        .get(app_id.len().saturating_sub(15)..)
        .unwrap_or(app_id);
    let is_ours = |at: &usize| {
        !format.names_the_app || lines[*at..].iter().take(3).any(|it| it.contains(name))
    };
    let Some(first) = (0..lines.len()).filter(is_start).rfind(is_ours) else {
        return Vec::new();
    };
    let later = (first + 1..lines.len())
        .take_while(|it| !is_start(it))
        .take(200)
        .filter_map(|at| from_marker(lines[at], format.detail_markers));
    // Of each stack trace, only the top frame is kept.
    let mut summary: Vec<String> = from_marker(lines[first], format.first_line_markers)
        .into_iter()
        .chain(later)
        .collect();
    summary.dedup_by(|line, before| line.starts_with("at ") && before.starts_with("at "));
    summary.retain(|it| !it.starts_with("Process: "));
    summary.truncate(MAX_LINES);
    summary
}

/// Fetches the device's logs in turn, and returns the summary of the first that has a crash report of the app.
pub(super) async fn read_report(
    session: &AppiumSession,
    format: &CrashLogFormat,
) -> Result<Vec<String>> {
    let webdriver = &session.webdriver;
    for log in format.logs {
        // Appium 1 and some device clouds have only the older `log` route.
        let entries = match webdriver.post("se/log", json!({"type": log})).await {
            Err(_) => webdriver.post("log", json!({"type": log})).await?,
            Ok(entries) => entries,
        };
        let messages = entries
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|it| it["message"].as_str());
        let lines: Vec<&str> = messages.flat_map(str::lines).collect();
        let summary = last_crash_report(&lines, format, session.app_id().unwrap_or_default());
        if !summary.is_empty() {
            return Ok(summary);
        }
    }
    Ok(Vec::new())
}

#[cfg(test)]
mod tests {
    use super::super::os::MobileOs;
    use super::super::{android::Android, ios::Ios};
    use super::last_crash_report;

    #[test]
    fn the_last_report_of_the_app_is_taken() {
        let syslog = [
            "Shop[7] Shop/Cart.swift:3: Fatal error: earlier",
            "Shop[8] *** Terminating app due to uncaught exception 'NSRangeException', reason: 'index 3'",
            "SpringBoard[1] Process exited",
        ];
        assert_eq!(
            last_crash_report(&syslog, &Ios.constants().crash_log_format, "com.shop"),
            ["Terminating app due to uncaught exception 'NSRangeException', reason: 'index 3'"]
        );
        let logcat = [
            "F libc : Fatal signal 6 (SIGABRT) in tid 7 (example.lantern)",
            "F DEBUG : Abort message: 'oil'",
            "I x",
            "E ActivityManager: ANR in com.other",
        ];
        assert_eq!(
            last_crash_report(
                &logcat,
                &Android.constants().crash_log_format,
                "com.example.lantern"
            ),
            [
                "Fatal signal 6 (SIGABRT) in tid 7 (example.lantern)",
                "Abort message: 'oil'"
            ]
        );
    }
}
