//! Selects from a dropdown that a web page draws itself: opens it, finds the option, taps it and reads it back.

use onelook_driver::{Awaited, Input, Key, Obstacle};
use onelook_source::internal::NodeExt;
use onelook_source::internal::content::is_tiny;
use onelook_source::internal::controls::{
    accepted_text, dropdown, find_same_element, shown_values,
};
use onelook_source::internal::text::{caseless, fold};

use super::read_back::{allow_alert, wrong_value};
use crate::error::Detail;
use crate::find::pick::{self, PickPurpose};
use crate::find::{Query, RetryReason, View};
use crate::scroll::WebScroller;
use crate::wait::Wait;
use crate::{ErrorKind, Node, Result, Snapshot};

/// How many of a list's options a failure names.
const MAX_OPTIONS_LISTED: usize = 12;

pub(super) fn no_such_option(list: Node<'_>, titles: impl Iterator<Item = String>) -> RetryReason {
    let offered: Vec<String> = titles
        .take(MAX_OPTIONS_LISTED)
        .map(|title| format!("{title:?}"))
        .collect();
    let details = (!offered.is_empty()).then(|| Detail::labelled("options", offered.join(", ")));
    RetryReason::detailed(
        ErrorKind::NotFound,
        Some(list.id()),
        format!("{list} has no such option"),
        details.into_iter().collect(),
    )
}

/// Whether it is the text field of a combobox, so that typing into it may only search for an option.
pub(super) fn is_searchable(field: Node<'_>) -> bool {
    let is_combobox = |it: Node<'_>| {
        it.attribute("role") == Some("combobox") || it.attribute("aria-haspopup") == Some("listbox")
    };
    field.is_editable() && (is_combobox(field) || field.ancestors().any(is_combobox))
}

/// Typing gives a field the focus without a click, and some lists open only on one.
fn says_it_is_closed(control: Node<'_>) -> bool {
    control.attribute("aria-expanded") == Some("false")
}

fn is_chosen(option: Node<'_>) -> bool {
    // Where an option has `aria-checked`, its `aria-selected` may only mean that it is highlighted.
    let marked = option.attribute("aria-checked").map(|it| it == "true");
    option.checked().or(marked).unwrap_or(option.is_selected())
}

/// What a control shows as its choice: its value, or else the value that its widget draws, or else its text.
fn displayed_choice(control: Node<'_>) -> String {
    let own = control
        .value()
        .map(str::to_owned)
        .filter(|it| !it.is_empty());
    own.or_else(|| shown_values(control).into_iter().next())
        .or_else(|| control.rendered_text())
        .unwrap_or_default()
}

fn normalised(text: &str) -> String {
    caseless(&fold(text))
}

/// The ways of bringing up the options that have been tried. Each is tried at most once.
#[derive(Default)]
struct Attempts {
    tap: bool,
    arrow: bool,
    search: bool,
    shorter_search: bool,
}

/// The state of one step that selects from one dropdown.
pub(super) struct DropdownSelection<'a> {
    query: &'a Query,
    label: &'a str,
    /// The control, as it was when the step began.
    control: Node<'a>,
    wanted: &'a str,
    /// Whether text that is none of the options may stay in the field, as in a search box with suggestions.
    allows_free_text: bool,
    tried: Attempts,
    web_scroller: WebScroller,
    /// The texts of all the options that have been seen so far.
    offered: Vec<String>,
}

impl<'a> DropdownSelection<'a> {
    pub fn new(
        query: &'a Query,
        label: &'a str,
        control: Node<'a>,
        wanted: &'a str,
        allows_free_text: bool,
    ) -> Self {
        let allows_free_text =
            allows_free_text && dropdown::search_field(control, None).is_some_and(Node::is_visible);
        let (tried, web_scroller, offered) = Default::default();
        Self {
            query,
            label,
            control,
            wanted,
            allows_free_text,
            tried,
            web_scroller,
            offered,
        }
    }

    /// The control on a later screen. The query is only the fallback, since it may have matched a placeholder or an
    /// old choice that has now gone.
    fn control_on<'v>(&self, view: &'v View) -> Option<Node<'v>> {
        find_same_element(self.control, &view.snapshot)
            .or_else(|| pick::one(self.query, view, PickPurpose::Select).ok())
    }

    /// The screen from before this step tried to open the list. What is new since then may be the list.
    fn closed_screen(&self) -> Option<&Snapshot> {
        Some(self.control.snapshot()).filter(|_| self.tried.tap || self.tried.search)
    }

    /// Whether the control showed this choice before its list was opened.
    ///
    /// It counts only if this step opened the list. In a list that was open already, the text may be only a search.
    fn already_showed(&self, title: &str) -> bool {
        let held = self.control.value().map(str::to_owned);
        let mut shown = dropdown::shown_choices(self.control)
            .into_iter()
            .chain(held);
        self.tried.tap && shown.any(|it| normalised(&it) == normalised(title))
    }

    pub async fn run(mut self, wait: &mut Wait<'_>) -> Result<()> {
        wait.look_now();
        loop {
            let view = wait.look().await?;
            let Some(control) =
                wait.ok_or_retry(self.control_on(&view).ok_or(RetryReason::NotFound))
            else {
                continue;
            };
            let popup = dropdown::popup(control, self.closed_screen());
            let options = popup.map(dropdown::options).unwrap_or_default();
            for title in options.iter().copied().map(dropdown::option_text) {
                if !self.offered.contains(&title) {
                    self.offered.push(title);
                }
            }
            let newly_shown = || {
                dropdown::newly_shown(
                    control,
                    self.closed_screen()
                        .filter(|_| popup.is_none() && !self.allows_free_text)?,
                    self.wanted,
                )
            };
            let option = dropdown::find_option(&options, self.wanted).or_else(newly_shown);
            // Options that a search is replacing may be gone before the tap.
            if (option.is_none() || self.tried.search)
                && (popup.is_some() || self.closed_screen().is_some())
                && wait.should_wait_for(Awaited::Results).await?
            {
                continue;
            }
            match option {
                Some(option) if self.tap_option(control, popup, option, wait).await? => {
                    return allow_alert(self.confirm(&dropdown::option_text(option), wait).await);
                }
                Some(_) => {}
                // The option is missing but the control already shows it: some lists leave out what has been chosen.
                None if popup.is_some()
                    && self.control.value().is_none_or(str::is_empty)
                    && self.control.is_editable()
                    && self.already_showed(self.wanted) =>
                {
                    return self.close(wait).await;
                }
                None if self.allows_free_text
                    && self.tried.search
                    && (popup.is_some() || self.tried.tap || !says_it_is_closed(control)) =>
                {
                    return self.leave_as_text(control, wait).await;
                }
                None => self.reveal_option(control, popup, &view, wait).await?,
            }
        }
    }

    /// Taps the option unless it is chosen already. Gives `false` if it is disabled or the tap was blocked.
    async fn tap_option(
        &self,
        control: Node<'_>,
        popup: Option<Node<'_>>,
        option: Node<'_>,
        wait: &mut Wait<'_>,
    ) -> Result<bool> {
        if !option.is_enabled() {
            wait.retry_because(RetryReason::Blocked {
                node: option.id(),
                obstacle: Obstacle::Disabled,
            });
            return Ok(false);
        }
        // In a multi-select, tapping a chosen option would deselect it.
        let is_multi_select =
            popup.is_some_and(|it| it.attribute("aria-multiselectable") == Some("true"));
        let is_marked = is_chosen(option) || control.attribute("readonly").is_some();
        if (is_chosen(option) && (is_multi_select || option.checked().is_some()))
            || (is_marked && self.already_showed(&dropdown::option_text(option)))
        {
            return Ok(true);
        }
        wait.send(Input::Tap(pick::tap_target(option)), Some(option))
            .await
    }

    /// Tries the next way to bring the option up: tapping the control, typing into its search field, deleting the last
    /// character, scrolling the list, or pressing the down arrow.
    async fn reveal_option(
        &mut self,
        control: Node<'_>,
        popup: Option<Node<'_>>,
        view: &View,
        wait: &mut Wait<'_>,
    ) -> Result<()> {
        let field = dropdown::search_field(control, popup).filter(|_| !self.tried.search);
        let is_open = popup.is_some() || dropdown::is_expanded(control);
        wait.retry_because(match is_open || !self.offered.is_empty() {
            true => no_such_option(control, self.offered.iter().cloned()),
            false => RetryReason::detailed(
                ErrorKind::NotFound,
                Some(control.id()),
                format!("{control} shows no list with that option"),
                Vec::new(),
            ),
        });
        if !is_open && !self.tried.tap && (!self.allows_free_text || self.tried.search) {
            // A tiny search field cannot be hit, so the box that is drawn around it is tapped.
            let handle = if control.is_visible() && !is_tiny(control) {
                control
            } else {
                dropdown::outer_box(control)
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
            self.web_scroller
                .scroll_further(Some(popup), view, wait)
                .await?;
        } else if !is_open
            && !self.tried.arrow
            && control.is_focused()
            && !wait.should_wait_for(Awaited::Everything).await?
        {
            self.tried.arrow = wait
                .send(Input::Press(&"ArrowDown".parse::<Key>()?), None)
                .await?;
        }
        Ok(())
    }

    /// Leaves the typed text in the field, and moves the focus away. A field that takes only its options then drops
    /// the text, which fails the step.
    async fn leave_as_text(&self, control: Node<'_>, wait: &mut Wait<'_>) -> Result<()> {
        let field = dropdown::search_field(control, None).unwrap_or(control);
        wait.send(Input::Leave(field), Some(field)).await?;
        let kept = wait.confirm(|view| match find_same_element(field, &view.snapshot) {
            Some(now) if !accepted_text(now, "", self.wanted, &displayed_choice(now)) => {
                Err(no_such_option(now, self.offered.iter().cloned()))
            }
            _ => Ok(()),
        });
        allow_alert(kept.await)
    }

    /// Reads the choice back. A control may show it in other words than the option's, so any of these passes:
    ///
    /// - the control has gone, or the option is marked as chosen;
    /// - the list is always open, and marks no choice at all;
    /// - the control shows the option's text or any new text, unless that is only the search that was typed;
    /// - the control showed a prompt such as "Actions", and now its list is closed and the page's text has changed.
    fn check_selected(&self, title: &str, view: &View) -> Result<(), RetryReason> {
        let Some(now) = self.control_on(view) else {
            return Ok(());
        };
        let (old, new) = (displayed_choice(self.control), displayed_choice(now));
        let options = dropdown::popup(now, self.closed_screen())
            .map(dropdown::options)
            .unwrap_or_default();
        let is_marked = dropdown::find_option(&options, title).is_some_and(is_chosen);
        let was_a_choice = self
            .offered
            .iter()
            .any(|it| normalised(it) == normalised(&old));
        let has_acted = || {
            !was_a_choice
                && view.snapshot.root().rendered_text()
                    != self.control.snapshot().root().rendered_text()
                && options.is_empty()
                && !dropdown::is_expanded(now)
        };
        let is_shown = [title, self.wanted]
            .iter()
            .any(|it| normalised(&new).contains(&normalised(it)));
        let has_no_marks = dropdown::is_always_open(now)
            && !options
                .iter()
                .any(|it| it.checked().is_some() || it.attribute("aria-selected").is_some());
        let is_only_a_search =
            self.tried.search && !options.is_empty() && now.value() == Some(self.wanted);
        let has_changed = is_shown || (new != old && !new.is_empty());
        if is_marked || has_no_marks || (has_changed && !is_only_a_search) || has_acted() {
            Ok(())
        } else {
            Err(wrong_value(now, title, Some(&new)))
        }
    }

    async fn confirm(&self, title: &str, wait: &mut Wait<'_>) -> Result<()> {
        wait.set_goal(format!("{} to show {title:?}", self.label));
        wait.confirm(|view| self.check_selected(title, view))
            .await?;
        self.close(wait).await
    }

    /// Presses Escape if the list is still open, as a multi-select's is, since it would cover what the next step needs.
    async fn close(&self, wait: &mut Wait<'_>) -> Result<()> {
        wait.look_now();
        loop {
            let view = wait.look().await?;
            let is_open = |it: &Node<'_>| {
                let may_be = dropdown::is_expanded(*it) || it.attribute("aria-expanded").is_none();
                may_be
                    && !dropdown::is_always_open(*it)
                    && dropdown::popup(*it, self.closed_screen()).is_some()
            };
            if self.control_on(&view).filter(is_open).is_none() {
                return Ok(());
            }
            // The page must settle first. If the list is closing by itself, Escape would close the dialog around it.
            if !wait.should_wait_for(Awaited::Everything).await? {
                return wait
                    .send(Input::Press(&"Escape".parse::<Key>()?), None)
                    .await
                    .map(drop);
            }
        }
    }
}
