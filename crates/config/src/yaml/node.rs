//! The tree of a YAML document, and the messages for values that are not what was expected.

use onelook_source::internal::text::nearest;
use serde_json::Value as Json;

/// A value and the line where it starts.
#[derive(Clone, Debug, Default)]
pub struct Node {
    /// The line, counted from 1.
    pub line: usize,
    /// The value.
    pub value: Value,
}

/// What a node holds.
#[derive(Clone, Debug, Default)]
pub enum Value {
    /// Nothing.
    #[default]
    Null,
    /// A scalar's text, and the boolean or number that it spells if it was not quoted.
    Scalar(String, Option<Json>),
    /// A sequence.
    List(Vec<Node>),
    /// A mapping, with merge keys applied.
    Map(Vec<Entry>),
}

/// One key of a mapping.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The key.
    pub key: String,
    /// The key's line.
    pub line: usize,
    /// Whether the value defines an anchor.
    pub anchored: bool,
    /// The value.
    pub node: Node,
}

/// A mistake in a file: its line, and what is wrong.
pub type Mistake = (usize, String);

impl Node {
    /// A scalar's text. `what` names the value in the error.
    pub fn text(&self, what: &str) -> Result<&str, Mistake> {
        match &self.value {
            Value::Scalar(text, _) => Ok(text),
            Value::Null => Err((self.line, format!("{what} has no value"))),
            Value::List(_) => Err((
                self.line,
                format!("{what} must be a single value, not a list"),
            )),
            Value::Map(_) => Err((
                self.line,
                format!(
                    "{what} must be a single value: put it in quotes if it contains `: ` or braces"
                ),
            )),
        }
    }

    /// A mapping's entries. Nothing at all counts as an empty mapping.
    pub fn entries(&self, what: &str) -> Result<&[Entry], Mistake> {
        match &self.value {
            Value::Map(entries) => Ok(entries),
            Value::Null => Ok(&[]),
            _ => Err((
                self.line,
                format!("{what} must be a mapping of `key: value` lines"),
            )),
        }
    }

    /// A list's items. A single value counts as a list of one.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::List(items) => items,
            Value::Null => &[],
            _ => std::slice::from_ref(self),
        }
    }
}

impl Entry {
    /// Whether the key is only there to hold an anchor or an editor's data.
    pub fn is_extension(&self) -> bool {
        self.anchored || self.key.starts_with("x-") || self.key.starts_with(['.', '$'])
    }

    /// Says that the key is none of `known`, and names the nearest.
    pub fn unknown(&self, known: &[&str]) -> Mistake {
        (self.line, unknown("key", &self.key, known))
    }
}

/// The message for a `word` that is not among the `known` ones of its `kind`. It suggests the nearest, or else lists
/// them all.
pub fn unknown(kind: &str, word: &str, known: &[&str]) -> String {
    match nearest(word, known.iter().copied()) {
        Some(nearest) => format!("unknown {kind} `{word}`: did you mean `{nearest}`?"),
        None if known.is_empty() => format!("unknown {kind} `{word}`"),
        None => format!(
            "unknown {kind} `{word}`: expected one of {}",
            known.join(", ")
        ),
    }
}

/// Reads `true`, `yes`, `on`, `y` and `1` and their opposites, in any case.
pub fn boolean(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "y" | "1" => Some(true),
        "false" | "no" | "off" | "n" | "0" => Some(false),
        _ => None,
    }
}
