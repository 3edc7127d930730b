//! How text is compared and shown.

use std::time::Duration;

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

/// Brings text to the form in which it is compared: NFC, plain hyphens, and single plain spaces.
///
/// ```
/// assert_eq!(onelook_source::text::fold(" Wi\u{2011}Fi\u{a0}\n on "), "Wi-Fi on");
/// ```
pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for word in text.split_whitespace() {
        if !folded.is_empty() {
            folded.push(' ');
        }
        push_word(&mut folded, word);
    }
    folded
}

pub(crate) fn push_word(out: &mut String, word: &str) {
    if word.is_ascii() {
        out.push_str(word);
    } else {
        out.extend(word.nfc().map(|c| if matches!(c, '\u{2010}' | '\u{2011}') { '-' } else { c }));
    }
}

/// Goes through upper case, so that "Straße" equals "STRASSE" and Turkish capitals equal their small forms.
pub(crate) fn caseless(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let dotless = text.chars().map(|c| if c == 'İ' { 'I' } else { c });
    dotless.flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect()
}

/// Whether `phrase` stands in `text` as whole words, so that "Total: 5" is not found in "Total: 5.99".
pub(crate) fn has_phrase(text: &str, phrase: &str) -> bool {
    if phrase.is_empty() || !text.contains(phrase) {
        return false;
    }
    let edges: Vec<usize> = text.split_word_bound_indices().map(|(at, _)| at).chain([text.len()]).collect();
    edges
        .iter()
        .any(|&at| text[at..].starts_with(phrase) && edges.binary_search(&(at + phrase.len())).is_ok())
}

/// Cuts `text` to at most `limit` characters, ending in an ellipsis where it was longer.
#[doc(hidden)]
pub fn shorten(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        None => text.to_owned(),
        Some(_) => text.chars().take(limit.saturating_sub(1)).chain(['…']).collect(),
    }
}

/// The candidate that `word` is most likely a slip for, if any is close.
#[doc(hidden)]
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    candidates
        .into_iter()
        .map(|candidate| {
            (strsim::normalized_damerau_levenshtein(&word, &candidate.to_lowercase()), candidate)
        })
        .filter(|(likeness, _)| *likeness >= 0.5)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, candidate)| candidate)
}

/// Reads `10`, `10s`, `1.5 s`, `250ms` or `2m`. The error completes a sentence about the key.
#[doc(hidden)]
pub fn duration(text: &str) -> Result<Duration, String> {
    let text = text.trim();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let scale = match unit.to_ascii_lowercase().as_str() {
        "ms" | "millisecond" | "milliseconds" => Some(0.001),
        "" | "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0),
        "m" | "min" | "mins" | "minute" | "minutes" => Some(60.0),
        "h" | "hour" | "hours" => Some(3600.0),
        _ => None,
    };
    let seconds = number.trim().parse::<f64>().ok().zip(scale).map(|(number, scale)| number * scale);
    let sensible = seconds.filter(|seconds| (0.0..=86_400.0).contains(seconds));
    sensible
        .map(Duration::from_secs_f64)
        .ok_or_else(|| format!("must be a time of up to a day, such as 10s or 250ms, not `{text}`"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn phrases_are_whole_words() {
        assert!(has_phrase("welcome back, ada!", "back, ada"));
        assert!(has_phrase("ようこそ山田さん", "山田"));
        assert!(!has_phrase("11 items", "1 item"));
        assert!(!has_phrase("total: 5.99", "total: 5"));
        assert!(!has_phrase("invalid", "valid"));
        assert!(!has_phrase("you can't", "you can"));
    }

    #[test]
    fn case_is_ignored_beyond_ascii() {
        assert_eq!(caseless("Straße"), caseless("STRASSE"));
        assert_eq!(caseless("Giriş yapın"), caseless("GİRİŞ YAPIN"));
    }
}
