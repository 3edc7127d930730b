//! Reports. Each is made from the same results, with secrets masked and users' text kept as text.

pub(crate) mod blob;
mod html;
mod json;
mod junit;
pub(crate) mod terminal;

use std::path::PathBuf;

use base64::Engine;
use onelook::driver::files;

use crate::gherkin::Scenario;
use crate::run::results::{Failure, Outcome, Results};

/// The kinds of report file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Report {
    /// JUnit XML.
    Junit,
    /// Cucumber JSON, with screenshots embedded.
    Json,
    /// One self-contained page.
    Html,
    /// All that the others are made from, for [`merge_reports`](crate::merge_reports).
    Blob,
}

/// Writes every report that can be written, and gives the causes for the others.
pub(crate) fn write_all(reports: &[(Report, PathBuf)], results: &Results) -> Vec<String> {
    let written = reports.iter().map(|(kind, path)| {
        let content = match kind {
            Report::Junit => junit::render(results),
            Report::Json => json::render(results),
            Report::Html => html::render(results),
            Report::Blob => blob::render(results),
        };
        anyhow::Ok(files::write(path, &content?)?)
    });
    written
        .filter_map(Result::err)
        .map(|error| error.to_string())
        .collect()
}

/// Spells out control characters, which would drive a terminal, turn its text around, or be illegal in XML.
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

fn by_feature(results: &Results) -> Vec<Vec<&Outcome>> {
    let same_file = |a: &Outcome, b: &Outcome| {
        let [a, b] = [a, b].map(|it| &it.scenario.feature);
        (&a.path, &a.name) == (&b.path, &b.name)
    };
    results
        .outcomes
        .chunk_by(same_file)
        .map(|outcomes| outcomes.iter().collect())
        .collect()
}

/// A picture's media type and its bytes in Base64. WebDriverAgent can be set to send JPEG.
fn embedded(picture: &[u8]) -> (&'static str, String) {
    (
        if picture.starts_with(b"\xff\xd8") {
            "image/jpeg"
        } else {
            "image/png"
        },
        base64::prelude::BASE64_STANDARD.encode(picture),
    )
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
        (
            "screenshot",
            failure.screenshot.as_ref().map(|(path, _)| path),
        ),
        ("snapshot", failure.snapshot.as_ref()),
    ];
    text.extend(
        saved
            .into_iter()
            .filter_map(|(what, path)| Some(format!("\n  {what}: {}", files::shown(path?)))),
    );
    text
}
