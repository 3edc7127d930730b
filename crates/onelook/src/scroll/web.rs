//! Scrolls a web page's virtual and infinite lists, which create their rows only as those come into view.

use onelook_driver::{Awaited, Command};
use onelook_source::internal::NodeExt;

use crate::find::View;
use crate::wait::Wait;
use crate::{Node, Result};

/// How many moves may each restart the deadline. Without a limit, an endless feed would be scrolled for ever.
const MAX_EXTENSIONS: usize = 300;

#[derive(Default)]
pub(crate) struct WebScroller {
    moves: usize,
    has_begun: bool,
    /// The page's text before the last move.
    text: Option<String>,
}

impl WebScroller {
    /// Scrolls the lists in `popup`, or else all lists, unless they are still loading rows after the last move.
    pub async fn scroll_further(
        &mut self,
        popup: Option<Node<'_>>,
        view: &View,
        wait: &mut Wait<'_>,
    ) -> Result<()> {
        let text = view.snapshot.root().rendered_text();
        // Once new rows have been drawn, only requests are waited for. Until then, a timer may be about to draw them.
        let awaited = if self.has_begun && text != self.text {
            Awaited::Replies
        } else {
            Awaited::Results
        };
        if wait.should_wait_for(awaited).await? {
            return Ok(());
        }
        let has_moved = wait
            .command(Command::Explore(popup, !self.has_begun))
            .await?
            == true;
        (self.has_begun, self.text) = (true, text);
        self.moves += usize::from(has_moved);
        if has_moved && self.moves <= MAX_EXTENSIONS {
            wait.extend_deadline();
            wait.look_now();
        }
        Ok(())
    }
}
