//! Chooses a parser by looking at the content.

mod html;
mod json;
pub(crate) mod web;
mod xml;

use crate::{ParseError, ParseErrorKind, Snapshot, limits};

pub(crate) fn check_size(bytes: usize) -> Result<(), ParseError> {
    if bytes > limits::SOURCE_BYTES {
        let message = format!(
            "the source is larger than the limit of {} MiB",
            limits::SOURCE_BYTES >> 20
        );
        return Err(ParseError::new(ParseErrorKind::TooLarge, message));
    }
    Ok(())
}

pub(crate) fn any(source: &str) -> Result<Snapshot, ParseError> {
    check_size(source.len())?;
    let source = source.trim_start_matches('\u{feff}');
    match source.trim_start().chars().next() {
        None => Err(ParseError::malformed("the page source is empty")),
        Some('{' | '[' | '"') => json::parse(source),
        Some('<') if is_html(source) => html::parse(source),
        Some('<') => xml::parse(source),
        Some(_) => Err(ParseError::malformed(
            "this is not a page source: expected XML, HTML or JSON",
        )
        .at(source, source.len() - source.trim_start().len())),
    }
}

/// Judges by the doctype or the first tag. Native tags are dotted or in mixed case, so they never collide.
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
            // One capital letter is as likely the root of any XML, unless there is more of HTML.
            let takes_capitals = tag.len() > 1 || tag == "P" || source.contains(" HREF=");
            let is_opener = |opener: &str| {
                opener == tag || (takes_capitals && opener.to_ascii_uppercase() == tag)
            };
            tag.eq_ignore_ascii_case("html") || OPENERS.split(' ').any(is_opener)
        }
        None => false,
    }
}
