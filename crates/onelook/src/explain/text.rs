//! Formats durations and quoted text for messages.

use std::time::Duration;

use onelook_source::internal::text::shorten;

use super::diff::escape_invisible;

/// The most characters of a value that a message quotes.
const MAX_QUOTED: usize = 200;

/// Whole seconds as `5s`, and anything else as `1500ms`.
pub(crate) fn format_duration(time: Duration) -> String {
    if time.subsec_millis() == 0 {
        format!("{}s", time.as_secs())
    } else {
        format!("{}ms", time.as_millis())
    }
}

/// Text in quotes, with its invisible characters spelt out.
///
/// Long text is cut between words, since half of a secret would no longer match its mask.
pub(super) fn quoted(text: &str) -> String {
    let cut = shorten(text, MAX_QUOTED);
    let whole_words = cut
        .rsplit_once(' ')
        .filter(|_| cut != text)
        .map(|(kept, _)| format!("{kept} …"));
    format!("\"{}\"", escape_invisible(&whole_words.unwrap_or(cut)))
}
