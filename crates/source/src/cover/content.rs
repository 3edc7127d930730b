//! What each part of a native tree holds. A page source has no colours, so this is all that tells paint from air.

use crate::arena::flag;
use crate::vocabulary::native::{self, Family};
use crate::{Node, Rect, Snapshot};

/// A node with all that lies in it. Only what is on the screen counts.
#[derive(Clone, Copy, Default)]
pub(super) struct Content {
    /// Whether the node itself is a text or a control.
    pub is_piece: bool,
    /// The box around its texts and controls.
    pub extent: Option<Rect>,
    pub has_words: bool,
    /// Words outside any control. They need a background, so something around them is painted.
    pub has_loose_words: bool,
    /// Whether screen readers are given any of its texts or controls.
    pub is_announced: bool,
    pub has_scroller: bool,
    pub filled_children: u32,
}

pub(super) fn is_on_screen(node: Node<'_>) -> bool {
    node.has(flag::VISIBLE) && node.bounds().is_some()
}

pub(super) fn is_apple(node: Node<'_>) -> bool {
    native::family(node.arena()) == Family::Apple
}

/// Whether a touch on it ends there. A disabled control swallows one too.
pub(super) fn takes_touch(node: Node<'_>) -> bool {
    if is_apple(node) {
        // React Native's plain touchables have no role.
        return node.is_control()
            || (node.role().is_none() && node.attribute("accessible") == Some("true"));
    }
    ["clickable", "long-clickable"]
        .iter()
        .any(|name| node.attribute(name) == Some("true"))
        || matches!(node.role(), Some("slider" | "textbox" | "searchbox"))
}

pub(super) fn has_own_words(node: Node<'_>) -> bool {
    native::own_text(node)
        .or_else(|| native::described_text(node))
        .is_some()
}

/// The content of each node, by its index.
pub(super) fn survey(snapshot: &Snapshot) -> Vec<Content> {
    let arena = snapshot.arena();
    let mut all = vec![Content::default(); arena.slots.len()];
    for node in snapshot.nodes().rev() {
        let mut own = all[node.index as usize];
        if is_on_screen(node) && node.role() != Some("scrollbar") {
            let is_control = takes_touch(node);
            // A container's label is a copy of what it holds.
            let is_text = own.extent.is_none() && has_own_words(node);
            own.is_piece = is_control || is_text;
            own.has_words |= is_text;
            own.has_loose_words = !is_control && (own.has_loose_words || is_text);
            own.has_scroller |= native::clips(arena, node.index) || node.role() == Some("list");
            if own.is_piece {
                own.extent = around(own.extent, node.bounds());
                own.is_announced |= node.attribute("a11y-important") != Some("false");
            }
        }
        all[node.index as usize] = own;
        let parent = &mut all[arena.slot(node.index).parent as usize];
        parent.extent = around(parent.extent, own.extent);
        parent.has_words |= own.has_words;
        parent.has_loose_words |= own.has_loose_words;
        parent.is_announced |= own.is_announced;
        parent.has_scroller |= own.has_scroller;
        parent.filled_children += u32::from(own.extent.is_some());
    }
    all
}

fn around(a: Option<Rect>, b: Option<Rect>) -> Option<Rect> {
    a.zip(b).map(|(a, b)| a.around(b)).or(a).or(b)
}
