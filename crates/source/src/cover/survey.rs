//! A native tree with its paint order and its content worked out.

use std::ops::Range;

use super::content::{self, Content};
use super::order;
use super::sheet::{Effect, Sheet};
use crate::{Node, Rect, Snapshot};

pub(super) struct Survey<'a> {
    pub snapshot: &'a Snapshot,
    pub screen: Rect,
    pub content: Vec<Content>,
    pub turns: Vec<Range<u32>>,
}

impl<'a> Survey<'a> {
    pub fn new(snapshot: &'a Snapshot, screen: Rect) -> Self {
        let content = content::survey(snapshot);
        Self {
            snapshot,
            screen,
            turns: order::turns(snapshot, &content),
            content,
        }
    }

    pub fn of(&self, node: Node<'_>) -> Content {
        self.content[node.index as usize]
    }

    pub fn turns(&self, node: Node<'_>) -> Range<u32> {
        self.turns[node.index as usize].clone()
    }

    /// Whether it takes half the screen or more, as the content between two bars does.
    pub fn is_screen_sized(&self, node: Node<'_>) -> bool {
        node.bounds()
            .is_some_and(|bounds| bounds.area() >= self.screen.area() / 2.0)
    }

    /// The node as a sheet over all that is painted before it.
    pub fn sheet(&self, node: Node<'_>, area: Rect, effect: Effect) -> Sheet {
        Sheet {
            node: node.index,
            area,
            effect,
            is_certain: false,
            over: 0..self.turns(node).start,
        }
    }
}
