//! CSS selectors, through Servo's engine.
//!
//! A selector is matched within each document and shadow root, as `querySelectorAll` on each would.

mod element;
mod grammar;

use selectors::Element;
use selectors::SelectorList;
use selectors::context::{MatchingForInvalidation, NeedsSelectorFlags, QuirksMode, SelectorCaches};
use selectors::matching::{MatchingContext, MatchingMode, matches_selector_list};
use selectors::parser::ParseRelative;

use super::node_set::in_document_order;
use crate::tree::{DOCUMENT, Snapshot};
use element::CssElement;
use grammar::{SelectorParser, SelectorTypes};

/// A parsed list of selectors.
pub(crate) struct Css(SelectorList<SelectorTypes>);

impl Css {
    pub fn parse(source: &str) -> Result<Self, String> {
        let mut input = cssparser::Parser::new(source);
        SelectorList::parse(&SelectorParser, &mut input, ParseRelative::No)
            .map(Self)
            .map_err(|error| match error.kind {
                cssparser::ParseErrorKind::Custom(grammar::SelectorError::Unsupported(name)) => {
                    format!(
                        "a snapshot cannot answer `:{name}`; for text, use `css=… >> has=text=…`"
                    )
                }
                _ => {
                    let read = source
                        .get(..input.position().byte_index())
                        .unwrap_or(source);
                    format!(
                        "it is not a valid CSS selector, at or before character {}",
                        read.chars().count().max(1)
                    )
                }
            })
    }

    /// The matches in and near the scopes. The caller keeps those that are drawn inside one.
    pub fn select(&self, snapshot: &Snapshot, scopes: &[u32]) -> Vec<u32> {
        let arena = snapshot.arena();
        let mut caches = SelectorCaches::default();
        let mut context = MatchingContext::new(
            MatchingMode::Normal,
            None,
            &mut caches,
            QuirksMode::NoQuirks,
            NeedsSelectorFlags::No,
            MatchingForInvalidation::No,
        );
        let mut found = Vec::new();
        for &scope in scopes {
            context.scope_element =
                (scope != DOCUMENT).then(|| CssElement(snapshot.at(scope)).opaque());
            // Content slotted into a shadow tree lies outside the scope's range, but inside the host's.
            let mut outer = scope;
            while arena.slot(outer).scope != DOCUMENT && !arena.assigned.is_empty() {
                outer = arena.slot(arena.slot(outer).scope).parent;
            }
            let inside = arena.elements_in(outer + 1..arena.slot(outer).end);
            found.extend(inside.filter(|&index| {
                matches_selector_list(&self.0, CssElement(snapshot.at(index)), &mut context)
            }));
        }
        in_document_order(found)
    }
}
