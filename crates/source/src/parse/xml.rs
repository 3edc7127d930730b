//! Reads every XML dialect. It forgives the bad characters that devices send, but never a broken structure.

use quick_xml::Reader;
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesStart, Event};

use super::builder::TreeBuilder;
use crate::error::ParseError;
use crate::tree::{Arena, Dialect, SlotKind, Snapshot, Span};

pub(super) fn parse(source: &str) -> Result<Snapshot, ParseError> {
    let mut builder = TreeBuilder::new(Dialect::Xml, source.to_owned());
    let mut reader = Reader::from_str(source);
    reader.config_mut().allow_dangling_amp = true;
    let mut root_closed = false;
    // Text and references arrive as separate events, but are one node.
    let mut text_start = None;
    loop {
        let offset = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            let cause = match error {
                quick_xml::Error::Syntax(_) => format!("the XML is cut off or broken: {error}"),
                _ => format!("the XML is broken: {error}"),
            };
            ParseError::malformed(cause).at(source, reader.error_position() as usize)
        })?;
        if matches!(event, Event::Text(_) | Event::GeneralRef(_)) {
            text_start.get_or_insert(offset);
            continue;
        }
        if let Some(raw) = text_start
            .take()
            .and_then(|start| source.get(start..offset))
            && builder.depth() > 0
        {
            let content = decoded_span(&mut builder, source, raw, false);
            builder.leaf_at(SlotKind::Text, content);
        }
        match &event {
            Event::Start(_) | Event::Empty(_) if root_closed => {
                return Err(
                    ParseError::malformed("a second document follows the first").at(source, offset)
                );
            }
            Event::Start(tag) | Event::Empty(tag) => {
                open(&mut builder, source, tag).map_err(|error| error.at(source, offset))?;
            }
            Event::CData(data) if builder.depth() > 0 => {
                builder.leaf(SlotKind::Text, &data.xml10_content())
            }
            Event::Comment(comment) => builder.leaf(SlotKind::Comment, &comment.xml10_content()),
            Event::Eof => break,
            _ => {}
        }
        if matches!(event, Event::Empty(_) | Event::End(_)) {
            builder.close();
            root_closed = builder.depth() == 0;
        }
    }
    if !root_closed {
        let cause = match builder.depth() {
            0 => "the XML is cut off: it has no element".to_owned(),
            _ => format!(
                "the XML is cut off: <{}> is never closed",
                builder.arena.tag(builder.current())
            ),
        };
        return Err(ParseError::malformed(cause).at(source, source.len()));
    }
    builder.arena.dialect = dialect(&builder.arena);
    builder.finish()
}

fn open(builder: &mut TreeBuilder, source: &str, tag: &BytesStart<'_>) -> Result<(), ParseError> {
    builder.open_element(tag.name().0)?;
    let mut rest = tag.attributes_raw();
    let is_plain = memchr::memchr3(b'&', b'\n', b'\r', rest.as_bytes())
        .or(memchr::memchr(b'\t', rest.as_bytes()))
        .is_none();
    while let Some((name, value, after)) =
        is_plain.then(|| usual_attribute(builder, rest)).flatten()
    {
        let value = span_in(source, value).unwrap_or_else(|| builder.store(value));
        builder.attribute_by_id(name, value)?;
        rest = after;
    }
    for attribute in Attributes::new(rest, 0).with_checks(false) {
        let broken = |error| {
            ParseError::malformed(format!(
                "<{}> has a broken attribute: {error}",
                tag.name().0
            ))
        };
        let attribute = attribute.map_err(broken)?;
        let value = decoded_span(builder, source, &attribute.value, true);
        builder.attribute_at(attribute.key.0, value)?;
    }
    Ok(())
}

/// The fast path for ` name="value"`, which is how servers write every attribute. It gives the name's id, the value and
/// the rest. Most of a page source is attributes, and the general reader is slower over them.
fn usual_attribute<'a>(
    builder: &mut TreeBuilder,
    text: &'a str,
) -> Option<(u32, &'a str, &'a str)> {
    let text = text.strip_prefix(' ')?;
    let (likely, id) = builder.likely_name();
    let (name, rest) = match text
        .strip_prefix(likely)
        .and_then(|rest| rest.strip_prefix("=\""))
    {
        Some(rest) if !likely.is_empty() => (id, rest),
        _ => {
            let (name, rest) =
                text.split_at(text.bytes().position(|byte| byte == b'=' || byte == b' ')?);
            let rest = rest.strip_prefix("=\"").filter(|_| !name.is_empty())?;
            (builder.intern(name), rest)
        }
    };
    let (value, rest) = rest.split_at(rest.bytes().position(|byte| byte == b'"')?);
    Some((name, value, &rest[1..]))
}

/// Where `part` lies in `source`, if it is a slice of it.
fn span_in(source: &str, part: &str) -> Option<Span> {
    let start = (part.as_ptr() as usize).checked_sub(source.as_ptr() as usize)?;
    (start + part.len() <= source.len()).then(|| Span::new(start, start + part.len()))
}

/// Points into the source where `raw` needs no decoding, and stores the decoded text where it does.
fn decoded_span(builder: &mut TreeBuilder, source: &str, raw: &str, in_attribute: bool) -> Span {
    let encoded =
        |byte: u8| matches!(byte, b'&' | b'\r') || (in_attribute && matches!(byte, b'\n' | b'\t'));
    match span_in(source, raw) {
        Some(span) if !raw.bytes().any(encoded) => span,
        _ => {
            let start = builder.arena.pool.len();
            decode(raw, in_attribute, &mut builder.arena.pool);
            Span::new(start, builder.arena.pool.len())
        }
    }
}

/// Resolves references, and normalises whitespace as XML 1.0's "End-of-Line Handling" and "Attribute-Value
/// Normalization" require. An `&` that starts no known reference is kept.
fn decode(mut rest: &str, in_attribute: bool, out: &mut String) {
    while let Some(at) = rest
        .bytes()
        .position(|byte| matches!(byte, b'&' | b'\r' | b'\n' | b'\t'))
    {
        out.push_str(&rest[..at]);
        let (special, after) = (rest.as_bytes()[at], &rest[at + 1..]);
        let (character, after) = match special {
            b'&' => character_reference(&rest[at..]).unwrap_or(('&', after)),
            b'\r' => ('\n', after.strip_prefix('\n').unwrap_or(after)),
            _ => (char::from(special), after),
        };
        out.push(if in_attribute && special != b'&' {
            ' '
        } else {
            character
        });
        rest = after;
    }
    out.push_str(rest);
}

/// Reads the reference at the start of `text`. It joins a pair of surrogates, which old Android writes for an emoji.
fn character_reference(text: &str) -> Option<(char, &str)> {
    let (code, rest) = reference(text)?;
    let (code, rest) = match (code, reference(rest)) {
        (0xD800..=0xDBFF, Some((low @ 0xDC00..=0xDFFF, after))) => {
            (0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00), after)
        }
        _ => (code, rest),
    };
    Some((
        char::from_u32(code)
            .filter(|&c| c != '\0')
            .unwrap_or('\u{fffd}'),
        rest,
    ))
}

fn reference(text: &str) -> Option<(u32, &str)> {
    let body = text.strip_prefix('&')?;
    let end = body.bytes().take(16).position(|byte| byte == b';')?;
    let code = match &body[..end] {
        "lt" => '<'.into(),
        "gt" => '>'.into(),
        "amp" => '&'.into(),
        "quot" => '"'.into(),
        "apos" => '\''.into(),
        name => match name.strip_prefix('#')? {
            hex if hex.starts_with(['x', 'X']) => u32::from_str_radix(&hex[1..], 16).ok()?,
            decimal => decimal.parse().ok()?,
        },
    };
    Some((code, &body[end + 1..]))
}

/// Recognises the dialect by the root and the first real element.
fn dialect(arena: &Arena) -> Dialect {
    let mut elements = arena.elements();
    let Some(root) = elements.next() else {
        return Dialect::Xml;
    };
    let wrapped = matches!(arena.tag(root), "AppiumAUT" | "hierarchy");
    let first = if wrapped {
        elements.next().unwrap_or(root)
    } else {
        root
    };
    let has = |name| arena.attribute(first, name).is_some();
    match arena.tag(first) {
        tag if tag.starts_with("XCUIElementType") && has("elementType") => Dialect::Mac2,
        tag if tag.starts_with("XCUIElementType") || tag == "AppiumAUT" => Dialect::XcuiTest,
        tag if tag.starts_with("UIA") => Dialect::UiAutomation,
        "node" if wrapped || has("bounds") => Dialect::UiAutomatorDump,
        _ if has("viewIndex") => Dialect::Espresso,
        _ if arena.tag(root) == "hierarchy" || (has("bounds") && has("class")) => {
            Dialect::UiAutomator2
        }
        _ if has("AutomationId") || has("IsOffscreen") => Dialect::Windows,
        _ => Dialect::Xml,
    }
}
