//! YAML with line numbers and scalars as they were written. The only module that names `serde_yaml`.
//!
//! `serde_yaml` keeps neither, so a document is read twice: once for its shape, and once more asking for
//! every scalar as a string. Those strings are borrowed from the text, which gives their lines.

use std::cell::Cell;
use std::fmt;
use std::path::Path;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value as Json;

use crate::{Error, Result};

/// A value and the line where it starts.
#[derive(Clone, Debug, Default)]
pub struct Node {
    /// From 1.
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

/// A mistake and its line.
pub type Mistake = (usize, String);

impl Node {
    /// A scalar's text. `what` names the value in the error.
    pub fn text(&self, what: &str) -> Result<&str, Mistake> {
        match &self.value {
            Value::Scalar(text, _) => Ok(text),
            Value::Null => Err((self.line, format!("{what} has no value"))),
            Value::List(_) => Err((self.line, format!("{what} must be a single value, not a list"))),
            Value::Map(_) => Err((
                self.line,
                format!("{what} must be a single value: put it in quotes if it contains `: ` or braces"),
            )),
        }
    }

    /// A mapping's entries. Nothing at all counts as an empty mapping.
    pub fn entries(&self, what: &str) -> Result<&[Entry], Mistake> {
        match &self.value {
            Value::Map(entries) => Ok(entries),
            Value::Null => Ok(&[]),
            _ => Err((self.line, format!("{what} must be a mapping of `key: value` lines"))),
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

/// Says that `word` is no known `kind` of thing, and names the nearest or else all.
pub fn unknown(kind: &str, word: &str, known: &[&str]) -> String {
    match onelook_source::text::nearest(word, known.iter().copied()) {
        Some(nearest) => format!("unknown {kind} `{word}`: did you mean `{nearest}`?"),
        None if known.is_empty() => format!("unknown {kind} `{word}`"),
        None => format!("unknown {kind} `{word}`: expected one of {}", known.join(", ")),
    }
}

/// Reads the many spellings of yes and no.
pub fn boolean(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "y" | "1" => Some(true),
        "false" | "no" | "off" | "n" | "0" => Some(false),
        _ => None,
    }
}

/// Parses `text`, which came from `path`.
pub fn parse(path: &Path, text: &str) -> Result<Node> {
    let starts: Vec<usize> = text.match_indices('\n').map(|(at, _)| at + 1).collect();
    let source = Source { text, starts, line: Cell::new(1) };
    let read =
        |shape| Reader { source: &source, shape }.deserialize(serde_yaml::Deserializer::from_str(text));
    let shape = read(None).map_err(|error| syntax_error(path, text, &error))?;
    source.line.set(1);
    let mut root = read(Some(&shape)).map_err(|error| syntax_error(path, text, &error))?;
    merge(&mut root).map_err(|(line, cause)| Error::in_file(path, line, cause))?;
    Ok(root)
}

fn syntax_error(path: &Path, text: &str, error: &serde_yaml::Error) -> Error {
    let line = error.location().map_or(1, |location| location.line());
    let indent = |line: &str| line[..line.len() - line.trim_start().len()].to_owned();
    let odd = text.lines().nth(line - 1).map(indent).and_then(|indent| indent.chars().find(|&c| c != ' '));
    let cause = match odd {
        Some('\t') => "this line is indented with a tab, and YAML allows only spaces".to_owned(),
        Some(_) => "this line is indented with a special space character: use plain spaces".to_owned(),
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
fn merge(node: &mut Node) -> Result<(), Mistake> {
    match &mut node.value {
        Value::List(items) => items.iter_mut().try_for_each(merge),
        Value::Map(entries) => {
            entries.iter_mut().try_for_each(|entry| merge(&mut entry.node))?;
            let (merges, mut own): (Vec<_>, Vec<_>) = entries.drain(..).partition(|entry| entry.key == "<<");
            for (position, entry) in own.iter().enumerate() {
                if let Some(first) = own[..position].iter().find(|earlier| earlier.key == entry.key) {
                    return Err((
                        entry.line,
                        format!("duplicate key `{}`, first set on line {}", entry.key, first.line),
                    ));
                }
            }
            for source in merges.iter().flat_map(|entry| entry.node.items()) {
                for entry in source.entries("what `<<` merges")? {
                    if own.iter().all(|existing| existing.key != entry.key) {
                        own.push(entry.clone());
                    }
                }
            }
            *entries = own;
            Ok(())
        }
        _ => Ok(()),
    }
}

struct Source<'a> {
    text: &'a str,
    starts: Vec<usize>,
    /// The line of the last borrowed scalar, which stands in for those that are not borrowed.
    line: Cell<usize>,
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    source: &'a Source<'a>,
    shape: Option<&'a Node>,
}

impl Reader<'_> {
    fn node<E>(self, value: Value) -> Result<Node, E> {
        Ok(Node { line: self.source.line.get(), value })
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
            self.source.line.set(self.source.starts.partition_point(|&start| start <= before.len()) + 1);
        }
        self.scalar(text, before.is_none_or(|before| before.ends_with(['"', '\''])))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        let (line, mut items) = (self.source.line.get(), Vec::new());
        let shape = |at: usize| self.shape.and_then(|shape| shape.items().get(at));
        while let Some(item) = access.next_element_seed(Reader { shape: shape(items.len()), ..self })? {
            items.push(item);
        }
        Ok(Node { line, value: Value::List(items) })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        let (outer_line, mut entries) = (self.source.line.get(), Vec::<Entry>::new());
        let as_text = Node { line: 0, value: Value::Scalar(String::new(), None) };
        while let Some(Node { line, value }) =
            access.next_key_seed(Reader { shape: Some(&as_text), ..self })?
        {
            let key = if let Value::Scalar(key, _) = value { key } else { String::new() };
            let shape = self.shape.and_then(|shape| shape.entries("").ok()?.get(entries.len()));
            let mut node =
                access.next_value_seed(Reader { shape: shape.map(|entry| &entry.node), ..self })?;
            node.line = node.line.max(line);
            let start = line.checked_sub(2).map_or(0, |previous| self.source.starts[previous]);
            let after_key = self.source.text[start..].lines().next().and_then(|text| text.split_once(": "));
            let anchored = after_key.is_some_and(|(_, value)| value.trim_start().starts_with('&'));
            entries.push(Entry { key, line, anchored, node });
        }
        Ok(Node { line: entries.first().map_or(outer_line, |first| first.line), value: Value::Map(entries) })
    }
}
