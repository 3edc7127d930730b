//! How text is compared and shown.

use std::borrow::Cow;
use std::time::Duration;

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

/// Brings text to the form in which it is compared: NFC, single plain spaces, the hyphens, quotes and dots of a
/// keyboard, and no invisible marks.
///
/// ```
/// use onelook_source::text::fold;
/// assert_eq!(fold(" Wi\u{2011}Fi\u{a0}\n on "), "Wi-Fi on");
/// assert_eq!(fold("Can’t call \u{2068}Ada\u{2069}…"), "Can't call Ada...");
/// ```
pub fn fold(text: &str) -> String {
    tidy(&plain(text))
}

/// Brings text to the form in which it is given to users: as [`fold`] does, but with its typography kept.
#[doc(hidden)]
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

/// Soft hyphens, direction marks, isolates, the hints that allow or forbid a line break, and an inline picture's place.
#[doc(hidden)]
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

/// Text as a keyboard would write it. Tidy text stays tidy.
pub(crate) fn plain(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let (mut typed, mut after_mark) = (String::with_capacity(text.len()), false);
    for character in text.chars() {
        match character {
            '‘' | '’' | '‚' | '‛' => typed.push('\''),
            '“' | '”' | '„' | '‟' => typed.push('"'),
            '…' => typed.push_str("..."),
            // A mark that stood alone leaves no second space.
            ' ' if after_mark && (typed.is_empty() || typed.ends_with(' ')) => {}
            mark if is_invisible(mark) => {}
            other => typed.push(other),
        }
        after_mark = is_invisible(character);
    }
    typed.truncate(typed.trim_end_matches(' ').len());
    typed.into()
}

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

/// Goes through upper case, so that "Straße" equals "STRASSE" and Turkish capitals equal their small forms.
/// Typography is folded too.
#[doc(hidden)]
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

/// With its first letter as a capital.
#[doc(hidden)]
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

/// Whether `phrase` stands in `text` as whole words, so that "Total: 5" is not found in "Total: 5.99".
pub(crate) fn has_phrase(text: &str, phrase: &str) -> bool {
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
#[doc(hidden)]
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

/// The candidate that `word` is most likely a slip for, if any is close.
#[doc(hidden)]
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
    fn typography_is_folded_for_comparing_and_kept_for_showing() {
        let pairs = [
            ("Calling \u{202a}020 7946\u{202c}", "Calling 020 7946"),
            ("\u{200f} Sent \u{200e} today \u{200e}", "Sent today"),
            ("Daten\u{ad}schutz", "Datenschutz"),
            ("„Shop“ isn’t here…", "\"Shop\" isn't here..."),
        ];
        for (drawn, typed) in pairs {
            assert_eq!(
                (fold(drawn).as_str(), &*plain(drawn), tidy(drawn).as_str()),
                (typed, typed, drawn)
            );
        }
        // A joiner changes the letters or the emoji that is drawn.
        assert_eq!(fold("a\u{200d}b"), "a\u{200d}b");
    }

    #[test]
    fn case_is_ignored_beyond_ascii() {
        assert_eq!(caseless("Straße"), caseless("STRASSE"));
        assert_eq!(caseless("Giriş yapın"), caseless("GİRİŞ YAPIN"));
    }
}
