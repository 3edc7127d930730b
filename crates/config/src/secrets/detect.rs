//! Recognises secrets in URLs, headers, bodies and variables, mostly by their names.

use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::mask::{MASK, Secrets, occurrences};

/// The methods of [`Secrets`] that only onelook's own crates use.
pub trait SecretsExt {
    /// Whether no secret is known.
    fn is_empty(&self) -> bool;

    /// How often secrets occur in `text`. It ignores case, since CSS's `text-transform` can change that.
    fn count_in(&self, text: &str) -> usize;

    /// Adds the password in a URL, and the values of query parameters that are named like secrets.
    fn add_from_url(&self, text: &str);

    /// Adds a variable's value if it is named like a secret, or the credentials in it if it is a URL.
    fn add_from_variable(&self, name: &str, value: &str);

    /// Adds whatever is named like a secret in a JSON or form body. Other text may come before the JSON.
    fn add_from_body(&self, body: &str);

    /// Adds a header's value if it is a credential, with and without a scheme such as `Bearer`.
    fn add_from_header(&self, name: &str, value: &str);

    /// Adds whatever is named like a secret in a JSON value. `name` is the key that the value stands under.
    fn add_from_json(&self, name: &str, value: &Value);

    /// Masks the secrets in every string of a JSON value, and numbers that are named like secrets.
    fn mask_json(&self, value: &mut Value);
}

impl SecretsExt for Secrets {
    fn is_empty(&self) -> bool {
        self.forms().is_empty()
    }

    fn count_in(&self, text: &str) -> usize {
        let text = text.to_lowercase();
        self.forms()
            .iter()
            .map(|secret| occurrences(&text, &secret.to_lowercase()).count())
            .sum()
    }

    fn add_from_url(&self, text: &str) {
        let relative = || url::Url::parse(&format!("x:/{}", &text[text.find(['?', '#'])?..])).ok();
        let Some(url) = url::Url::parse(text).ok().or_else(relative) else {
            return;
        };
        let token = Some(url.username()).filter(|_| url.password().is_none());
        for written in url.password().or(token).into_iter() {
            self.add(written);
            self.add(&percent_decode_str(written).decode_utf8_lossy());
        }
        // An app with hash routing has its query in the fragment, and OAuth's implicit flow puts its token there.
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
                .filter(|(name, _)| is_secret_name(name))
            {
                self.add(&value);
                self.add(pair.split_once('=').map_or("", |(_, written)| written));
            }
        }
    }

    fn add_from_variable(&self, name: &str, value: &str) {
        self.add_from_json(name, &value.into());
    }

    fn add_from_body(&self, body: &str) {
        match serde_json::from_str(&body[body.find(['{', '[']).unwrap_or(0)..]) {
            Ok(json) => self.add_from_json("", &json),
            Err(_) => url::form_urlencoded::parse(body.as_bytes())
                .filter(|(name, _)| !name.contains(' ') && is_secret_name(name))
                .for_each(|(_, value)| self.add(&value)),
        }
    }

    fn add_from_header(&self, name: &str, value: &str) {
        let name = name.to_ascii_lowercase();
        if is_secret_name(&name)
            || ["cookie", "auth", "session", "bypass"]
                .iter()
                .any(|word| name.contains(word))
        {
            self.add(value);
            self.add(value.split_once(' ').map_or("", |(_, rest)| rest));
        }
    }

    fn add_from_json(&self, name: &str, value: &Value) {
        match value {
            Value::String(text) if is_secret_name(name) => self.add(text),
            Value::Number(number) if is_secret_name(name) => self.add(&number.to_string()),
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

    fn mask_json(&self, value: &mut Value) {
        match value {
            Value::String(text) => *text = self.mask(text),
            Value::Array(items) => items.iter_mut().for_each(|item| self.mask_json(item)),
            Value::Object(fields) => fields.iter_mut().for_each(|(name, field)| {
                if field.is_number() && is_secret_name(name) {
                    *field = MASK.into()
                } else {
                    self.mask_json(field)
                }
            }),
            _ => {}
        }
    }
}

/// Whether a variable, key, header or parameter is named like a secret, as `API_KEY` and `db_pass` are.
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

/// Whether a form field with this name takes a secret, such as "Password". It needs no screen, so it works before
/// the field has been found.
pub fn is_secret_field(name: &str) -> bool {
    let lower = name.to_lowercase();
    ["password", "passcode", "passphrase"]
        .iter()
        .any(|word| lower.contains(word))
        || has_word(name, &["pw", "pwd", "passwd"])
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
