//! The built-in variables: `unique`, and the last `response` and `result` with paths into them.

use std::hash::{BuildHasher, RandomState};

use serde_json::Value;

const MOST_KEYS_LISTED: usize = 12;

pub(super) struct Results {
    unique: String,
    pub response: Option<String>,
    pub result: Option<String>,
}

/// Twelve small letters and digits, the first a letter, which suits a user name as well as a title.
fn unique() -> String {
    const SIGNS: &[u8; 36] = b"abcdefghijklmnopqrstuvwxyz0123456789";
    let mut random = RandomState::new().hash_one(std::time::SystemTime::now());
    let mut draw = |among: u64| {
        let sign = SIGNS[(random % among) as usize];
        random /= among;
        char::from(sign)
    };
    (0..12)
        .map(|place| draw(if place == 0 { 26 } else { 36 }))
        .collect()
}

/// Text stands for itself, and anything else is written as JSON.
pub(super) fn as_text(value: &Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}

fn contents(value: &Value) -> String {
    match value {
        Value::Object(fields) if !fields.is_empty() => {
            format!(
                "has only {}",
                fields
                    .keys()
                    .take(MOST_KEYS_LISTED)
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

fn follow(root: &str, text: &str, path: &str) -> Result<String, String> {
    let whole: Value = serde_json::from_str(text)
        .map_err(|error| format!("there is no {root}.{path}: the {root} is not JSON ({error})"))?;
    let (mut value, mut walked) = (&whole, root.to_owned());
    for key in path.split('.') {
        let next = value
            .get(key)
            .or_else(|| value.get(key.parse::<usize>().ok()?));
        value =
            next.ok_or_else(|| format!("there is no {root}.{path}: {walked} {}", contents(value)))?;
        walked = format!("{walked}.{key}");
    }
    Ok(as_text(value))
}

impl Results {
    pub fn new() -> Self {
        Self {
            unique: unique(),
            response: None,
            result: None,
        }
    }

    /// The value or why there is none, if the name is a built-in one.
    pub fn get(&self, name: &str) -> Option<Result<String, String>> {
        let (root, path) = name
            .split_once('.')
            .map_or((name, None), |(root, path)| (root, Some(path)));
        let (held, source) = match root {
            "unique" if path.is_none() => return Some(Ok(self.unique.clone())),
            "response" => (&self.response, "no request has been sent"),
            "result" => (&self.result, "no command or script has run"),
            _ => return None,
        };
        Some(match (held, path) {
            (None, _) => Err(format!("there is no {name}: {source} in this scenario")),
            (Some(text), None) => Ok(text.clone()),
            (Some(text), Some(path)) => follow(root, text, path),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Results;

    #[test]
    fn a_path_gives_its_value_or_says_where_it_ends() {
        let results = Results {
            response: Some(r#"{"items": [{"id": 7, "name": "a"}], "0": null}"#.into()),
            ..Results::new()
        };
        let get = |name| results.get(name).unwrap();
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
        assert_ne!(get("unique"), Results::new().get("unique").unwrap());
    }
}
