//! Telling a list that moves from one that is at its end.

use crate::{Node, Rect};

/// A screen can lag behind a gesture, so one scroll that changes nothing is not yet the end.
const STILL_AT_END: usize = 2;

#[derive(Default)]
pub(super) struct Progress {
    content: Option<Vec<(Option<Rect>, Option<String>)>>,
    unchanged: usize,
}

impl Progress {
    /// Looks at the list before a swipe, and says whether the last swipes have left it as it was.
    pub fn is_stuck(&mut self, list: Node<'_>) -> bool {
        self.unchanged = if self.has_moved(list) {
            0
        } else {
            self.unchanged + 1
        };
        self.unchanged >= STILL_AT_END
    }

    /// Whether it has changed since the last look.
    pub fn has_moved(&mut self, list: Node<'_>) -> bool {
        let leaves = list
            .descendants()
            .filter(|node| node.is_visible() && node.children().next().is_none());
        let content: Vec<_> = leaves.map(|node| (node.bounds(), node.name())).collect();
        // A clock or a spinner in one row is no movement.
        let has_moved = self.content.as_ref().is_none_or(|before| {
            let new = content
                .iter()
                .filter(|entry| !before.contains(entry))
                .count();
            4 * new > content.len()
        });
        self.content = Some(content);
        has_moved
    }

    /// For a swipe in another direction, from where the list stands.
    pub fn turn(&mut self) {
        self.unchanged = 0;
    }
}
