//! Sums up the texts and controls in each subtree of a native screen.
//!
//! A page source has no colours, so this is the only evidence of whether a container is painted or transparent.

use crate::semantics::native::{self, PlatformFamily};
use crate::tree::{Node, Rect, Snapshot, flag};

/// What a node and its descendants hold. Only what is on the screen counts.
#[derive(Clone, Copy, Default)]
pub(super) struct SubtreeContent {
    /// Whether the node itself is a text or a control.
    pub is_text_or_control: bool,
    /// The box around its texts and controls.
    pub extent: Option<Rect>,
    pub has_text: bool,
    /// Whether it has text outside any control. Text needs a background, so something around it is painted.
    pub has_text_outside_controls: bool,
    /// Whether screen readers are given any of its texts or controls.
    pub is_accessible: bool,
    pub has_scroll_container: bool,
    /// How many of its children are, or hold, a text or a control.
    pub filled_children: u32,
}

/// Whether it has bounds on the screen, though something may cover it.
pub(super) fn is_on_screen(node: Node<'_>) -> bool {
    node.has(flag::VISIBLE) && node.bounds().is_some()
}

pub(super) fn is_apple(node: Node<'_>) -> bool {
    native::family(node.arena()) == PlatformFamily::Apple
}

/// Whether it consumes a touch, so that nothing under it gets one. A disabled control does too.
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

pub(super) fn has_own_text(node: Node<'_>) -> bool {
    native::own_text(node)
        .or_else(|| native::described_text(node))
        .is_some()
}

/// The content of each node, by its index.
pub(super) fn summarise(snapshot: &Snapshot) -> Vec<SubtreeContent> {
    let arena = snapshot.arena();
    let mut all = vec![SubtreeContent::default(); arena.slots.len()];
    for node in snapshot.nodes().rev() {
        let mut own = all[node.index as usize];
        if is_on_screen(node) && node.role() != Some("scrollbar") {
            let is_control = takes_touch(node);
            // The label of a container only repeats the texts in it, so it is not a text itself.
            let is_text = own.extent.is_none() && has_own_text(node);
            own.is_text_or_control = is_control || is_text;
            own.has_text |= is_text;
            own.has_text_outside_controls =
                !is_control && (own.has_text_outside_controls || is_text);
            own.has_scroll_container |=
                native::clips_content(arena, node.index) || node.role() == Some("list");
            if own.is_text_or_control {
                own.extent = union(own.extent, node.bounds());
                own.is_accessible |= node.attribute("a11y-important") != Some("false");
            }
        }
        all[node.index as usize] = own;
        let parent = &mut all[arena.slot(node.index).parent as usize];
        parent.extent = union(parent.extent, own.extent);
        parent.has_text |= own.has_text;
        parent.has_text_outside_controls |= own.has_text_outside_controls;
        parent.is_accessible |= own.is_accessible;
        parent.has_scroll_container |= own.has_scroll_container;
        parent.filled_children += u32::from(own.extent.is_some());
    }
    all
}

fn union(a: Option<Rect>, b: Option<Rect>) -> Option<Rect> {
    a.zip(b).map(|(a, b)| a.union(b)).or(a).or(b)
}
