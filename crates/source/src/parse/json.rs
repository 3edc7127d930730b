//! Reads the JSON sources: WebDriverAgent's, UIAutomation's, a saved snapshot, or a reply around any source.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::builder::TreeBuilder;
use super::{decode, saved};
use crate::error::ParseError;
use crate::limits;
use crate::tree::{Dialect, Snapshot};

/// What a JSON document turned out to hold.
pub(super) enum JsonSource {
    Tree(Snapshot),
    /// A page source of any kind as a string, as in a WebDriver reply.
    Wrapped(String),
}

pub(super) fn parse(source: &str) -> Result<JsonSource, ParseError> {
    // Each element is an object in its parent's array, and envelopes and rectangles add a few levels.
    if let Some(offset) = nested_beyond(source, 2 * limits::JSON_DEPTH + 8) {
        return Err(ParseError::too_deep(limits::JSON_DEPTH).at(source, offset));
    }
    let repaired = decode::repair_json(source);
    let mut reader = serde_json::Deserializer::from_str(&repaired);
    reader.disable_recursion_limit();
    let value = Value::deserialize(&mut reader).and_then(|value| reader.end().map(|()| value));
    from_value(value.map_err(|error| {
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        let state = if error.is_eof() { "cut off" } else { "broken" };
        ParseError::malformed(format!("the JSON is {state}: {cause}"))
            .at_line(error.line(), error.column())
    })?)
}

/// The offset at which brackets first nest deeper than `limit`.
fn nested_beyond(source: &str, limit: usize) -> Option<usize> {
    let (mut depth, mut in_string, mut escaped) = (0usize, false, false);
    source.bytes().position(|byte| {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            b'{' | b'[' if !in_string => depth += 1,
            b'}' | b']' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > limit
    })
}

fn from_value(value: Value) -> Result<JsonSource, ParseError> {
    let unknown =
        || ParseError::malformed("this JSON is not a page source: it has no element with a `type`");
    let mut object = match value {
        Value::String(source) => return Ok(JsonSource::Wrapped(source)),
        Value::Object(object) => object,
        _ => return Err(unknown()),
    };
    if object.contains_key(saved::VERSION_KEY) {
        return saved::read(object).map(JsonSource::Tree);
    }
    if let Some(kind) = object.get("type").and_then(Value::as_str) {
        let dialect = if kind.starts_with("UIA") {
            Dialect::UiAutomation
        } else {
            Dialect::WdaJson
        };
        let mut builder = TreeBuilder::new(dialect, String::new());
        element(&mut builder, &object)?;
        return builder.finish().map(JsonSource::Tree);
    }
    if let Some(error) = object.get("error").and_then(Value::as_str) {
        let message = object
            .get("message")
            .and_then(Value::as_str)
            .unwrap_or_default();
        return Err(ParseError::malformed(format!(
            "this is an error reply, not a page source: {error}: {message}"
        )));
    }
    from_value(
        object
            .remove("value")
            .or_else(|| object.remove("tree"))
            .ok_or_else(unknown)?,
    )
}

fn element(builder: &mut TreeBuilder, object: &Map<String, Value>) -> Result<(), ParseError> {
    if builder.depth() >= limits::JSON_DEPTH {
        return Err(ParseError::too_deep(limits::JSON_DEPTH));
    }
    let kind = object.get("type").and_then(Value::as_str);
    let kind = kind.ok_or_else(|| ParseError::malformed("an element in the JSON has no `type`"))?;
    // Tags get the prefix that they have in the XML form, so that one XPath serves both.
    let bare = builder.arena.dialect == Dialect::WdaJson && !kind.starts_with("XCUIElementType");
    builder.open_element(&if bare {
        format!("XCUIElementType{kind}")
    } else {
        kind.to_owned()
    })?;
    for (name, value) in object {
        match value {
            Value::String(text) => builder.attribute(name, text)?,
            Value::Bool(_) | Value::Number(_) => builder.attribute(name, &value.to_string())?,
            _ => {}
        }
    }
    if let Some(rect) = object.get("rect") {
        for (group, name) in [
            ("origin", "x"),
            ("origin", "y"),
            ("size", "width"),
            ("size", "height"),
        ] {
            if let Some(number) = rect
                .get(group)
                .unwrap_or(rect)
                .get(name)
                .filter(|_| !object.contains_key(name))
            {
                builder.attribute(name, number.to_string().trim_matches('"'))?;
            }
        }
    }
    for child in object
        .get("children")
        .and_then(Value::as_array)
        .into_iter()
        .flatten()
    {
        let child = child
            .as_object()
            .ok_or_else(|| ParseError::malformed("a child in the JSON is no element"))?;
        element(builder, child)?;
    }
    builder.close();
    Ok(())
}
