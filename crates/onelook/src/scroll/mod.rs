//! Scrolling to an element that is out of view, and so invisible or not in the tree at all.

mod explorer;
mod keyboard;
mod progress;
mod search;

use onelook_source::widgets::{lists_around, movable_lists};

use crate::driver::Command;
use crate::find::{Miss, Query, View};
use crate::wait::Wait;
use crate::{Direction, ErrorKind, Node, Platform, Result};
pub(crate) use explorer::Explorer;
pub(crate) use keyboard::first_of_form;
use progress::Progress;
use search::Search;

/// Each swipe starts the deadline anew, but a feed has no end.
const MOST_FREE_SWIPES: usize = 100;

#[derive(Default)]
pub(crate) struct Scroller {
    /// For an element that is not in the tree, if the step is one that looks for it.
    search: Option<Search>,
    clearing: Progress,
    swipes: usize,
    explorer: Explorer,
}

impl Scroller {
    pub fn searching() -> Self {
        Self {
            search: Some(Search::default()),
            ..Self::default()
        }
    }

    /// Notes the miss, and scrolls once where that may help.
    pub async fn after(
        &mut self,
        miss: Miss,
        query: &Query,
        view: &View,
        wait: &mut Wait<'_>,
    ) -> Result<()> {
        if let (Miss::NotFound, None, Some(before)) =
            (&miss, &self.search, wait.link().before_typing.clone())
            && let Some(field) = keyboard::field_above(query, view, &before)
        {
            return self.lift_form(field, wait).await;
        }
        let hidden = if let Miss::Hidden(id) = miss {
            view.snapshot.node(id)
        } else {
            None
        };
        let has_cleared = match hidden {
            Some(node) => self.clear(node, view, wait).await?,
            None => false,
        };
        // One that hides in a list is where it is. Its twin on an earlier screen says nothing of this one.
        let is_placed = hidden.is_some_and(|node| lists_around(node).any(Node::is_visible));
        let is_sought =
            matches!(miss, Miss::NotFound | Miss::Hidden(_)) && !has_cleared && !is_placed;
        let is_missing = matches!(miss, Miss::NotFound | Miss::Hidden(_));
        if is_missing && self.search.is_some() && view.platforms[0] == Platform::Web {
            wait.miss(miss);
            return self.explorer.scroll_on(None, view, wait).await;
        }
        let can_scroll = view.platforms[0] != Platform::Web && view.found.is_none();
        let Some(search) = self.search.as_mut().filter(|_| is_sought && can_scroll) else {
            wait.miss(miss);
            return Ok(());
        };
        let lists = movable_lists(&view.snapshot);
        match search.next(&lists) {
            Some((list, direction)) => {
                wait.miss(miss);
                self.swipe(Command::ScrollPage(direction, list), wait)
                    .await?;
            }
            None => wait.miss(if hidden.is_some() || lists.is_empty() {
                miss
            } else {
                Miss::NotInList
            }),
        }
        Ok(())
    }

    /// Moves the form that a field is in, to bring up what lies under the keyboard.
    async fn lift_form(&mut self, field: Node<'_>, wait: &mut Wait<'_>) -> Result<()> {
        let cause = "it has gone since the typing began, and stood where the keyboard is";
        let fix = "fix: if the keyboard covers it, hide the keyboard first";
        wait.miss(Miss::Unmet(
            ErrorKind::NotFound,
            None,
            cause.into(),
            vec![fix.into()],
        ));
        if let Some(form) = lists_around(field)
            .next()
            .filter(|form| !self.clearing.is_stuck(*form))
        {
            self.swipe(Command::ScrollPage(Direction::Up, form), wait)
                .await?;
        }
        Ok(())
    }

    /// Scrolls a node out from under what covers it or into view, and says whether that was worth a swipe.
    pub async fn clear(
        &mut self,
        node: Node<'_>,
        view: &View,
        wait: &mut Wait<'_>,
    ) -> Result<bool> {
        match lists_around(node).find(|list| list.is_visible()) {
            Some(list) if view.platforms[0] != Platform::Web && !self.clearing.is_stuck(list) => {
                self.swipe(Command::ScrollClear(node), wait).await
            }
            _ => Ok(false),
        }
    }

    async fn swipe(&mut self, command: Command<'_>, wait: &mut Wait<'_>) -> Result<bool> {
        let has_swiped = wait.command(command).await? != false;
        self.swipes += usize::from(has_swiped);
        if has_swiped && self.swipes <= MOST_FREE_SWIPES {
            wait.extend();
        }
        Ok(has_swiped)
    }
}
