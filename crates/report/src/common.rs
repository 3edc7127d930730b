//! What several reports show in the same way: users' text, features, images and failures.

use base64::prelude::{BASE64_STANDARD, Engine};
use onelook_config::internal::files;
use onelook_runner::{Failure, RunResults, ScenarioResult};
use onelook_steps::gherkin::Scenario;

/// Escapes the characters that would command a terminal, reverse the direction of its text, or be illegal in XML.
///
/// For example, the escape character becomes `\u{1b}`. Newlines and tabs stay.
pub fn printable(text: &str) -> String {
    let is_unsafe = |c: char| {
        (c.is_control() && !matches!(c, '\n' | '\t'))
            || matches!(c, '\u{202d}' | '\u{202e}' | '\u{fffe}' | '\u{ffff}')
    };
    text.chars()
        .map(|c| {
            if is_unsafe(c) {
                c.escape_unicode().to_string()
            } else {
                c.to_string()
            }
        })
        .collect()
}

/// The scenarios in groups, one for each feature. No group is empty.
pub(crate) fn by_feature(results: &RunResults) -> impl Iterator<Item = &[ScenarioResult]> {
    results.scenarios.chunk_by(|a, b| {
        let [a, b] = [a, b].map(|result| &result.scenario.feature);
        (&a.path, &a.name) == (&b.path, &b.name)
    })
}

/// An image's media type, and its bytes in Base64. Screenshots are PNG, unless WebDriverAgent is set to send JPEG.
pub(crate) fn encode_image(image: &[u8]) -> (&'static str, String) {
    let media_type = if image.starts_with(b"\xff\xd8") {
        "image/jpeg"
    } else {
        "image/png"
    };
    (media_type, BASE64_STANDARD.encode(image))
}

/// A failure in full: its line, its step, its message and the files of its evidence. Secrets are not masked yet.
pub(crate) fn failure_text(scenario: &Scenario, failure: &Failure) -> String {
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
    if let Some((path, _)) = &failure.screenshot {
        text += &format!("\n  screenshot: {}", files::display_path(path));
    }
    if let Some(path) = &failure.snapshot {
        text += &format!("\n  snapshot: {}", files::display_path(path));
    }
    text
}
