//! Whether one element lies next to, above, below, left or right of another, as a person would say.

use crate::collections::{Row, row_of, row_parts};
use crate::content::{
    extent, gap, has_own_words, outermost_wrapper, part_count, parts, share_a_column, share_a_line,
};
use crate::controls::Control;
use crate::layers::layer_of;
use crate::query::locator::Direction;
use crate::thresholds::{EDGE_SLACK, MAX_CAPTION_GAP};
use crate::tree::{Node, Rect, SlotKind};

/// What a place such as `next to "Total"` starts from.
pub(super) struct Anchor<'a> {
    pub node: Node<'a>,
    area: Rect,
    row: Row<'a>,
}

impl<'a> Anchor<'a> {
    /// It is `None` on a page source with no geometry.
    pub fn new(node: Node<'a>) -> Option<Self> {
        Some(Self {
            node,
            area: extent(node)?,
            row: row_of(node),
        })
    }

    fn is_in_row(&self, node: Node<'_>) -> bool {
        row_parts(self.row.node).iter().any(|it| it.contains(node))
    }

    /// Whether it is on the anchor's line. In a table or a list that is the anchor's entry, however tall.
    fn is_level(&self, node: Node<'_>, own: Rect) -> bool {
        let is_apart =
            own.x >= self.area.right() - EDGE_SLACK || own.right() <= self.area.x + EDGE_SLACK;
        match self.row.is_an_entry() {
            true => self.is_in_row(node) && (is_apart || share_a_line(own, self.area)),
            false => share_a_line(own, self.area) || (self.is_in_row(node) && is_apart),
        }
    }

    /// Whether something on the anchor's line is on its right. A block's box is wider than its words, so what lies inside
    /// the anchor is on the right if it comes after them.
    fn is_on_the_right(&self, node: Node<'_>, own: Rect) -> bool {
        if !self.node.contains(node) {
            return own.centre().0 > self.area.centre().0;
        }
        let arena = node.arena();
        (self.node.index..node.index).any(|it| {
            arena.slot(it).kind == SlotKind::Text
                && arena.content(it).contains(char::is_alphanumeric)
        })
    }

    /// Whether other words stand between the two. For a control, those on other controls do not count, and nor do those
    /// in a row that both share: "Delete" is next to "Ada" in `Ada | admin | Edit Delete`.
    fn has_words_before(&self, node: Node<'_>, own: Rect) -> bool {
        let is_control = Control::around(node).is_some() || !has_own_words(node);
        if is_control && self.row.is_an_entry() {
            return false;
        }
        let (left, right) = (own.right().min(self.area.right()), own.x.max(self.area.x));
        parts(node.snapshot()).any(|it| {
            extent(it).is_some_and(|place| {
                share_a_line(place, self.area)
                    && place.x >= left - EDGE_SLACK
                    && place.right() <= right + EDGE_SLACK
            }) && !self.node.contains(it)
                && !node.contains(it)
                && has_own_words(it)
                && !(is_control && Control::around(it).is_some())
        })
    }

    /// Whether it is right above or below an anchor that has its line to itself, as a figure under its label is.
    fn is_stacked_with(&self, node: Node<'_>, own: Rect) -> bool {
        let group = crate::content::groups_around(self.node).next();
        let has_its_line = group.is_none_or(|group| {
            crate::content::parts_in(group).all(|it| {
                self.node.contains(it) || extent(it).is_none_or(|it| !share_a_line(it, self.area))
            })
        });
        let is_of_another_entry = self.row.is_an_entry() && !self.is_in_row(node);
        has_its_line
            && !is_of_another_entry
            && self.is_in_column(own)
            && gap(own, self.area) <= MAX_CAPTION_GAP * self.area.height.min(own.height)
    }

    /// The anchor's column is all the room that it has to itself, such as its cell.
    fn is_in_column(&self, own: Rect) -> bool {
        share_a_column(
            own,
            extent(outermost_wrapper(self.node))
                .unwrap_or(self.area)
                .union(self.area),
        )
    }

    pub fn has(&self, direction: Direction, node: Node<'_>) -> bool {
        let handle = Control::of(node).map_or(node, Control::handle);
        let Some(own) = extent(handle) else {
            return false;
        };
        if layer_of(node).map(|it| it.0) != layer_of(self.node).map(|it| it.0) {
            return false;
        }
        // In `<p><b>Total:</b> 5</p>`, the element with the number lies around the anchor.
        if node.contains(self.node) {
            let shares_its_text = has_own_words(node)
                && Control::around(node).is_none()
                && (part_count(node) > 1 || node == self.node);
            return shares_its_text
                && own.height <= MAX_CAPTION_GAP * self.area.height
                && matches!(direction, Direction::NextTo | Direction::RightOf);
        }
        let is_level = self.is_level(node, own);
        match direction {
            Direction::RightOf => is_level && self.is_on_the_right(node, own),
            Direction::LeftOf => is_level && !self.is_on_the_right(node, own),
            Direction::Above => {
                self.is_in_column(own)
                    && !share_a_line(own, self.area)
                    && own.centre().1 < self.area.y
            }
            Direction::Below => {
                self.is_in_column(own)
                    && !share_a_line(own, self.area)
                    && own.centre().1 > self.area.bottom()
            }
            Direction::NextTo if is_level => !self.has_words_before(node, own),
            Direction::NextTo => self.is_stacked_with(node, own),
        }
    }
}
