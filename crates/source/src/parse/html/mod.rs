//! Reads static HTML. With no browser, layout is guessed from tags, `hidden` and inline styles.

mod sink;

use html5ever::tendril::{StrTendril, TendrilSink};
use html5ever::{ParseOpts, ns};

use super::builder::TreeBuilder;
use crate::error::{ParseError, ParseErrorKind};
use crate::limits;
use crate::strings::tidy;
use crate::tree::{Dialect, SlotKind, Snapshot, flag};
use sink::{Handle, NodeData, Sink};

/// The offset of a tag with ten times the allowed number of attributes. html5ever would take quadratic time over it,
/// before the builder could refuse it.
fn tag_with_too_many_attributes(source: &str) -> Option<usize> {
    let (mut start, mut words, mut quote, mut last) = (None, 0, None, b' ');
    for (at, byte) in source.bytes().enumerate() {
        match (byte, start) {
            _ if quote.is_some() => quote = quote.filter(|it| *it != byte),
            (_, None) if last == b'<' && byte.is_ascii_alphabetic() => {
                (start, words) = (Some(at - 1), 0)
            }
            (b'>', _) => start = None,
            (b'"' | b'\'', Some(_)) if last == b'=' => quote = Some(byte),
            (_, Some(_)) if last.is_ascii_whitespace() && byte.is_ascii_alphabetic() => words += 1,
            _ => {}
        }
        if words > 10 * limits::ATTRIBUTES {
            return start;
        }
        last = byte;
    }
    None
}

pub(super) fn parse(source: &str) -> Result<Snapshot, ParseError> {
    if let Some(offset) = tag_with_too_many_attributes(source) {
        let cause = format!(
            "an element has more attributes than the limit of {}",
            limits::ATTRIBUTES
        );
        return Err(ParseError::new(ParseErrorKind::TooLarge, cause).at(source, offset));
    }
    let mut parser = html5ever::parse_document(Sink::new(), ParseOpts::default());
    let mut rest = source;
    // The algorithm is quadratic in depth, so it is fed in pieces and stopped at the limit.
    while !rest.is_empty() {
        let end = (rest.len().min(4096)..)
            .find(|&at| rest.is_char_boundary(at))
            .unwrap_or(rest.len());
        parser.process(StrTendril::from_slice(&rest[..end]));
        rest = &rest[end..];
        if parser.tokenizer.sink.sink.deepest() > limits::DEPTH {
            return Err(ParseError::too_deep(limits::DEPTH).at(source, source.len() - rest.len()));
        }
    }
    let errors_before_end = parser.tokenizer.sink.sink.errors();
    let sink = parser.finish();
    // Optional end tags raise no error, so one at the very end means that the file stops short.
    if sink.errors() > errors_before_end {
        let cause = "the HTML is cut off: it ends inside a tag or an open element";
        return Err(ParseError::malformed(cause).at(source, source.len()));
    }
    build(&sink)
}

fn build(sink: &Sink) -> Result<Snapshot, ParseError> {
    let mut builder = TreeBuilder::new(Dialect::Html, String::new());
    let mut pending: Vec<Option<Handle>> = sink.children(0).into_iter().rev().map(Some).collect();
    while let Some(next) = pending.pop() {
        let Some(handle) = next else {
            builder.close();
            continue;
        };
        match &*sink.data(handle) {
            NodeData::Text(content) => builder.leaf(SlotKind::Text, content),
            NodeData::Comment(content) => builder.leaf(SlotKind::Comment, content),
            NodeData::Element {
                name, attributes, ..
            } => {
                let inherited = if builder.depth() == 0 {
                    flag::RENDERED
                } else {
                    builder.current_slot().flags
                };
                builder.open_element(&name.local)?;
                for attribute in attributes {
                    match &attribute.name.prefix {
                        Some(prefix) if !prefix.is_empty() => {
                            builder.attribute(
                                &format!("{prefix}:{}", attribute.name.local),
                                &attribute.value,
                            )?;
                        }
                        _ => builder.attribute(&attribute.name.local, &attribute.value)?,
                    }
                }
                let foreign = if name.ns == ns!(html) {
                    0
                } else {
                    flag::FOREIGN
                };
                builder.current_slot().flags = guess_flags(&builder, inherited) | foreign;
                pending.push(None);
                pending.extend(sink.children(handle).into_iter().rev().map(Some));
            }
            NodeData::Fragment => {}
        }
    }
    let arena = &mut builder.arena;
    let title = arena.elements().find(|&index| arena.tag(index) == "title");
    arena.title = title.map(|index| tidy(&arena.text_content(index)));
    builder.finish()
}

/// The flags that a browser would probably report for the element that was just opened.
fn guess_flags(builder: &TreeBuilder, inherited: u64) -> u64 {
    let (arena, index) = (&builder.arena, builder.current());
    let (tag, parent) = (arena.tag(index), arena.slot(index).parent);
    let has = |name| arena.attribute(index, name).is_some();
    let style = arena
        .attribute(index, "style")
        .unwrap_or_default()
        .to_ascii_lowercase()
        .replace(' ', "");
    let styled = |declaration| {
        style
            .split(';')
            .any(|part| part.trim().starts_with(declaration))
    };
    let mut flags =
        inherited & (flag::RENDERED | flag::CONCEALED | flag::KEEPS_SPACES | flag::KEEPS_LINES);
    let undrawn = matches!(
        tag,
        "head" | "script" | "style" | "template" | "noscript" | "datalist" | "title"
    ) || has("hidden")
        || styled("display:none")
        || (tag == "input"
            && arena
                .attribute(index, "type")
                .is_some_and(|t| t.eq_ignore_ascii_case("hidden")))
        || (tag == "dialog" && !has("open"))
        || arena.tag(parent) == "select"
        || (arena.tag(parent) == "details"
            && tag != "summary"
            && arena.attribute(parent, "open").is_none());
    if undrawn {
        flags &= !flag::RENDERED;
    }
    if styled("visibility:hidden") {
        flags |= flag::CONCEALED;
    } else if styled("visibility:visible") {
        flags &= !flag::CONCEALED;
    }
    flags |= match tag {
        "input" if has("checked") => flag::CHECKED | flag::INLINE_BLOCK,
        "option" if has("selected") => flag::SELECTED | flag::BLOCK,
        "td" | "th" => flag::CELL,
        "button" | "input" | "select" | "textarea" | "img" => flag::INLINE_BLOCK,
        "pre" => flag::BLOCK | flag::KEEPS_SPACES | flag::KEEPS_LINES,
        "address" | "article" | "aside" | "blockquote" | "body" | "caption" | "dd" | "details"
        | "dialog" | "div" | "dl" | "dt" | "fieldset" | "figcaption" | "figure" | "footer"
        | "form" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "header" | "hr" | "html"
        | "legend" | "li" | "main" | "menu" | "nav" | "ol" | "option" | "p" | "section"
        | "summary" | "table" | "tr" | "ul" => flag::BLOCK,
        _ => 0,
    };
    flags
}
