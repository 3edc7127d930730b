//! Choosing in a list that a web page draws itself: open it, find the option in it, tap that, and read it back.

use onelook_source::text::{caseless, fold};
use onelook_source::widgets::{choice, counterpart, has_kept, shown_values};

use super::effect::{other_value, unless_asked};
use crate::driver::{Awaited, Input, Key, Obstacle};
use crate::find::pick::{self, Purpose};
use crate::find::{Miss, Query, View};
use crate::scroll::Explorer;
use crate::wait::Wait;
use crate::{ErrorKind, Node, Result, Snapshot};

const MOST_OPTIONS_LISTED: usize = 12;

pub(super) fn no_such_option(list: Node<'_>, titles: impl Iterator<Item = String>) -> Miss {
    let offered: Vec<String> = titles
        .take(MOST_OPTIONS_LISTED)
        .map(|title| format!("{title:?}"))
        .collect();
    let details = (!offered.is_empty()).then(|| format!("options: {}", offered.join(", ")));
    Miss::Unmet(
        ErrorKind::NotFound,
        Some(list.id()),
        format!("{list} has no such option"),
        details.into_iter().collect(),
    )
}

/// Whether it is a field whose text only searches for an option, or may.
pub(super) fn is_searchable(field: Node<'_>) -> bool {
    let is_combobox = |it: Node<'_>| {
        it.attribute("role") == Some("combobox") || it.attribute("aria-haspopup") == Some("listbox")
    };
    field.is_editable() && (is_combobox(field) || field.ancestors().take(2).any(is_combobox))
}

fn is_chosen(option: Node<'_>) -> bool {
    // Beside `aria-checked`, `aria-selected` only says which is highlighted.
    let marked = option.attribute("aria-checked").map(|it| it == "true");
    option.checked().or(marked).unwrap_or(option.is_selected())
}

/// All that a control shows of its choice.
fn showing(control: Node<'_>) -> String {
    let own = control
        .value()
        .map(str::to_owned)
        .filter(|it| !it.is_empty());
    own.or_else(|| shown_values(control).into_iter().next())
        .or_else(|| control.words())
        .unwrap_or_default()
}

fn plain(text: &str) -> String {
    caseless(&fold(text))
}

/// What has been tried, each at most once.
#[derive(Default)]
struct Tried {
    tap: bool,
    arrow: bool,
    search: bool,
    shorter_search: bool,
}

pub(super) struct Choosing<'a> {
    query: &'a Query,
    label: &'a str,
    /// As it was when the step began.
    control: Node<'a>,
    wanted: &'a str,
    may_be_free: bool,
    tried: Tried,
    explorer: Explorer,
    /// The titles of the options that have shown.
    offered: Vec<String>,
}

impl<'a> Choosing<'a> {
    pub fn new(
        query: &'a Query,
        label: &'a str,
        control: Node<'a>,
        wanted: &'a str,
        may_be_free: bool,
    ) -> Self {
        let may_be_free =
            may_be_free && choice::search_field(control, None).is_some_and(Node::is_visible);
        let (tried, explorer, offered) = Default::default();
        Self {
            query,
            label,
            control,
            wanted,
            may_be_free,
            tried,
            explorer,
            offered,
        }
    }

    /// Its words may have been a placeholder, or the choice that it showed.
    fn control_on<'v>(&self, view: &'v View) -> Option<Node<'v>> {
        counterpart(self.control, &view.snapshot)
            .or_else(|| pick::one(self.query, view, Purpose::Select).ok())
    }

    /// The screen on which the list was still closed.
    fn closed(&self) -> Option<&Snapshot> {
        Some(self.control.snapshot()).filter(|_| self.tried.tap || self.tried.search)
    }

    /// Whether the control showed this choice before its list was opened. Text in an open one may only be a search.
    fn showed(&self, title: &str) -> bool {
        let held = self.control.value().map(str::to_owned);
        let mut shown = choice::shown_choices(self.control).into_iter().chain(held);
        self.tried.tap && shown.any(|it| plain(&it) == plain(title))
    }

    pub async fn run(mut self, wait: &mut Wait<'_>) -> Result<()> {
        wait.hurry();
        loop {
            let view = wait.look().await?;
            let Some(control) = wait.accept(self.control_on(&view).ok_or(Miss::NotFound)) else {
                continue;
            };
            let popup = choice::popup(control, self.closed());
            let options = popup.map(choice::options).unwrap_or_default();
            for title in options.iter().copied().map(choice::title) {
                if !self.offered.contains(&title) {
                    self.offered.push(title);
                }
            }
            let in_the_open = || {
                choice::newly_shown(
                    control,
                    self.closed()
                        .filter(|_| popup.is_none() && !self.may_be_free)?,
                    self.wanted,
                )
            };
            let option = choice::named(&options, self.wanted).or_else(in_the_open);
            // Options that a search is replacing may be gone before the tap.
            if (option.is_none() || self.tried.search)
                && (popup.is_some() || self.closed().is_some())
                && wait.is_busy(Awaited::Results).await?
            {
                continue;
            }
            match option {
                Some(option) if self.take(control, popup, option, wait).await? => {
                    return unless_asked(self.confirm(&choice::title(option), wait).await);
                }
                Some(_) => {}
                // A list may leave out what has been chosen from it.
                None if popup.is_some()
                    && self.control.value().is_none_or(str::is_empty)
                    && self.control.is_editable()
                    && self.showed(self.wanted) =>
                {
                    return self.close(wait).await;
                }
                None if self.may_be_free && self.tried.search => {
                    return self.leave_as_text(control, wait).await;
                }
                None => self.seek(control, popup, &view, wait).await?,
            }
        }
    }

    /// Says whether the option is now chosen, as far as input goes.
    async fn take(
        &self,
        control: Node<'_>,
        popup: Option<Node<'_>>,
        option: Node<'_>,
        wait: &mut Wait<'_>,
    ) -> Result<bool> {
        if !option.is_enabled() {
            wait.miss(Miss::Blocked(option.id(), Obstacle::Disabled));
            return Ok(false);
        }
        // In a list of many choices, a second tap takes the choice back.
        let takes_many =
            popup.is_some_and(|it| it.attribute("aria-multiselectable") == Some("true"));
        let is_marked = is_chosen(option) || control.attribute("readonly").is_some();
        if (is_chosen(option) && (takes_many || option.checked().is_some()))
            || (is_marked && self.showed(&choice::title(option)))
        {
            return Ok(true);
        }
        wait.send(Input::Tap(pick::handle_of(option)), Some(option))
            .await
    }

    /// Does the next thing that may bring the option up.
    async fn seek(
        &mut self,
        control: Node<'_>,
        popup: Option<Node<'_>>,
        view: &View,
        wait: &mut Wait<'_>,
    ) -> Result<()> {
        let field = choice::search_field(control, popup).filter(|_| !self.tried.search);
        let is_open = popup.is_some() || choice::is_expanded(control);
        wait.miss(match is_open || !self.offered.is_empty() {
            true => no_such_option(control, self.offered.iter().cloned()),
            false => Miss::Unmet(
                ErrorKind::NotFound,
                Some(control.id()),
                format!("{control} shows no list with that option"),
                Vec::new(),
            ),
        });
        if !is_open && !self.tried.tap && !self.may_be_free {
            let is_tiny = control.bounds().is_some_and(|it| it.width < 3.0);
            let handle = if control.is_visible() && !is_tiny {
                control
            } else {
                choice::frame(control)
            };
            self.tried.tap = wait.send(Input::Tap(handle), Some(handle)).await?;
        } else if let Some(field) = field {
            let is_out_of_reach = field.is_focused()
                && !field.is_visible()
                && field.value().is_none_or(str::is_empty);
            let keys = if is_out_of_reach {
                Input::Keys(self.wanted)
            } else {
                Input::Type(field, self.wanted)
            };
            self.tried.search = wait.send(keys, Some(field)).await?;
        } else if self.tried.search
            && !self.tried.shorter_search
            && popup.is_none()
            && control.is_focused()
        {
            // Some lists leave out the option that has been typed in full.
            self.tried.shorter_search = wait
                .send(Input::Press(&"Backspace".parse::<Key>()?), None)
                .await?;
        } else if let Some(popup) = popup {
            self.explorer.scroll_on(Some(popup), view, wait).await?;
        } else if !is_open
            && !self.tried.arrow
            && control.is_focused()
            && !wait.is_busy(Awaited::Everything).await?
        {
            self.tried.arrow = wait
                .send(Input::Press(&"ArrowDown".parse::<Key>()?), None)
                .await?;
        }
        Ok(())
    }

    /// A field that takes only its options throws the text away when it loses the focus.
    async fn leave_as_text(&self, control: Node<'_>, wait: &mut Wait<'_>) -> Result<()> {
        let field = choice::search_field(control, None).unwrap_or(control);
        wait.send(Input::Leave(field), Some(field)).await?;
        let kept = wait.confirm(|view| match counterpart(field, &view.snapshot) {
            Some(now) if !has_kept(now, "", self.wanted, &showing(now)) => {
                Err(no_such_option(now, self.offered.iter().cloned()))
            }
            _ => Ok(()),
        });
        unless_asked(kept.await)
    }

    /// A control may show its choice in other words than the option's, or elsewhere. It may not keep its old one.
    fn has_taken(&self, title: &str, view: &View) -> Result<(), Miss> {
        let Some(now) = self.control_on(view) else {
            return Ok(());
        };
        let (old, new) = (showing(self.control), showing(now));
        let options = choice::popup(now, self.closed())
            .map(choice::options)
            .unwrap_or_default();
        let is_marked = choice::named(&options, title).is_some_and(is_chosen);
        let was_a_choice = self.offered.iter().any(|it| plain(it) == plain(&old));
        let has_acted = || {
            !was_a_choice
                && view.snapshot.root().words() != self.control.snapshot().root().words()
                && options.is_empty()
                && !choice::is_expanded(now)
        };
        let is_shown = [title, self.wanted]
            .iter()
            .any(|it| plain(&new).contains(&plain(it)));
        let has_no_marks = choice::is_always_open(now)
            && !options
                .iter()
                .any(|it| it.checked().is_some() || it.attribute("aria-selected").is_some());
        let is_only_a_search =
            self.tried.search && !options.is_empty() && now.value() == Some(self.wanted);
        let has_changed = is_shown || (new != old && !new.is_empty());
        if is_marked || has_no_marks || (has_changed && !is_only_a_search) || has_acted() {
            Ok(())
        } else {
            Err(other_value(now, title, Some(&new)))
        }
    }

    async fn confirm(&self, title: &str, wait: &mut Wait<'_>) -> Result<()> {
        wait.aim_at(format!("{} to show {title:?}", self.label));
        wait.confirm(|view| self.has_taken(title, view)).await?;
        self.close(wait).await
    }

    /// A list of many choices stays open, and would cover what the next step needs.
    async fn close(&self, wait: &mut Wait<'_>) -> Result<()> {
        wait.hurry();
        loop {
            let view = wait.look().await?;
            let is_open = |it: &Node<'_>| {
                let may_be = choice::is_expanded(*it) || it.attribute("aria-expanded").is_none();
                may_be
                    && !choice::is_always_open(*it)
                    && choice::popup(*it, self.closed()).is_some()
            };
            if self.control_on(&view).filter(is_open).is_none() {
                return Ok(());
            }
            // If it is closing by itself, Escape would close the dialog around it.
            if !wait.is_busy(Awaited::Everything).await? {
                return wait
                    .send(Input::Press(&"Escape".parse::<Key>()?), None)
                    .await
                    .map(drop);
            }
        }
    }
}
