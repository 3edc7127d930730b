//! Reads YAML. The only module that names `serde_yaml`.
//!
//! `serde_yaml` keeps neither line numbers nor spellings (`1.10` becomes `1.1`), so a document is read twice: once for
//! its shape, and once more asking for every scalar as a string. Those strings are borrowed from the text, so their
//! offsets give their lines.

use std::cell::Cell;
use std::fmt;
use std::path::Path;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value as Json;

use super::node::{Entry, Mistake, Node, Value, boolean};
use crate::error::{Error, Result};

/// Parses `text`, which came from `path`.
pub fn parse(path: &Path, text: &str) -> Result<Node> {
    let line_starts: Vec<usize> = text.match_indices('\n').map(|(at, _)| at + 1).collect();
    let source = SourceText {
        text,
        line_starts,
        line: Cell::new(1),
    };
    let read = |shape| {
        Reader {
            source: &source,
            shape,
        }
        .deserialize(serde_yaml::Deserializer::from_str(text))
    };
    let shape = read(None).map_err(|error| syntax_error(path, text, &error))?;
    source.line.set(1);
    let mut root = read(Some(&shape)).map_err(|error| syntax_error(path, text, &error))?;
    apply_merge_keys(&mut root).map_err(|(line, cause)| Error::in_file(path, line, cause))?;
    Ok(root)
}

/// Words a syntax error, with advice for the common causes: tabs, backslashes and quotes.
fn syntax_error(path: &Path, text: &str, error: &serde_yaml::Error) -> Error {
    let line = error.location().map_or(1, |location| location.line());
    let indent = |line: &str| line[..line.len() - line.trim_start().len()].to_owned();
    let odd_indent = text
        .lines()
        .nth(line - 1)
        .map(indent)
        .and_then(|indent| indent.chars().find(|&c| c != ' '));
    let cause = match odd_indent {
        Some('\t') => "this line is indented with a tab, and YAML allows only spaces".to_owned(),
        Some(_) => "this line is indented with a special space character: use plain spaces".to_owned(),
        None if ["escape character", "hexadecimal number"].iter().any(|it| error.to_string().contains(it)) => {
            "in double quotes, a backslash starts an escape: put a Windows path or a pattern in single quotes".to_owned()
        }
        None if text
            .lines()
            .nth(line - 1)
            .is_some_and(|line| line.trim_start().starts_with("- ") && line.contains('"')) =>
        {
            "YAML takes a quote or a colon in this line for its own: put all that follows the dash in single quotes".to_owned()
        }
        None => format!("this is not valid YAML: {error}"),
    };
    Error::in_file(path, line, cause)
}

/// Refuses duplicate keys, and applies `<<`.
fn apply_merge_keys(node: &mut Node) -> Result<(), Mistake> {
    match &mut node.value {
        Value::List(items) => items.iter_mut().try_for_each(apply_merge_keys),
        Value::Map(entries) => {
            entries
                .iter_mut()
                .try_for_each(|entry| apply_merge_keys(&mut entry.node))?;
            let (merges, mut own): (Vec<_>, Vec<_>) =
                entries.drain(..).partition(|entry| entry.key == "<<");
            let mut lines = std::collections::HashMap::new();
            for entry in &own {
                if let Some(first) = lines.insert(entry.key.clone(), entry.line) {
                    return Err((
                        entry.line,
                        format!("duplicate key `{}`, first set on line {first}", entry.key),
                    ));
                }
            }
            for source in merges.iter().flat_map(|entry| entry.node.items()) {
                let merged = source.entries("what `<<` merges")?.iter();
                own.extend(
                    merged
                        .filter(|it| lines.insert(it.key.clone(), it.line).is_none())
                        .cloned(),
                );
            }
            *entries = own;
            Ok(())
        }
        _ => Ok(()),
    }
}

struct SourceText<'a> {
    text: &'a str,
    /// The byte offset at which each line after the first starts.
    line_starts: Vec<usize>,
    /// The line of the last borrowed scalar, which stands in for those that are not borrowed.
    line: Cell<usize>,
}

/// Builds one node. `shape` is the same node from the first pass, and `None` during that pass.
#[derive(Clone, Copy)]
struct Reader<'a> {
    source: &'a SourceText<'a>,
    shape: Option<&'a Node>,
}

impl Reader<'_> {
    fn node<E>(self, value: Value) -> Result<Node, E> {
        Ok(Node {
            line: self.source.line.get(),
            value,
        })
    }

    fn typed<E>(self, value: impl Into<Json>) -> Result<Node, E> {
        self.node(Value::Scalar(String::new(), Some(value.into())))
    }

    fn scalar<E>(self, text: &str, quoted: bool) -> Result<Node, E> {
        let typed = match self.shape.map(|shape| &shape.value) {
            Some(Value::Scalar(_, Some(typed))) => Some(typed.clone()),
            _ if !quoted && matches!(text.to_ascii_lowercase().as_str(), "yes" | "no") => {
                boolean(text).map(Json::from)
            }
            _ => None,
        };
        self.node(Value::Scalar(text.to_owned(), typed))
    }
}

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        match self.shape.map(|shape| &shape.value) {
            Some(Value::Scalar(..)) => deserializer.deserialize_str(self),
            _ => deserializer.deserialize_any(self),
        }
    }
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a plain value (put one that starts with `!` in quotes)")
    }

    fn visit_unit<E>(self) -> Result<Node, E> {
        self.node(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Node, E> {
        self.node(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Node, E> {
        self.typed(value)
    }

    fn visit_i64<E>(self, value: i64) -> Result<Node, E> {
        self.typed(value)
    }

    fn visit_u64<E>(self, value: u64) -> Result<Node, E> {
        self.typed(value)
    }

    fn visit_i128<E>(self, value: i128) -> Result<Node, E> {
        self.typed(value.to_string())
    }

    fn visit_u128<E>(self, value: u128) -> Result<Node, E> {
        self.typed(value.to_string())
    }

    fn visit_f64<E>(self, value: f64) -> Result<Node, E> {
        self.typed(value)
    }

    fn visit_str<E>(self, text: &str) -> Result<Node, E> {
        self.scalar(text, true)
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<Node, E> {
        let offset = (text.as_ptr() as usize).checked_sub(self.source.text.as_ptr() as usize);
        let before = offset.and_then(|offset| self.source.text.get(..offset));
        if let Some(before) = before {
            self.source.line.set(
                self.source
                    .line_starts
                    .partition_point(|&start| start <= before.len())
                    + 1,
            );
        }
        self.scalar(
            text,
            before.is_none_or(|before| before.ends_with(['"', '\''])),
        )
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        let (line, mut items) = (self.source.line.get(), Vec::new());
        let shape = |at: usize| self.shape.and_then(|shape| shape.items().get(at));
        while let Some(item) = access.next_element_seed(Reader {
            shape: shape(items.len()),
            ..self
        })? {
            items.push(item);
        }
        Ok(Node {
            line,
            value: Value::List(items),
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        let (outer_line, mut entries) = (self.source.line.get(), Vec::<Entry>::new());
        let as_text = Node {
            line: 0,
            value: Value::Scalar(String::new(), None),
        };
        while let Some(Node { line, value }) = access.next_key_seed(Reader {
            shape: Some(&as_text),
            ..self
        })? {
            let key = if let Value::Scalar(key, _) = value {
                key
            } else {
                String::new()
            };
            let shape = self
                .shape
                .and_then(|shape| shape.entries("").ok()?.get(entries.len()));
            let mut node = access.next_value_seed(Reader {
                shape: shape.map(|entry| &entry.node),
                ..self
            })?;
            node.line = node.line.max(line);
            let start = line
                .checked_sub(2)
                .map_or(0, |previous| self.source.line_starts[previous]);
            let after_key = self.source.text[start..]
                .lines()
                .next()
                .and_then(|text| text.split_once(": "));
            let anchored = after_key.is_some_and(|(_, value)| value.trim_start().starts_with('&'));
            entries.push(Entry {
                key,
                line,
                anchored,
                node,
            });
        }
        Ok(Node {
            line: entries.first().map_or(outer_line, |first| first.line),
            value: Value::Map(entries),
        })
    }
}
