//! Writing a value into an address, a body or a script, so that it stays one value. Each takes the text before it.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');

/// The quote that is open at the end of some JSON or JavaScript.
pub(super) fn open_quote(code: &str, quotes: &[char]) -> Option<char> {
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

pub(super) fn in_form(_: &str, value: String) -> String {
    utf8_percent_encode(&value, RESERVED).to_string()
}

/// A variable that starts an address is a whole one, or its base.
pub(super) fn in_address(before: &str, value: String) -> String {
    if before.is_empty() || before.ends_with("://") {
        value
    } else {
        in_form(before, value)
    }
}

pub(super) fn in_xml(_: &str, value: String) -> String {
    quick_xml::escape::escape(value).into_owned()
}

/// Outside quotes, a value that is JSON itself goes in as it is, and any other as a string.
pub(super) fn in_json(before: &str, value: String) -> String {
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

pub(super) const SCRIPT_QUOTES: [char; 3] = ['"', '\'', '`'];

/// Every sign is escaped, so that it is no code even if a regular expression has misled the count of quotes.
pub(super) fn in_script(before: &str, value: String) -> String {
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
        assert_eq!(in_address("/a/", "../b?c#d".into()), "..%2Fb%3Fc%23d");
        assert_eq!(
            in_script("// it's\nf('", "');g('".into()),
            r"\u0027\u0029\u003bg\u0028\u0027"
        );
        assert_eq!(in_script("f('', ", "a;b".into()), r#""a\u003bb""#);
    }
}
