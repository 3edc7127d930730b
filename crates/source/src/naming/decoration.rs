//! Strips the decoration that apps put around a name, and that people leave out when they say it.

use regex::Regex;
use std::sync::LazyLock;

use crate::text::fold;

/// A symbol, an arrow, an icon font's character or a star. Signs that belong to a word or a number, as in `C++` and
/// `°C`, are not among them.
const ICON: &str = r"[\p{So}\p{Co}\u{2190}-\u{2bff}\u{fe0f}\u{200d}×‹›«»•·*＊&&[^°©®™−]]";
/// A keyboard shortcut, such as `Ctrl+Shift+S` or `⌘R`.
const SHORTCUT: &str =
    r"(?:(?:(?i:ctrl|control|cmd|command|alt|option|shift|meta) ?\+ ?|[⌘⌥⇧⌃] ?)+\S{1,9}?)";

fn pattern(source: &str) -> Option<Regex> {
    Regex::new(source).ok()
}

static LEADING: LazyLock<Option<Regex>> =
    LazyLock::new(|| pattern(&format!(r"^(?:{ICON} ?|[+<] )+")));
static TRAILING: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let remark = format!(r"[(\[](?:\d+\+?|{SHORTCUT}|F\d+|Esc|(?i:required|optional)|\*)[)\]]");
    pattern(&format!(
        r"(?: ?(?:{remark}|{SHORTCUT}|{ICON}|[:：]|\.\.\.)| >)+$"
    ))
});

static FINAL_SHORTCUT: LazyLock<Option<Regex>> =
    LazyLock::new(|| pattern(&format!(r" ?[(\[]?{SHORTCUT}[)\]]?$")));

/// The name without its shortcut alone, if it ends in one: `Rename... Alt+R` gives `Rename...`.
pub(crate) fn strip_shortcut(text: &str) -> Option<String> {
    let text = Some(fold(text)).filter(|it| it.contains(['+', '⌘', '⌥', '⇧', '⌃']))?;
    let start = FINAL_SHORTCUT.as_ref()?.find(&text)?.start();
    (start > 0).then(|| text[..start].to_owned())
}

fn strip_patterns(text: &str) -> String {
    let strip = |pattern: &Option<Regex>, text: String| match pattern {
        Some(pattern) => pattern.replace(&text, "").into_owned(),
        None => text,
    };
    strip(&LEADING, strip(&TRAILING, fold(text)))
}

/// The name without a colon, a star, an icon, a shortcut or a count: `Inbox (12)` gives `Inbox`. It is `None` if no
/// letter is left, so `-5` is never taken for `5`.
pub(crate) fn strip_decoration(text: &str) -> Option<String> {
    // Most names are plain words, and compiling the patterns takes longer than a query.
    let is_plain = text
        .bytes()
        .all(|it| it.is_ascii_alphanumeric() || it == b' ');
    let words = if is_plain {
        fold(text)
    } else {
        strip_patterns(text)
    };
    words.contains(char::is_alphabetic).then_some(words)
}

#[cfg(test)]
mod tests {
    use super::strip_decoration;

    #[test]
    fn decoration_is_stripped_and_signs_are_kept() {
        let cases = [
            ("Username:", "Username"),
            ("* Title :", "Title"),
            ("Email * (required)", "Email"),
            ("✖ Clear all", "Clear all"),
            ("💾 Save As… Ctrl+Shift+S", "Save As"),
            ("Run (⌘R)", "Run"),
            ("+ Add", "Add"),
            ("Next »", "Next"),
            ("Inbox (12)", "Inbox"),
            ("Name ▲", "Name"),
            ("C++", "C++"),
            ("C#", "C#"),
            ("Page 2", "Page 2"),
            ("Delete (all)", "Delete (all)"),
            ("°C", "°C"),
        ];
        for (written, said) in cases {
            assert_eq!(strip_decoration(written).as_deref(), Some(said));
        }
        assert_eq!(
            [
                strip_decoration("-5"),
                strip_decoration("★ 5"),
                strip_decoration("×")
            ],
            [None, None, None]
        );
    }
}
