//! A node's name and text. Each method hands over to the rule for the web or for native trees.

use super::page_text::PageText;
use super::{accessible_name, inner_text, native};
use crate::strings::tidy;
use crate::tree::Node;

/// Names and text.
impl Node<'_> {
    /// The accessible name.
    pub fn name(self) -> Option<String> {
        let name = if self.is_web() {
            accessible_name::of(self)
        } else {
            native::name(self)
        };
        (!name.is_empty()).then_some(name)
    }

    /// The text that it shows, its descendants' included. On the web this follows `innerText`.
    pub fn text(self) -> Option<String> {
        let text = if self.is_web() {
            inner_text::of(self)
        } else {
            native::text(self)
        };
        (!text.is_empty()).then_some(text)
    }

    /// A web element's text as it is drawn, on one line. Unlike in [`Node::text`], a margin separates two words as a
    /// space does, and the text of a button `<input>` or a closed `<select>` counts.
    pub(crate) fn rendered_text(self) -> Option<String> {
        let page = self.is_web().then(|| PageText::of(self.snapshot))?;
        page.of_element(self.index).map(tidy)
    }
}
