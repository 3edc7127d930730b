//! Chooses the one element that an action or a question is about.

use onelook_source::widgets::{
    choice, field_captioned_by, field_named_by, in_front, is_hidden_editor, lists_around,
    radios_named_by, stand_in, switch_for,
};

use super::relation::tables;
use super::{Miss, Query, View, in_order, visible};
use crate::{Node, Platform};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Tap,
    Type,
    Check,
    Select,
    /// Any of the three above, or moving a slider or a stepper.
    Fill,
    /// The same, with nothing else accepted.
    Set,
    /// Tapping an entry of a list that is open.
    Option,
    Upload,
    /// Pointing at it or scrolling to it.
    Point,
    /// Reading its rows.
    Table,
    /// Reading what a field or control holds.
    Value,
    /// Reading what a person sees.
    Text,
    /// Reading anything else, which a hidden element has too.
    Property,
}

impl Purpose {
    fn suits(self, node: Node<'_>) -> bool {
        match self {
            Self::Type => {
                node.is_editable()
                    || is_hidden_editor(node)
                    || is_adjustable(node) && (!is_native(node) || node.role() == Some("slider"))
                    || (is_native(node) && node.has_type("PickerWheel"))
            }
            Self::Check => node.checked().is_some(),
            Self::Select => is_list(node),
            Self::Fill | Self::Set => {
                is_adjustable(node)
                    || [Self::Type, Self::Check, Self::Select]
                        .iter()
                        .any(|purpose| purpose.suits(node))
            }
            Self::Option => {
                let mut around = [node].into_iter().chain(node.ancestors().take(3));
                around.any(|it| {
                    matches!(
                        it.role(),
                        Some("option" | "menuitem" | "menuitemradio" | "listitem" | "list")
                    )
                })
            }
            Self::Upload => {
                node.tag() == "input"
                    && node
                        .attribute("type")
                        .is_some_and(|it| it.eq_ignore_ascii_case("file"))
            }
            Self::Value => {
                (node.value().is_some() && node.role() != Some("text"))
                    || (!is_native(node)
                        && (is_list(node) || node.is_editable() || is_hidden_editor(node)))
            }
            Self::Tap => [node]
                .into_iter()
                .chain(node.ancestors().take(3))
                .any(|it| it.is_control() && !it.is_editable()),
            Self::Point | Self::Table | Self::Text | Self::Property => node.is_control(),
        }
    }

    /// Whether any element will do as well as a control.
    fn is_reading(self) -> bool {
        matches!(
            self,
            Self::Point | Self::Table | Self::Text | Self::Property
        )
    }

    /// What the element must be, where not just anything will do.
    fn needs(self) -> Option<&'static str> {
        match self {
            Self::Type => Some("a text field"),
            Self::Check => Some("a checkbox, radio button or switch"),
            Self::Set => Some("a slider, stepper or wheel"),
            Self::Upload => Some("a file input"),
            _ => None,
        }
    }

    /// The control that a label, a wrapper or the words in a native row stand for.
    fn control_behind(self, node: Node<'_>) -> Option<Node<'_>> {
        if self.is_reading() || matches!(self, Self::Tap | Self::Option) {
            return None;
        }
        fn sole_in(purpose: Purpose, outer: Node<'_>) -> Option<Node<'_>> {
            let inner = [outer].into_iter().chain(outer.descendants());
            let suitable: Vec<_> = inner
                .filter(|it| purpose.suits(*it) && (is_workable(*it) || purpose == Purpose::Upload))
                .collect();
            let suitable = without_popups(suitable);
            suitable
                .first()
                .copied()
                .filter(|first| suitable.iter().all(|other| first.contains(*other)))
        }
        let in_row = || {
            let row = node
                .ancestors()
                .take(4)
                .find(|it| it.is_control() || it.role() == Some("listitem"));
            sole_in(
                self,
                row.filter(|_| {
                    matches!(self, Self::Check | Self::Fill | Self::Set)
                        && node.snapshot().url().is_none()
                })?,
            )
        };
        let beside = || {
            switch_for(node)
                .or_else(|| field_captioned_by(node))
                .filter(|it| self.suits(*it))
        };
        node.labelled_control()
            .filter(|it| self.suits(*it))
            .or_else(|| sole_in(self, node))
            .or_else(in_row)
            .or_else(beside)
            .or_else(|| field_named_by(node, |it| self.suits(it)))
            .or_else(|| {
                matches!(self, Self::Select | Self::Fill | Self::Value)
                    .then(|| radios_named_by(node))?
            })
    }
}

fn is_native(node: Node<'_>) -> bool {
    node.snapshot().dialect().platform() != Some(Platform::Web)
}

fn is_list(node: Node<'_>) -> bool {
    matches!(node.role(), Some("combobox" | "listbox"))
        || (!is_native(node)
            && (choice::opens_a_list(node)
                || (matches!(node.role(), Some("radiogroup" | "group"))
                    && choice::is_always_open(node))))
}

/// Whether input can reach it. On the web that may be so of what cannot be read, such as a button that shows on hover.
pub(crate) fn is_workable(node: Node<'_>) -> bool {
    node.is_laid_out() || is_hidden_editor(node)
}

/// A widget once, though its open list, the field that it replaces or its wrapper has the same name.
fn without_popups(mut controls: Vec<Node<'_>>) -> Vec<Node<'_>> {
    if controls.len() < 2 || is_native(controls[0]) {
        return controls;
    }
    let all = controls.clone();
    let is_part_of = |part: Node<'_>, whole: Node<'_>| {
        let is_its_list = part.role() == Some("listbox")
            && part.tag() != "select"
            && whole.role() != Some("listbox")
            && is_list(whole);
        let is_its_wrapper = !part.is_editable()
            && part.contains(whole)
            && whole.tag() != part.tag()
            && (whole.is_editable() || whole.tag() == "input");
        part != whole && (is_its_list || is_its_wrapper || stand_in(part) == whole)
    };
    controls.retain(|part| !all.iter().any(|whole| is_part_of(*part, *whole)));
    if controls.is_empty() { all } else { controls }
}

pub(crate) fn is_adjustable(node: Node<'_>) -> bool {
    matches!(node.role(), Some("slider" | "spinbutton"))
}

/// What a person would tap for these native matches: a row's switch for its words, and a row's words once though its
/// icon or its switch repeats them.
fn as_tapped<'a>(matches: &[Node<'a>]) -> Vec<Node<'a>> {
    let matches = in_order(
        matches
            .iter()
            .map(|node| switch_for(*node).unwrap_or(*node))
            .collect(),
    );
    let row = matches.first().and_then(|first| {
        first
            .ancestors()
            .find(|row| row.is_control() && matches.iter().all(|it| row.contains(*it)))
    });
    let written: Vec<Node<'a>> = matches
        .iter()
        .copied()
        .filter(|node| node.role() == Some("text"))
        .collect();
    let has_no_title = |node: &Node<'_>| {
        node.role() == Some("text") || node.checked().is_some() || node.text().is_none()
    };
    if row.is_some() && written.len() == 1 && matches.iter().all(has_no_title) {
        written
    } else {
        matches
    }
}

/// The one match, where a control that suits the purpose beats plain text.
pub(crate) fn one<'a>(query: &Query, view: &'a View, purpose: Purpose) -> Result<Node<'a>, Miss> {
    let query = query.on(view);
    let all = query.matches(view)?;
    // Of hidden twins, the one that scrolling can reach is the one meant.
    let in_a_list = all
        .iter()
        .find(|node| is_native(**node) && lists_around(**node).any(Node::is_visible));
    let nearest = *in_a_list.or(all.first()).ok_or(Miss::NotFound)?;
    let mut candidates = visible(all.clone());
    if candidates.is_empty() && !matches!(purpose, Purpose::Text | Purpose::Table) {
        candidates = all
            .iter()
            .copied()
            .filter(|it| is_workable(stand_in(*it)))
            .collect();
    }
    // Checkboxes and file inputs are routinely hidden behind a styled label.
    let hidden_will_do = matches!(purpose, Purpose::Value | Purpose::Property | Purpose::Check);
    if purpose == Purpose::Upload || (candidates.is_empty() && hidden_will_do) {
        candidates = all;
    }
    let mut candidates = in_front(candidates);
    if purpose == Purpose::Table && query.is_textual(&view.platforms) {
        candidates = tables(candidates);
    }
    let shown = *candidates.first().ok_or(Miss::Hidden(nearest.id()))?;
    let is_reading = purpose.is_reading();
    let mut best: Vec<Node<'a>> = Vec::new();
    if !is_reading || query.is_textual(&view.platforms) {
        best = candidates
            .iter()
            .copied()
            .filter(|node| purpose.suits(*node))
            .collect();
        if best.is_empty() {
            best = in_order(
                candidates
                    .iter()
                    .filter_map(|node| purpose.control_behind(*node))
                    .collect(),
            );
        }
        if best.is_empty() && !is_reading {
            // Under the heading "Sign in", Android's button reads "SIGN IN".
            let lenient = in_front(visible(query.in_any_case().matches(view)?));
            best = lenient
                .iter()
                .copied()
                .filter(|node| purpose.suits(*node))
                .collect();
            if best.is_empty() {
                best = in_order(
                    lenient
                        .iter()
                        .filter_map(|node| purpose.control_behind(*node))
                        .collect(),
                );
            }
        }
        if best.is_empty() && purpose.needs().is_none() {
            best = candidates
                .iter()
                .copied()
                .filter(|node| node.is_control())
                .collect();
        }
    }
    if purpose == Purpose::Tap && is_native(shown) && query.is_textual(&view.platforms) {
        best = as_tapped(if best.is_empty() { &candidates } else { &best });
    }
    if matches!(
        purpose,
        Purpose::Type | Purpose::Select | Purpose::Fill | Purpose::Set
    ) {
        best = in_order(best.into_iter().map(stand_in).collect());
    }
    // An editor tells its hidden field only when the form is sent.
    for field in best
        .iter_mut()
        .filter(|it| purpose == Purpose::Value && it.tag() == "textarea")
    {
        *field = stand_in(*field);
    }
    let best = without_popups(best);
    match (&best[..], &candidates[..], purpose.needs()) {
        ([], _, Some(needed)) => Err(Miss::Unsuitable(shown.id(), needed)),
        (&[only], ..) | ([], &[only], _) => Ok(only),
        ([], several, _) | (several, ..) => Err(Miss::Ambiguous(
            several.iter().map(|node| node.id()).collect(),
        )),
    }
}

/// Where to tap to work a control. A styled checkbox is hidden or shrunk, and worked through its label.
pub(crate) fn handle_of(control: Node<'_>) -> Node<'_> {
    let tappable = control.is_visible()
        && control
            .bounds()
            .is_none_or(|it| it.width > 2.0 && it.right() > 0.0);
    control
        .labels()
        .into_iter()
        .find(|label| !tappable && label.is_visible())
        .unwrap_or(control)
}
