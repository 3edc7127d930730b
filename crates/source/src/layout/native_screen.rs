//! The input to the rules that find overlays: a native tree with its paint order and its subtrees' content.

use std::ops::Range;

use super::content::{self, SubtreeContent};
use super::overlay::{Overlay, OverlayEffect};
use super::paint_order;
use crate::tree::{Node, Rect, Snapshot};

/// A snapshot of a phone's screen. Both vectors are by node index.
pub(super) struct NativeScreen<'a> {
    pub snapshot: &'a Snapshot,
    pub viewport: Rect,
    pub content: Vec<SubtreeContent>,
    pub paint_ranges: Vec<Range<u32>>,
}

impl<'a> NativeScreen<'a> {
    pub fn new(snapshot: &'a Snapshot, viewport: Rect) -> Self {
        let content = content::summarise(snapshot);
        Self {
            snapshot,
            viewport,
            paint_ranges: paint_order::paint_ranges(snapshot, &content),
            content,
        }
    }

    pub fn content_of(&self, node: Node<'_>) -> SubtreeContent {
        self.content[node.index as usize]
    }

    /// The positions of the node and its descendants in the paint order.
    pub fn paint_range(&self, node: Node<'_>) -> Range<u32> {
        self.paint_ranges[node.index as usize].clone()
    }

    /// Whether it takes half the screen or more, as the content between two bars does.
    pub fn is_screen_sized(&self, node: Node<'_>) -> bool {
        node.bounds()
            .is_some_and(|bounds| bounds.area() >= self.viewport.area() / 2.0)
    }

    /// The node as an overlay of all that is painted before it.
    pub fn overlay(&self, node: Node<'_>, area: Rect, effect: OverlayEffect) -> Overlay {
        Overlay {
            node: node.index,
            area,
            effect,
            is_certain: false,
            over: 0..self.paint_range(node).start,
        }
    }
}
