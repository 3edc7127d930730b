//! Scrolling a web page's lists for rows that they make only as those come into view.

use crate::driver::{Awaited, Command};
use crate::find::View;
use crate::wait::Wait;
use crate::{Node, Result};

/// Each move starts the deadline anew, but a feed has no end.
const MOST_FREE_MOVES: usize = 300;

#[derive(Default)]
pub(crate) struct Explorer {
    moves: usize,
    has_begun: bool,
    /// What the page said before the last move.
    words: Option<String>,
}

impl Explorer {
    /// Moves the lists in a popup, or else all, unless they have yet to draw what the last move brought up.
    pub async fn scroll_on(
        &mut self,
        popup: Option<Node<'_>>,
        view: &View,
        wait: &mut Wait<'_>,
    ) -> Result<()> {
        let words = view.snapshot.root().words();
        let awaited = if self.has_begun && words != self.words {
            Awaited::Replies
        } else {
            Awaited::Results
        };
        if wait.is_busy(awaited).await? {
            return Ok(());
        }
        let has_moved = wait
            .command(Command::Explore(popup, !self.has_begun))
            .await?
            == true;
        (self.has_begun, self.words) = (true, words);
        self.moves += usize::from(has_moved);
        if has_moved && self.moves <= MOST_FREE_MOVES {
            wait.extend();
            wait.hurry();
        }
        Ok(())
    }
}
