//! Chooses a parser by looking at the content.

use super::builder::check_size;
use super::json::JsonSource;
use super::{decode, html, json, xml};
use crate::error::ParseError;
use crate::tree::Snapshot;

/// Parsing.
impl Snapshot {
    /// Reads a page source of any [`Dialect`](crate::Dialect), a saved snapshot, or a WebDriver reply that holds one.
    pub fn parse(source: &str) -> Result<Self, ParseError> {
        parse_any(source)
    }

    /// Like [`Snapshot::parse`], from UTF-8 or UTF-16. The invalid bytes that devices send become U+FFFD, and
    /// text in a legacy code page is an error unless it declares which.
    pub fn parse_bytes(source: &[u8]) -> Result<Self, ParseError> {
        check_size(source.len())?;
        let text = decode::text(source).or_else(|lossy| match decode::legacy_byte(source) {
            // Only UTF-16 has zero bytes.
            Some(offset) if !source.contains(&0) => {
                let before = String::from_utf8_lossy(&source[..offset]);
                let cause =
                    "this is not valid UTF-8, and may be in a legacy code page: save the file as UTF-8";
                decode::as_declared(source).ok_or_else(|| ParseError::malformed(cause).at(&before, before.len()))
            }
            _ => Ok(lossy.into()),
        })?;
        Self::parse(&text)
    }
}

fn parse_any(source: &str) -> Result<Snapshot, ParseError> {
    check_size(source.len())?;
    let source = source.trim_start_matches('\u{feff}');
    match source.trim_start().chars().next() {
        None => Err(ParseError::malformed("the page source is empty")),
        Some('{' | '[' | '"') => match json::parse(source)? {
            JsonSource::Tree(snapshot) => Ok(snapshot),
            JsonSource::Wrapped(inner) => parse_any(&inner),
        },
        Some('<') if is_html(source) => html::parse(source),
        Some('<') => xml::parse(source),
        Some(_) => Err(ParseError::malformed(
            "this is not a page source: expected XML, HTML or JSON",
        )
        .at(source, source.len() - source.trim_start().len())),
    }
}

/// Whether markup is HTML and not XML, by its doctype or its first tag. Native tags are dotted or in mixed case, so
/// they never look like HTML's.
fn is_html(source: &str) -> bool {
    const OPENERS: &str = "html head body meta title link style script div span p a form table ul ol main \
        section article nav header footer h1 h2 h3 h4 h5 h6 button input label select textarea img dialog";
    let mut rest = source.trim_start();
    while let Some(end) = [("<!--", "-->"), ("<?", "?>")]
        .iter()
        .find_map(|(open, close)| Some(rest.strip_prefix(open)?.split_once(close)?.1))
    {
        rest = end.trim_start();
    }
    let mut words = rest
        .split(|c: char| c.is_whitespace() || matches!(c, '<' | '>' | '/'))
        .filter(|w| !w.is_empty());
    match words.next() {
        Some(word) if word.eq_ignore_ascii_case("!doctype") => words
            .next()
            .is_some_and(|kind| kind.eq_ignore_ascii_case("html")),
        Some(tag) => {
            // `<A>` is as likely to be the root of some XML, so it counts as HTML only if the source has an `HREF`.
            let takes_capitals = tag.len() > 1 || tag == "P" || source.contains(" HREF=");
            let is_opener = |opener: &str| {
                opener == tag || (takes_capitals && opener.to_ascii_uppercase() == tag)
            };
            tag.eq_ignore_ascii_case("html") || OPENERS.split(' ').any(is_opener)
        }
        None => false,
    }
}
