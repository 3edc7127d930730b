//! Reports. Each is made from the same results, with secrets masked and users' text kept as text.

pub(crate) mod terminal;

use onelook::driver::files;

use crate::gherkin::Scenario;
use crate::run::results::Failure;

/// Spells out control characters, which would drive a terminal and are illegal in XML.
pub fn printable(text: &str) -> String {
    let is_unsafe =
        |c: char| (c.is_control() && !matches!(c, '\n' | '\t')) || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.chars().map(|c| if is_unsafe(c) { c.escape_unicode().to_string() } else { c.to_string() }).collect()
}

/// A failure in full: where, which step, why, and the files that show it.
fn failure_text(scenario: &Scenario, failure: &Failure) -> String {
    let step = failure
        .step
        .map(|index| &scenario.steps[index])
        .map(|step| format!(" {}{}", step.keyword, step.text));
    let mut text = format!(
        "{}:{}:{}\n{}",
        scenario.feature.path,
        failure.line,
        step.unwrap_or_default(),
        failure.message
    );
    let saved = [
        ("screenshot", failure.screenshot.as_ref().map(|(path, _)| path)),
        ("snapshot", failure.snapshot.as_ref()),
    ];
    text.extend(
        saved.into_iter().filter_map(|(what, path)| Some(format!("\n  {what}: {}", files::shown(path?)))),
    );
    text
}
