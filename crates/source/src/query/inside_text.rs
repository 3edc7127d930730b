//! Finds a phrase inside longer text.

use super::indexes::native_text;
use super::merge::merge_nested_matches;
use super::node_set::in_document_order;
use super::select;
use crate::naming::{PageText, screen_reader};
use crate::semantics::native;
use crate::strings::{caseless, has_phrase};
use crate::text::fold;
use crate::tree::{Node, Snapshot};

impl Snapshot {
    /// The nodes that show `phrase` as a run of whole words, in any case. Hidden ones are included.
    pub fn find_phrase(&self, phrase: &str) -> Vec<Node<'_>> {
        find_phrase(self, phrase)
    }
}

/// On a native screen, the phrase may be in a node's text, its label, an Android hint or an iOS tab's badge.
fn find_phrase<'a>(snapshot: &'a Snapshot, phrase: &str) -> Vec<Node<'a>> {
    let phrase = caseless(&fold(phrase));
    let found = if snapshot.dialect().is_web() {
        PageText::of(snapshot).find_phrase(&phrase)
    } else {
        let holds = |text: &str| {
            has_phrase(
                &caseless(&fold(&screen_reader::without_tab_position(text))),
                &phrase,
            )
        };
        let shows_it = |node: &Node<'_>| {
            let text = native_text(*node);
            let hint = node
                .placeholder()
                .filter(|_| native::family(node.arena()) == native::PlatformFamily::Android);
            let label = native::label(*node).filter(|_| node.role() != Some("scrollbar"));
            text.is_some_and(|text| holds(&text) && select::is_readable_text(*node))
                || [label, hint, screen_reader::badge(*node)]
                    .into_iter()
                    .flatten()
                    .any(holds)
        };
        merge_nested_matches(
            snapshot,
            snapshot
                .nodes()
                .filter(shows_it)
                .map(|node| node.index)
                .collect(),
        )
    };
    in_document_order(found)
        .into_iter()
        .map(|index| snapshot.at(index))
        .collect()
}
