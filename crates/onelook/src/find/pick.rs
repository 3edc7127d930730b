//! Picks the one element that an action or a getter is about, from all that a query matches.

use onelook_source::internal::NodeExt;
use onelook_source::internal::controls::{
    dropdown, field_captioned_by, field_named_by, is_hidden_editor, prefer_frontmost,
    radios_named_by, scroll_ancestors, switch_in_row, visible_replacement,
};

use super::matching::{in_document_order, visible};
use super::relation::tables;
use super::{Query, RetryReason, View};
use crate::{Node, Platform};

/// What a step will do with the element. Given a label and a field that both match "Email", typing picks the field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PickPurpose {
    Tap,
    Type,
    Check,
    Select,
    /// Typing, checking, selecting, or moving a slider or a stepper: whichever the control takes.
    Fill,
    /// Like `Fill`, but a match that takes no value is an error. `Fill` would try to open it as a dropdown.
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

impl PickPurpose {
    /// Whether a node is the kind of element that this purpose prefers.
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

    /// Whether the step sends no input to a control, so that any element will do.
    fn is_reading(self) -> bool {
        matches!(
            self,
            Self::Point | Self::Table | Self::Text | Self::Property
        )
    }

    /// What the element must be, in a message's words, if an unsuitable one is an error.
    fn required_control(self) -> Option<&'static str> {
        match self {
            Self::Type => Some("a text field"),
            Self::Check => Some("a checkbox, radio button or switch"),
            Self::Set => Some("a slider, stepper or wheel"),
            Self::Upload => Some("a file input"),
            _ => None,
        }
    }

    /// The suitable control that an unsuitable match stands for. The first of these that exists is taken:
    ///
    /// 1. the control that the match is the label of;
    /// 2. the only suitable control inside the match;
    /// 3. on a device, the only suitable control in the match's row;
    /// 4. the switch or the field that the match is drawn beside as a caption;
    /// 5. the field, or else the group of radio buttons, that the match's text names.
    fn control_for(self, node: Node<'_>) -> Option<Node<'_>> {
        if self.is_reading() || matches!(self, Self::Tap | Self::Option) {
            return None;
        }
        fn only_control_in(purpose: PickPurpose, outer: Node<'_>) -> Option<Node<'_>> {
            let inner = [outer].into_iter().chain(outer.descendants());
            let suitable: Vec<_> = inner
                .filter(|it| {
                    purpose.suits(*it) && (can_receive_input(*it) || purpose == PickPurpose::Upload)
                })
                .collect();
            let suitable = one_per_widget(suitable);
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
            only_control_in(
                self,
                row.filter(|_| {
                    matches!(self, Self::Check | Self::Fill | Self::Set)
                        && node.snapshot().url().is_none()
                })?,
            )
        };
        let beside = || {
            switch_in_row(node)
                .or_else(|| field_captioned_by(node))
                .filter(|it| self.suits(*it))
        };
        node.labelled_control()
            .filter(|it| self.suits(*it))
            .or_else(|| only_control_in(self, node))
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

/// Whether it offers options to choose from: a combobox, a list box or, on the web, a dropdown or a radio group.
fn is_list(node: Node<'_>) -> bool {
    matches!(node.role(), Some("combobox" | "listbox"))
        || (!is_native(node)
            && (dropdown::is_dropdown(node)
                || (matches!(node.role(), Some("radiogroup" | "group"))
                    && dropdown::is_always_open(node))))
}

/// Whether input can reach it. On the web it need not be visible: a transparent button that shows on hover can.
pub(crate) fn can_receive_input(node: Node<'_>) -> bool {
    node.is_laid_out() || is_hidden_editor(node)
}

/// Counts each web widget once, by dropping its open list, its wrapper and the hidden field that it replaces.
///
/// An open combobox and its list box may both be named "Country", and that is no ambiguity.
fn one_per_widget(mut controls: Vec<Node<'_>>) -> Vec<Node<'_>> {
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
        part != whole && (is_its_list || is_its_wrapper || visible_replacement(part) == whole)
    };
    controls.retain(|part| !all.iter().any(|whole| is_part_of(*part, *whole)));
    if controls.is_empty() { all } else { controls }
}

pub(crate) fn is_adjustable(node: Node<'_>) -> bool {
    matches!(node.role(), Some("slider" | "spinbutton"))
}

/// What a person would tap for these native matches.
///
/// The caption of a switch stands for the switch. A row whose icon and text are both named "Wi-Fi" counts once, as
/// its text.
fn native_tap_targets<'a>(matches: &[Node<'a>]) -> Vec<Node<'a>> {
    let matches = in_document_order(
        matches
            .iter()
            .map(|node| switch_in_row(*node).unwrap_or(*node))
            .collect(),
    );
    let row = matches.first().and_then(|first| {
        first
            .ancestors()
            .find(|row| row.is_control() && matches.iter().all(|it| row.contains(*it)))
    });
    let texts: Vec<Node<'a>> = matches
        .iter()
        .copied()
        .filter(|node| node.role() == Some("text"))
        .collect();
    let has_no_title = |node: &Node<'_>| {
        node.role() == Some("text") || node.checked().is_some() || node.text().is_none()
    };
    if row.is_some() && texts.len() == 1 && matches.iter().all(has_no_title) {
        texts
    } else {
        matches
    }
}

/// The one match that a step means.
///
/// The candidates are the visible matches in the front layer, or hidden ones if none is visible and the purpose
/// allows that. Among them, the first of these groups that is not empty is taken:
///
/// 1. the controls that suit the purpose, so the button "Sign in" beats the heading "Sign in";
/// 2. the suitable controls that the candidates stand for, such as a label's field;
/// 3. the same two, with the words matched in any case;
/// 4. any controls, and then all the candidates, unless the purpose needs one kind of control.
///
/// A group of several elements is ambiguous.
pub(crate) fn one<'a>(
    query: &Query,
    view: &'a View,
    purpose: PickPurpose,
) -> Result<Node<'a>, RetryReason> {
    let query = query.resolve(view);
    let all = query.matches(view)?;
    // If all matches are hidden, the one to report is one in a visible native list, since scrolling can reach it.
    let in_a_list = all
        .iter()
        .find(|node| is_native(**node) && scroll_ancestors(**node).any(Node::is_visible));
    let fallback = *in_a_list.or(all.first()).ok_or(RetryReason::NotFound)?;
    let mut candidates = visible(all.clone());
    if candidates.is_empty() && !matches!(purpose, PickPurpose::Text | PickPurpose::Table) {
        candidates = all
            .iter()
            .copied()
            .filter(|it| can_receive_input(visible_replacement(*it)))
            .collect();
    }
    // Checkboxes and file inputs are routinely hidden behind a styled label.
    let allows_hidden = matches!(
        purpose,
        PickPurpose::Value | PickPurpose::Property | PickPurpose::Check
    );
    if purpose == PickPurpose::Upload || (candidates.is_empty() && allows_hidden) {
        candidates = all;
    }
    let mut candidates = prefer_frontmost(candidates);
    if purpose == PickPurpose::Table && query.is_textual(&view.platforms) {
        candidates = tables(candidates);
    }
    let shown = *candidates.first().ok_or(RetryReason::Hidden {
        node: fallback.id(),
    })?;
    let is_reading = purpose.is_reading();
    let mut best: Vec<Node<'a>> = Vec::new();
    if !is_reading || query.is_textual(&view.platforms) {
        best = candidates
            .iter()
            .copied()
            .filter(|node| purpose.suits(*node))
            .collect();
        if best.is_empty() {
            best = in_document_order(
                candidates
                    .iter()
                    .filter_map(|node| purpose.control_for(*node))
                    .collect(),
            );
        }
        if best.is_empty() && !is_reading {
            // Android draws button text in capitals, so only the heading "Sign in" matches exactly, and not "SIGN IN".
            let lenient = prefer_frontmost(visible(query.ignoring_case().matches(view)?));
            best = lenient
                .iter()
                .copied()
                .filter(|node| purpose.suits(*node))
                .collect();
            if best.is_empty() {
                best = in_document_order(
                    lenient
                        .iter()
                        .filter_map(|node| purpose.control_for(*node))
                        .collect(),
                );
            }
        }
        if best.is_empty() && purpose.required_control().is_none() {
            best = candidates
                .iter()
                .copied()
                .filter(|node| node.is_control())
                .collect();
        }
    }
    if purpose == PickPurpose::Tap && is_native(shown) && query.is_textual(&view.platforms) {
        best = native_tap_targets(if best.is_empty() { &candidates } else { &best });
    }
    if matches!(
        purpose,
        PickPurpose::Type | PickPurpose::Select | PickPurpose::Fill | PickPurpose::Set
    ) {
        best = in_document_order(best.into_iter().map(visible_replacement).collect());
    }
    // A rich text editor may copy its text to its hidden `<textarea>` only on submit, so the editor is read instead.
    for field in best
        .iter_mut()
        .filter(|it| purpose == PickPurpose::Value && it.tag() == "textarea")
    {
        *field = visible_replacement(*field);
    }
    let best = one_per_widget(best);
    match (&best[..], &candidates[..], purpose.required_control()) {
        ([], _, Some(needed)) => Err(RetryReason::Unsuitable {
            node: shown.id(),
            needed,
        }),
        (&[only], ..) | ([], &[only], _) => Ok(only),
        ([], several, _) | (several, ..) => Err(RetryReason::Ambiguous {
            matches: several.iter().map(|node| node.id()).collect(),
        }),
    }
}

/// Where to tap to operate a control. If it is hidden, at most 2 px wide or off the left edge, as a styled checkbox
/// often is, that is its visible label.
pub(crate) fn tap_target(control: Node<'_>) -> Node<'_> {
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
