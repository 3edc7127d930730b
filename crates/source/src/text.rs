//! How text is compared.

use crate::strings::{plain, tidy};

/// Normalises text to the form in which it is compared: NFC, single plain spaces, a keyboard's hyphens, quotes and
/// dots, and no invisible characters.
///
/// ```
/// use onelook_source::text::fold;
/// assert_eq!(fold(" Wi\u{2011}Fi\u{a0}\n on "), "Wi-Fi on");
/// assert_eq!(fold("Can’t call \u{2068}Ada\u{2069}…"), "Can't call Ada...");
/// ```
pub fn fold(text: &str) -> String {
    tidy(&plain(text))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::strings::{caseless, has_phrase};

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
