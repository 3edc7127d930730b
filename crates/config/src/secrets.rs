//! Text that must appear in no output.

use std::sync::{Arc, PoisonError, RwLock};

use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;

const MASK: &str = "***";
/// So few characters also turn up by chance.
const SHORT: usize = 3;

/// A growing set of secrets, shared by its clones.
#[derive(Clone, Default)]
pub struct Secrets(Arc<RwLock<Vec<String>>>);

impl Secrets {
    /// Adds a secret, along with the forms that it takes in URLs, JSON and quoted messages.
    pub fn add(&self, secret: &str) {
        let unquoted = |quoted: String| quoted[1..quoted.len() - 1].to_owned();
        let forms = [
            secret.to_owned(),
            onelook_source::text::fold(secret),
            onelook_source::text::tidy(secret),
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
        // One secret may be part of another.
        known.sort_by_key(|form| std::cmp::Reverse(form.len()));
    }

    /// Gives `text` with every secret replaced by `***`.
    pub fn mask(&self, text: &str) -> String {
        let known = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let masked = known
            .iter()
            .fold(text.to_owned(), |text, secret| mask_one(text, secret));
        masked
            .split_inclusive('…')
            .map(|part| mask_cut_off(part, &known))
            .collect()
    }

    #[doc(hidden)]
    pub fn is_empty(&self) -> bool {
        self.0
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .is_empty()
    }

    /// How often secrets stand in `text`, in any case, since a style can change that.
    #[doc(hidden)]
    pub fn count_in(&self, text: &str) -> usize {
        let (known, text) = (
            self.0.read().unwrap_or_else(PoisonError::into_inner),
            text.to_lowercase(),
        );
        known
            .iter()
            .map(|secret| places(&text, &secret.to_lowercase()).count())
            .sum()
    }

    /// Adds the password in a URL, and the values of query parameters that are named like secrets.
    #[doc(hidden)]
    pub fn add_from_url(&self, text: &str) {
        let Ok(url) = url::Url::parse(text) else {
            return;
        };
        let token = Some(url.username()).filter(|_| url.password().is_none());
        for written in url.password().or(token).into_iter() {
            self.add(written);
            self.add(&percent_decode_str(written).decode_utf8_lossy());
        }
        url.query_pairs()
            .filter(|(name, _)| Self::is_secret_name(name))
            .for_each(|(_, value)| self.add(&value));
    }

    /// Adds a variable's value if its name is one that secrets have, or if it is a URL with credentials.
    #[doc(hidden)]
    pub fn add_if_named_so(&self, name: &str, value: &str) {
        self.add_from_json(name, &value.into());
    }

    /// Adds whatever is named like a secret in JSON or a form, which may follow some words.
    #[doc(hidden)]
    pub fn add_from_body(&self, body: &str) {
        match serde_json::from_str(&body[body.find(['{', '[']).unwrap_or(0)..]) {
            Ok(json) => self.add_from_json("", &json),
            Err(_) => url::form_urlencoded::parse(body.as_bytes())
                .filter(|(name, _)| !name.contains(' ') && Self::is_secret_name(name))
                .for_each(|(_, value)| self.add(&value)),
        }
    }

    /// Adds a header's value if it is a credential, with and without a scheme such as `Bearer`.
    #[doc(hidden)]
    pub fn add_from_header(&self, name: &str, value: &str) {
        let name = name.to_ascii_lowercase();
        if Self::is_secret_name(&name)
            || ["cookie", "auth", "session", "bypass"]
                .iter()
                .any(|word| name.contains(word))
        {
            self.add(value);
            self.add(value.split_once(' ').map_or("", |(_, rest)| rest));
        }
    }

    fn is_secret_name(name: &str) -> bool {
        let name = name.to_ascii_lowercase().replace(['_', '-'], "");
        [
            "password",
            "passwd",
            "passphrase",
            "secret",
            "token",
            "credential",
            "authorization",
        ]
        .iter()
        .any(|word| name.contains(word))
            || name.ends_with("key")
    }

    /// Whether a field that is called this takes a secret. It tells before the field has been seen.
    #[doc(hidden)]
    pub fn is_secret_field(name: &str) -> bool {
        let name = name.to_lowercase();
        ["password", "passcode", "passphrase"]
            .iter()
            .any(|word| name.contains(word))
    }

    /// Adds whatever is named like a secret in a JSON value.
    #[doc(hidden)]
    pub fn add_from_json(&self, name: &str, value: &Value) {
        match value {
            Value::String(text) if Self::is_secret_name(name) => self.add(text),
            Value::Number(number) if Self::is_secret_name(name) => self.add(&number.to_string()),
            // An argument such as `--proxy-server=http://user:password@host` holds a URL too.
            Value::String(text) => text.split(' ').for_each(|word| {
                self.add_from_url(word);
                word.split_once('=')
                    .into_iter()
                    .for_each(|(name, value)| self.add_from_json(name, &value.into()));
            }),
            Value::Array(items) => items.iter().for_each(|item| self.add_from_json(name, item)),
            Value::Object(fields) => fields
                .iter()
                .for_each(|(name, field)| self.add_from_json(name, field)),
            _ => {}
        }
    }

    /// Masks every string in a JSON value, and numbers that are named like secrets.
    #[doc(hidden)]
    pub fn mask_json(&self, value: &mut Value) {
        match value {
            Value::String(text) => *text = self.mask(text),
            Value::Array(items) => items.iter_mut().for_each(|item| self.mask_json(item)),
            Value::Object(fields) => fields.iter_mut().for_each(|(name, field)| {
                if field.is_number() && Self::is_secret_name(name) {
                    *field = MASK.into()
                } else {
                    self.mask_json(field)
                }
            }),
            _ => {}
        }
    }
}

/// A very short secret counts only where it stands alone: blanking every "a" would give it away.
fn places<'a>(text: &'a str, secret: &'a str) -> impl Iterator<Item = usize> {
    text.match_indices(secret)
        .map(|(at, _)| at)
        .filter(move |&at| {
            let in_word = text[..at].ends_with(char::is_alphanumeric)
                || text[at + secret.len()..].starts_with(char::is_alphanumeric);
            secret.chars().count() > SHORT || !in_word
        })
}

fn mask_one(text: String, secret: &str) -> String {
    if !text.contains(secret) {
        return text;
    }
    let (mut masked, mut copied) = (String::new(), 0);
    for at in places(&text, secret) {
        masked.extend([&text[copied..at], MASK]);
        copied = at + secret.len();
    }
    masked + &text[copied..]
}

/// Messages shorten long text, which can leave the start of a secret before the `…`.
fn mask_cut_off(text: &str, known: &[String]) -> String {
    let Some(kept) = text.strip_suffix('…').map(str::trim_end) else {
        return text.to_owned();
    };
    let starts = known.iter().flat_map(|secret| {
        secret
            .char_indices()
            .skip(SHORT + 1)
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
