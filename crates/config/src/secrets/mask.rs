//! The set of known secrets, and how they are masked in text.

use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard};

use onelook_source::internal::text::{fold, tidy};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

pub(super) const MASK: &str = "***";
/// A secret of up to this many characters turns up by chance, so it is masked only as a whole word.
const SHORT_SECRET: usize = 3;
/// A secret of at least this many characters does not turn up by chance, so it is masked wherever it stands.
const LONG_SECRET: usize = 12;

/// A growing set of secrets, shared by its clones.
#[derive(Clone, Default)]
pub struct Secrets(Arc<RwLock<Vec<String>>>);

impl Secrets {
    /// Adds a secret, along with the forms that it takes in URLs, JSON and quoted messages.
    pub fn add(&self, secret: &str) {
        let unquoted = |quoted: String| quoted[1..quoted.len() - 1].to_owned();
        let forms = [
            secret.to_owned(),
            fold(secret),
            tidy(secret),
            unquoted(format!("{secret:?}")),
            unquoted(Value::from(secret).to_string()),
            secret.replace('"', "\\\""),
            utf8_percent_encode(secret, NON_ALPHANUMERIC).to_string(),
            url::form_urlencoded::byte_serialize(secret.as_bytes()).collect(),
        ];
        let mut known = self.0.write().unwrap_or_else(PoisonError::into_inner);
        for form in forms {
            if !form.trim().is_empty() && !known.contains(&form) {
                known.push(form);
            }
        }
        // One secret may be part of another, so the longest is masked first.
        known.sort_by_key(|form| std::cmp::Reverse(form.len()));
    }

    /// Gives `text` with every secret replaced by `***`.
    pub fn mask(&self, text: &str) -> String {
        let known = self.forms();
        let masked = known
            .iter()
            .fold(text.to_owned(), |text, secret| mask_one(text, secret));
        masked
            .split_inclusive('…')
            .map(|part| mask_truncated(part, &known))
            .collect()
    }

    /// Every form of every secret, the longest first.
    pub(super) fn forms(&self) -> RwLockReadGuard<'_, Vec<String>> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The byte offsets at which `secret` stands in `text`.
///
/// A secret that could be part of another word or number counts only where it stands alone, since masking it there
/// would give it away: if `word` is the secret, `pass***` shows what it is. An escape such as `\n` or `%20` before it
/// is a boundary too.
pub(super) fn occurrences<'a>(text: &'a str, secret: &'a str) -> impl Iterator<Item = usize> {
    let continues_word: fn(char) -> bool = match secret.chars().count() {
        ..=SHORT_SECRET => char::is_alphanumeric,
        LONG_SECRET.. => |_| false,
        _ if secret.chars().all(char::is_numeric) => char::is_numeric,
        // Only letters that have case form words here: Chinese, for one, has no spaces between its words.
        _ if secret
            .chars()
            .all(|it| it.is_lowercase() || it.is_uppercase()) =>
        {
            char::is_lowercase
        }
        _ => |_| false,
    };
    text.match_indices(secret)
        .map(|(at, _)| at)
        .filter(move |&at| {
            let mut before = text[..at].chars().rev();
            let (last, second, third) = (before.next(), before.next(), before.next());
            let follows_an_escape = second == Some('\\') || third == Some('%');
            (follows_an_escape || !last.is_some_and(continues_word))
                && !text[at + secret.len()..].starts_with(continues_word)
        })
}

fn mask_one(text: String, secret: &str) -> String {
    if !text.contains(secret) {
        return text;
    }
    let (mut masked, mut copied) = (String::new(), 0);
    for at in occurrences(&text, secret) {
        masked.extend([&text[copied..at], MASK]);
        copied = at + secret.len();
    }
    masked + &text[copied..]
}

/// Masks the start of a secret that a shortened message has cut off: with the secret `hunter22`, `hunte…` becomes
/// `***…`. Fewer than four characters are left alone.
fn mask_truncated(text: &str, known: &[String]) -> String {
    let Some(kept) = text.strip_suffix('…').map(str::trim_end) else {
        return text.to_owned();
    };
    let starts = known.iter().flat_map(|secret| {
        secret
            .char_indices()
            .skip(SHORT_SECRET + 1)
            .map(|(end, _)| &secret[..end])
    });
    match starts
        .filter_map(|start| kept.strip_suffix(start))
        .min_by_key(|before| before.len())
    {
        Some(before) => format!("{before}{MASK}…"),
        None => text.to_owned(),
    }
}

impl std::fmt::Debug for Secrets {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Secrets")
    }
}
