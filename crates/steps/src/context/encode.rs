//! Escapes a variable's value for a URL, a body or a script, so that it stays one value there.
//!
//! Each `in_` function takes the text before the variable, and the value.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

/// All but the unreserved characters of RFC 3986.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');

/// The media type that a body looks like.
pub(crate) fn guess_media_type(body: &str) -> &'static str {
    let is_a_pair = |pair: &str| {
        pair.split_once('=')
            .is_some_and(|(name, _)| !name.is_empty() && !name.contains(' '))
    };
    match body.trim_start().chars().next() {
        Some('{' | '[') => "application/json",
        Some('<') => "application/xml",
        _ if !body.contains('\n') && body.split('&').all(is_a_pair) => {
            "application/x-www-form-urlencoded"
        }
        _ => "text/plain; charset=utf-8",
    }
}

/// The quote that is still open at the end of some JSON or JavaScript. Comments are skipped.
pub(crate) fn open_quote(code: &str, quotes: &[char]) -> Option<char> {
    let (mut open, mut characters) = (None, code.chars());
    while let Some(character) = characters.next() {
        let rest = characters.as_str();
        let comment_end = [("/", "\n"), ("*", "*/")]
            .into_iter()
            .find(|(start, _)| character == '/' && rest.starts_with(start));
        match (open, comment_end) {
            (None, Some((_, end))) => {
                characters = rest.split_once(end).map_or("", |(_, after)| after).chars()
            }
            (None, None) => open = Some(character).filter(|it| quotes.contains(it)),
            (Some(_), _) if character == '\\' => drop(characters.next()),
            (Some(quote), _) => {
                open = open.filter(|_| character != quote && (character != '\n' || quote == '`'))
            }
        }
    }
    open
}

pub(crate) fn in_form(_: &str, value: String) -> String {
    utf8_percent_encode(&value, RESERVED).to_string()
}

/// A variable at the start, or right after `://`, is a whole URL or its base, and is not escaped.
pub(crate) fn in_url(before: &str, value: String) -> String {
    if before.is_empty() || before.ends_with("://") {
        value
    } else {
        in_form(before, value)
    }
}

pub(crate) fn in_xml(_: &str, value: String) -> String {
    quick_xml::escape::escape(value).into_owned()
}

/// Outside quotes, a value that is JSON itself goes in as it is, and any other as a string.
pub(crate) fn in_json(before: &str, value: String) -> String {
    let is_quoted = open_quote(before, &['"']).is_some();
    if !is_quoted && serde_json::from_str::<Value>(&value).is_ok() {
        return value;
    }
    let quoted = Value::from(value).to_string();
    if is_quoted {
        quoted[1..quoted.len() - 1].to_owned()
    } else {
        quoted
    }
}

pub(crate) const SCRIPT_QUOTES: [char; 3] = ['"', '\'', '`'];

/// Every character but letters and digits is escaped. So the value cannot become code, even if a quote in a regular
/// expression has misled [`open_quote`].
pub(crate) fn in_script(before: &str, value: String) -> String {
    let escape = |unit: u16| match char::from_u32(unit.into()).filter(char::is_ascii_alphanumeric) {
        Some(plain) => plain.to_string(),
        None => format!("\\u{unit:04x}"),
    };
    let escaped: String = value.encode_utf16().map(escape).collect();
    match serde_json::from_str::<Value>(&value) {
        _ if open_quote(before, &SCRIPT_QUOTES).is_some() => escaped,
        Ok(plain @ (Value::Number(_) | Value::Bool(_) | Value::Null)) => format!("({plain})"),
        Ok(Value::Array(_) | Value::Object(_)) => format!("JSON.parse(\"{escaped}\")"),
        _ => format!("\"{escaped}\""),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_stays_one_value() {
        assert_eq!(in_json(r#"{"a\"": ""#, "x\",\n".into()), r#"x\",\n"#);
        assert_eq!(
            ["7", "007", "1, \"b\": 2"].map(|it| in_json(r#"{"a": "#, it.into())),
            ["7", "\"007\"", r#""1, \"b\": 2""#]
        );
        assert_eq!(in_url("/a/", "../b?c#d".into()), "..%2Fb%3Fc%23d");
        assert_eq!(
            in_script("// it's\nf('", "');g('".into()),
            r"\u0027\u0029\u003bg\u0028\u0027"
        );
        assert_eq!(in_script("f('', ", "a;b".into()), r#""a\u003bb""#);
    }
}
