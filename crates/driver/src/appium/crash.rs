//! Why an app crashed, from the device's log.

use onelook_source::text::shorten;
use serde_json::{Value, json};

use super::native::Native;
use super::system::CrashSigns;
use crate::Result;

const MOST_LINES: usize = 5;

/// The last report in a log.
fn report(lines: &[&str], signs: &CrashSigns, app_id: &str) -> Vec<String> {
    let from = |line: &str, marks: &[&str]| {
        let start = marks.iter().filter_map(|it| line.find(it)).min()?;
        Some(shorten(
            line[start..].trim_start_matches(signs.tag).trim(),
            300,
        ))
    };
    let is_start = |at: &usize| from(lines[*at], signs.starts).is_some();
    // A signal's line has only the last 15 characters of the name.
    let name = app_id
        .get(app_id.len().saturating_sub(15)..)
        .unwrap_or(app_id);
    let is_ours = |at: &usize| {
        !signs.names_the_app || lines[*at..].iter().take(3).any(|it| it.contains(name))
    };
    let Some(first) = (0..lines.len()).filter(is_start).rfind(is_ours) else {
        return Vec::new();
    };
    let later = (first + 1..lines.len())
        .take_while(|it| !is_start(it))
        .take(200)
        .filter_map(|at| from(lines[at], signs.details));
    // Of a stack, only the place at which it was thrown.
    let mut said: Vec<String> = from(lines[first], signs.starts)
        .into_iter()
        .chain(later)
        .collect();
    said.dedup_by(|line, before| line.starts_with("at ") && before.starts_with("at "));
    said.retain(|it| !it.starts_with("Process: "));
    said.truncate(MOST_LINES);
    said
}

impl Native {
    pub(super) async fn crash_log(&self) -> Result<Value> {
        let (signs, wire) = (&self.system.facts().crash_signs, &self.remote.wire);
        for log in signs.logs {
            // Appium 1 and some vendors know only the second path.
            let entries = match wire.post("se/log", json!({"type": log})).await {
                Err(_) => wire.post("log", json!({"type": log})).await?,
                Ok(entries) => entries,
            };
            let messages = entries
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(|it| it["message"].as_str());
            let lines: Vec<&str> = messages.flat_map(str::lines).collect();
            let said = report(&lines, signs, self.remote.app_id().unwrap_or_default());
            if !said.is_empty() {
                return Ok(said.into());
            }
        }
        Ok(json!([]))
    }
}

#[cfg(test)]
mod tests {
    use super::super::system::System;
    use super::super::{android::Android, ios::Ios};
    use super::report;

    #[test]
    fn the_last_report_of_the_app_is_taken() {
        let syslog = [
            "Shop[7] Shop/Cart.swift:3: Fatal error: earlier",
            "Shop[8] *** Terminating app due to uncaught exception 'NSRangeException', reason: 'index 3'",
            "SpringBoard[1] Process exited",
        ];
        assert_eq!(
            report(&syslog, &Ios.facts().crash_signs, "com.shop"),
            ["Terminating app due to uncaught exception 'NSRangeException', reason: 'index 3'"]
        );
        let logcat = [
            "F libc : Fatal signal 6 (SIGABRT) in tid 7 (example.lantern)",
            "F DEBUG : Abort message: 'oil'",
            "I x",
            "E ActivityManager: ANR in com.other",
        ];
        assert_eq!(
            report(&logcat, &Android.facts().crash_signs, "com.example.lantern"),
            [
                "Fatal signal 6 (SIGABRT) in tid 7 (example.lantern)",
                "Abort message: 'oil'"
            ]
        );
    }
}
