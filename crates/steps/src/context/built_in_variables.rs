//! The built-in variables: `unique`, and the last `response`, `result` and `request` with paths into them.

use serde_json::Value;

/// How many keys of an object a message lists, so that it stays one readable line.
const MAX_KEYS_LISTED: usize = 12;

pub(crate) struct BuiltInVariables {
    unique: String,
    /// The body of the last response to `I send a request`.
    pub response: Option<String>,
    /// What the last command printed, or the last script returned.
    pub result: Option<String>,
    /// The body of the page's request that was last checked. It is `Some(None)` if the browser no longer had it.
    pub request: Option<Option<String>>,
}

/// Twelve small letters and digits, the first a letter, which suits a user name as well as a title.
fn unique() -> String {
    let rest = std::iter::repeat_with(|| fastrand::digit(36)).take(11);
    std::iter::once(fastrand::lowercase()).chain(rest).collect()
}

/// A string without its quotes, or any other value as JSON.
pub(crate) fn json_as_text(value: &Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}

/// Says what a value holds, for the message about a path that ends there.
fn describe_contents(value: &Value) -> String {
    match value {
        Value::Object(fields) if !fields.is_empty() => {
            format!(
                "has only {}",
                fields
                    .keys()
                    .take(MAX_KEYS_LISTED)
                    .map(String::as_str)
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        }
        Value::Array(items) => format!("is a list of {}, counted from 0", items.len()),
        Value::Object(_) => "is empty".into(),
        Value::Null => "is null".into(),
        _ => "is a single value".into(),
    }
}

/// The fields of an `application/x-www-form-urlencoded` body, as a JSON object.
fn parse_form(text: &str) -> Option<Value> {
    let decoded = |it: &str| {
        percent_encoding::percent_decode_str(&it.replace('+', " "))
            .decode_utf8_lossy()
            .into_owned()
    };
    let field = |pair: &str| {
        pair.split_once('=')
            .map(|(name, value)| (decoded(name), decoded(value)))
    };
    let fields: Option<Vec<_>> = text.split('&').map(field).collect();
    fields
        .filter(|_| !text.contains(char::is_whitespace))
        .map(Value::from_iter)
}

/// The fields of a `multipart/form-data` body, as a JSON object. A file's value is its name.
fn parse_multipart(text: &str) -> Option<Value> {
    let (boundary, rest) = text
        .split_once("\r\n")
        .filter(|it| it.0.starts_with("--"))?;
    let field = |part: &str| {
        let (head, content) = part.split_once("\r\n\r\n")?;
        let quoted = |key: &str| Some(head.split_once(key)?.1.split_once('"')?.0.to_owned());
        Some((
            quoted("; name=\"")?,
            quoted("; filename=\"").unwrap_or_else(|| content.into()),
        ))
    };
    Some(
        rest.split(&format!("\r\n{boundary}"))
            .filter_map(field)
            .collect(),
    )
}

/// The value at a path such as `items.0.id` in `text`, which is the value of the variable `root`.
fn follow_path(root: &str, text: &str, path: &str) -> Result<String, String> {
    let whole: Value = serde_json::from_str(text)
        .or_else(|error| {
            parse_form(text)
                .or_else(|| parse_multipart(text))
                .ok_or(error)
        })
        .map_err(|error| format!("there is no {root}.{path}: the {root} is not JSON ({error})"))?;
    let (mut value, mut walked) = (&whole, root.to_owned());
    for key in path.split('.') {
        let next = value
            .get(key)
            .or_else(|| value.get(key.parse::<usize>().ok()?));
        value = next.ok_or_else(|| {
            format!(
                "there is no {root}.{path}: {walked} {}",
                describe_contents(value)
            )
        })?;
        walked = format!("{walked}.{key}");
    }
    Ok(json_as_text(value))
}

impl BuiltInVariables {
    pub fn new() -> Self {
        Self {
            unique: unique(),
            response: None,
            result: None,
            request: None,
        }
    }

    /// The value or why there is none, if the name is a built-in one.
    pub fn get(&self, name: &str) -> Option<Result<String, String>> {
        let (root, path) = name
            .split_once('.')
            .map_or((name, None), |(root, path)| (root, Some(path)));
        let (held, why_missing) = match root {
            "unique" if path.is_none() => return Some(Ok(self.unique.clone())),
            "response" => (&self.response, "no request has been sent"),
            "result" => (&self.result, "no command or script has run"),
            "request" => match &self.request {
                Some(body) => (body, "the browser has not kept that request's body"),
                None => (&None, "no request has been checked"),
            },
            _ => return None,
        };
        Some(match (held, path) {
            (None, _) => Err(format!(
                "there is no {name}: {why_missing} in this scenario"
            )),
            (Some(text), None) => Ok(text.clone()),
            (Some(text), Some(path)) => follow_path(root, text, path),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::BuiltInVariables;

    #[test]
    fn a_multipart_form_has_fields_too() {
        let parts = [
            r#"name="who""#,
            r#"name="note""#,
            r#"name="photo"; filename="me.png""#,
        ];
        let body: String = std::iter::zip(parts, ["Adé", "a\r\n\r\n--b", "PNG"])
            .map(|(head, content)| {
                format!("--x\r\nContent-Disposition: form-data; {head}\r\n\r\n{content}\r\n")
            })
            .collect();
        let variables = BuiltInVariables {
            request: Some(Some(body + "--x--\r\n")),
            ..BuiltInVariables::new()
        };
        let values = ["request.who", "request.note", "request.photo"]
            .map(|it| variables.get(it).unwrap().unwrap());
        assert_eq!(values, ["Adé", "a\r\n\r\n--b", "me.png"]);
    }

    #[test]
    fn unique_suits_a_user_name() {
        let shape = regex::Regex::new("^[a-z][a-z0-9]{11}$").unwrap();
        assert!((0..100).all(|_| shape.is_match(&super::unique())));
    }

    #[test]
    fn a_path_gives_its_value_or_says_where_it_ends() {
        let variables = BuiltInVariables {
            response: Some(r#"{"items": [{"id": 7, "name": "a"}], "0": null}"#.into()),
            ..BuiltInVariables::new()
        };
        let get = |name| variables.get(name).unwrap();
        assert_eq!(
            [
                get("response.items.0.id"),
                get("response.items.0.name"),
                get("response.0")
            ]
            .map(Result::unwrap),
            ["7", "a", "null"]
        );
        assert_eq!(
            get("response.items.1.id").unwrap_err(),
            "there is no response.items.1.id: response.items is a list of 1, counted from 0"
        );
        assert_eq!(
            get("result").unwrap_err(),
            "there is no result: no command or script has run in this scenario"
        );
        assert_ne!(
            get("unique"),
            BuiltInVariables::new().get("unique").unwrap()
        );
    }
}
