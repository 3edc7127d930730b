//! Detects that a native list has reached its end, by comparing its content between swipes.

use crate::{Node, Rect};

/// How many swipes in a row must change nothing. One is not enough, since the screen can lag behind a gesture.
const UNCHANGED_AT_END: usize = 2;

#[derive(Default)]
pub(super) struct ScrollProgress {
    /// The bounds and names of the list's visible leaves at the last look.
    content: Option<Vec<(Option<Rect>, Option<String>)>>,
    unchanged: usize,
}

impl ScrollProgress {
    /// Looks at the list before a swipe, and says whether the last swipes have left it as it was.
    pub fn is_stuck(&mut self, list: Node<'_>) -> bool {
        self.unchanged = if self.has_moved(list) {
            0
        } else {
            self.unchanged + 1
        };
        self.unchanged >= UNCHANGED_AT_END
    }

    /// Whether it has changed since the last look.
    pub fn has_moved(&mut self, list: Node<'_>) -> bool {
        let leaves = list
            .descendants()
            .filter(|node| node.is_visible() && node.children().next().is_none());
        let content: Vec<_> = leaves.map(|node| (node.bounds(), node.name())).collect();
        // More than a quarter of the leaves must be new, so that a ticking clock in one row is no movement.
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

    /// Starts counting afresh, for swipes in the other direction.
    pub fn reverse(&mut self) {
        self.unchanged = 0;
    }
}
