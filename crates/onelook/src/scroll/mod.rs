//! Scrolls to an element that is out of view. On a device such an element is hidden, or not in the tree at all.

mod keyboard;
mod progress;
mod search;
mod web;

use onelook_driver::Command;
use onelook_source::internal::controls::{scroll_ancestors, swipeable_lists};

use crate::error::Detail;
use crate::find::{Query, RetryReason, View};
use crate::wait::Wait;
use crate::{Direction, ErrorKind, Node, Platform, Result};
pub(crate) use keyboard::form_before_keyboard;
use progress::ScrollProgress;
use search::ListSearch;
pub(crate) use web::WebScroller;

/// How many swipes may each restart the deadline. Without a limit, an endless feed would be scrolled for ever.
const MAX_EXTENSIONS: usize = 100;

/// The scrolling of one step. By default it scrolls only towards an element that is already in the tree.
#[derive(Default)]
pub(crate) struct Scroller {
    /// Set if the step also searches the lists for an element that is not in the tree.
    search: Option<ListSearch>,
    reach_progress: ScrollProgress,
    swipes: usize,
    web_scroller: WebScroller,
}

impl Scroller {
    /// A scroller that also searches the lists, as `scroll_to` does.
    pub fn searching() -> Self {
        Self {
            search: Some(ListSearch::default()),
            ..Self::default()
        }
    }

    /// Records why the attempt failed, and scrolls once if that may help the next one.
    pub async fn retry_with_scroll(
        &mut self,
        reason: RetryReason,
        query: &Query,
        view: &View,
        wait: &mut Wait<'_>,
    ) -> Result<()> {
        if let (RetryReason::NotFound, None, Some(before)) = (
            &reason,
            &self.search,
            wait.scenario().form_before_keyboard(),
        ) && let Some(field) = keyboard::field_above(query, view, &before)
        {
            return self.lift_form(field, wait).await;
        }
        let hidden = if let RetryReason::Hidden { node: id } = reason {
            view.snapshot.node(id)
        } else {
            None
        };
        let has_scrolled = match hidden {
            Some(node) => self.scroll_into_reach(node, view, wait).await?,
            None => false,
        };
        // A hidden match inside a visible list has been located, so no search is needed. One outside any may be left
        // over from an earlier screen, and the search goes on.
        let is_in_visible_list =
            hidden.is_some_and(|node| scroll_ancestors(node).any(Node::is_visible));
        let is_missing = reason.is_missing();
        let needs_search = is_missing && !has_scrolled && !is_in_visible_list;
        if is_missing && self.search.is_some() && view.platform() == Platform::Web {
            wait.retry_because(reason);
            return self.web_scroller.scroll_further(None, view, wait).await;
        }
        let can_scroll = view.platform() != Platform::Web && view.server_matches.is_none();
        let Some(search) = self.search.as_mut().filter(|_| needs_search && can_scroll) else {
            wait.retry_because(reason);
            return Ok(());
        };
        let lists = swipeable_lists(&view.snapshot);
        match search.next(&lists) {
            Some((list, direction)) => {
                wait.retry_because(reason);
                self.swipe(Command::ScrollPage(direction, list), wait)
                    .await?;
            }
            None => wait.retry_because(
                if !matches!(reason, RetryReason::NotFound) || lists.is_empty() {
                    reason
                } else {
                    RetryReason::NotInList
                },
            ),
        }
        Ok(())
    }

    /// Scrolls the form that a field is in, to bring up what lies under the keyboard.
    async fn lift_form(&mut self, field: Node<'_>, wait: &mut Wait<'_>) -> Result<()> {
        let cause = "it has gone since the typing began, and stood where the keyboard is";
        let fix = "if the keyboard covers it, hide the keyboard first";
        wait.retry_because(RetryReason::detailed(
            ErrorKind::NotFound,
            None,
            cause,
            vec![Detail::Fix(fix.into())],
        ));
        if let Some(form) = scroll_ancestors(field)
            .next()
            .filter(|form| !self.reach_progress.is_stuck(*form))
        {
            self.swipe(Command::ScrollPage(Direction::Up, form), wait)
                .await?;
        }
        Ok(())
    }

    /// Scrolls a native node into view or out from under what covers it, and says whether it swiped.
    pub async fn scroll_into_reach(
        &mut self,
        node: Node<'_>,
        view: &View,
        wait: &mut Wait<'_>,
    ) -> Result<bool> {
        match scroll_ancestors(node).find(|list| list.is_visible()) {
            Some(list)
                if view.platform() != Platform::Web && !self.reach_progress.is_stuck(list) =>
            {
                self.swipe(Command::ScrollClear(node), wait).await
            }
            _ => Ok(false),
        }
    }

    async fn swipe(&mut self, command: Command<'_>, wait: &mut Wait<'_>) -> Result<bool> {
        let has_swiped = wait.command(command).await? != false;
        self.swipes += usize::from(has_swiped);
        if has_swiped && self.swipes <= MAX_EXTENSIONS {
            wait.extend_deadline();
        }
        Ok(has_swiped)
    }
}
