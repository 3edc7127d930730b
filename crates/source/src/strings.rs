//! String helpers: normalising text for comparison, and shortening or correcting it for messages.

use std::borrow::Cow;
use std::time::Duration;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

/// Normalises text for display: NFC, plain hyphens, and one space for each run of whitespace. Unlike
/// [`fold`](crate::text::fold), it keeps curly quotes, ellipses and invisible characters.
pub fn tidy(text: &str) -> String {
    let mut tidied = String::with_capacity(text.len());
    for word in text.split_whitespace() {
        if !tidied.is_empty() {
            tidied.push(' ');
        }
        push_word(&mut tidied, word);
    }
    tidied
}

/// Whether the character draws nothing: a soft hyphen, a direction mark or isolate, a zero-width space, a word joiner,
/// or the placeholder for an inline image.
pub fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{ad}'
            | '\u{61c}'
            | '\u{200b}'
            | '\u{200e}'
            | '\u{200f}'
            | '\u{2060}'
            | '\u{feff}'
            | '\u{fffc}'
    ) || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Replaces curly quotes, minus signs and ellipses with what a keyboard types, and drops invisible characters. It adds no whitespace
/// that [`tidy`] would remove.
pub(crate) fn plain(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let (mut typed, mut after_mark) = (String::with_capacity(text.len()), false);
    for character in text.chars() {
        match character {
            '‘' | '’' | '‚' | '‛' => typed.push('\''),
            '“' | '”' | '„' | '‟' => typed.push('"'),
            '−' => typed.push('-'),
            '…' => typed.push_str("..."),
            // An invisible character between two spaces must not leave a double space.
            ' ' if after_mark && (typed.is_empty() || typed.ends_with(' ')) => {}
            mark if is_invisible(mark) => {}
            other => typed.push(other),
        }
        after_mark = is_invisible(character);
    }
    typed.truncate(typed.trim_end_matches(' ').len());
    typed.into()
}

/// Appends the word in NFC, with Unicode's hyphens written as `-`.
pub(crate) fn push_word(out: &mut String, word: &str) {
    if word.is_ascii() {
        out.push_str(word);
    } else {
        out.extend(word.nfc().map(|c| {
            if matches!(c, '\u{2010}' | '\u{2011}') {
                '-'
            } else {
                c
            }
        }));
    }
}

/// Folds case and typography, for comparing.
///
/// It goes through upper case, so that "Straße" equals "STRASSE" and Turkish capitals equal their small forms.
pub fn caseless(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let text = plain(text);
    let dotless = text.chars().map(|c| if c == 'İ' { 'I' } else { c });
    dotless
        .flat_map(char::to_uppercase)
        .flat_map(char::to_lowercase)
        .collect()
}

/// The text with its first letter in upper case.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

/// Whether `phrase` stands in `text` as whole words, so that "Total: 5" is not found in "Total: 5.99".
pub fn has_phrase(text: &str, phrase: &str) -> bool {
    if phrase.is_empty() || !text.contains(phrase) {
        return false;
    }
    let edges: Vec<usize> = text
        .split_word_bound_indices()
        .map(|(at, _)| at)
        .chain([text.len()])
        .collect();
    edges.iter().any(|&at| {
        text[at..].starts_with(phrase) && edges.binary_search(&(at + phrase.len())).is_ok()
    })
}

/// Cuts `text` to at most `limit` characters, ending in an ellipsis where it was longer.
pub fn shorten(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        None => text.to_owned(),
        Some(_) => text
            .chars()
            .take(limit.saturating_sub(1))
            .chain(['…'])
            .collect(),
    }
}

/// The candidate that `word` is most likely a typo of. At least half of the characters must agree.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    candidates
        .into_iter()
        .map(|candidate| {
            (
                strsim::normalized_damerau_levenshtein(&word, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|(likeness, _)| *likeness >= 0.5)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, candidate)| candidate)
}

/// Parses `10`, `10s`, `1.5 s`, `250ms` or `2m`. The error is worded to follow the name of the setting.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    let text = text.trim();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let scale = match unit.to_ascii_lowercase().as_str() {
        "ms" | "millisecond" | "milliseconds" => Some(0.001),
        "" | "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0),
        "m" | "min" | "mins" | "minute" | "minutes" => Some(60.0),
        "h" | "hour" | "hours" => Some(3600.0),
        _ => None,
    };
    let seconds = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(scale)
        .map(|(number, scale)| number * scale);
    let sensible = seconds.filter(|seconds| (0.0..=86_400.0).contains(seconds));
    sensible
        .map(Duration::from_secs_f64)
        .ok_or_else(|| format!("must be a time of up to a day, such as 10s or 250ms, not `{text}`"))
}
