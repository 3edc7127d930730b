//! Text that must appear in no output.

use std::sync::{Arc, PoisonError, RwLock};

use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;

const MASK: &str = "***";
/// So few characters also turn up by chance.
const SHORT: usize = 3;
/// So many are a part of no other word.
const LONG: usize = 12;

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
        let relative = || url::Url::parse(&format!("x:/{}", &text[text.find(['?', '#'])?..])).ok();
        let Some(url) = url::Url::parse(text).ok().or_else(relative) else {
            return;
        };
        let token = Some(url.username()).filter(|_| url.password().is_none());
        for written in url.password().or(token).into_iter() {
            self.add(written);
            self.add(&percent_decode_str(written).decode_utf8_lossy());
        }
        // An app that routes by the fragment has its query there, and OAuth its token.
        let fragment = url
            .fragment()
            .map(|it| it.split_once('?').map_or(it, |(_, query)| query));
        for pair in url
            .query()
            .into_iter()
            .chain(fragment)
            .flat_map(|it| it.split('&'))
        {
            for (_, value) in url::form_urlencoded::parse(pair.as_bytes())
                .filter(|(name, _)| Self::is_secret_name(name))
            {
                self.add(&value);
                self.add(pair.split_once('=').map_or("", |(_, written)| written));
            }
        }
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
        // `PWD` alone is the working folder.
        let is_short_form = name != "PWD" && has_word(name, &["pass", "pw", "pwd"]);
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
            || is_short_form
    }

    /// Whether a field that is called this takes a secret. It tells before the field has been seen.
    #[doc(hidden)]
    pub fn is_secret_field(name: &str) -> bool {
        let lower = name.to_lowercase();
        ["password", "passcode", "passphrase"]
            .iter()
            .any(|word| lower.contains(word))
            || has_word(name, &["pw", "pwd", "passwd"])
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

/// Whether a name has one of these among its words, as `DB_PASS` and `userPwd` have.
fn has_word(name: &str, words: &[&str]) -> bool {
    let (mut spaced, mut last) = (String::new(), ' ');
    for character in name.chars() {
        spaced.extend((last.is_lowercase() && character.is_uppercase()).then_some(' '));
        spaced.extend(character.to_lowercase());
        last = character;
    }
    spaced
        .split(|it: char| !it.is_alphabetic())
        .any(|it| words.contains(&it))
}

/// A secret that could be a part of another word or number counts only where it stands alone: blanking it there
/// would give it away.
fn places<'a>(text: &'a str, secret: &'a str) -> impl Iterator<Item = usize> {
    let goes_on: fn(char) -> bool = match secret.chars().count() {
        ..=SHORT => char::is_alphanumeric,
        LONG.. => |_| false,
        _ if secret.chars().all(char::is_numeric) => char::is_numeric,
        // Scripts without case have no spaces between their words.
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
            (follows_an_escape || !last.is_some_and(goes_on))
                && !text[at + secret.len()..].starts_with(goes_on)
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
