//! What a step does with its element, and so which controls suit it.

use onelook_source::Kind;
use onelook_source::internal::NodeExt;
use onelook_source::internal::collections::row_of;
use onelook_source::internal::content::{is_title, outwards};
use onelook_source::internal::controls::{
    Control, control_named_by, dropdown, is_hidden_editor, is_pressable, radios_named_by,
    visible_replacement,
};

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
    /// What a step would most likely do with this node.
    pub fn usual_for(node: Node<'_>) -> Self {
        match Control::of(node) {
            Some(_) if node.checked().is_some() => Self::Check,
            Some(control) if control.takes_a_value() => Self::Fill,
            Some(_) => Self::Tap,
            None => Self::Property,
        }
    }

    /// Whether a node is the kind of element that this purpose prefers.
    pub(super) fn suits(self, node: Node<'_>) -> bool {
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
            Self::Option => outwards(node).any(|it| {
                dropdown::is_option(it) || matches!(it.role(), Some("listitem" | "list"))
            }),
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
            Self::Tap => is_pressable(node),
            Self::Point | Self::Table | Self::Text | Self::Property => node.is_control(),
        }
    }

    /// Whether input with this purpose would do anything to the node.
    pub fn can_use(self, node: Node<'_>) -> bool {
        self.suits(node)
            || self == Self::Point
            || (matches!(self, Self::Select | Self::Upload) && is_pressable(node))
    }

    /// Whether the step sends no input to a control, so that any element will do.
    pub(super) fn is_reading(self) -> bool {
        matches!(
            self,
            Self::Point | Self::Table | Self::Text | Self::Property
        )
    }

    /// What this unsuitable node would have to be, in a message's words, unless the step can try it as it is.
    ///
    /// Anything may turn out to open a list, except a title. That may be the column "Title" of a table, while the field
    /// "Title" has yet to come.
    pub(super) fn needed_in_place_of(self, node: Node<'_>) -> Option<&'static str> {
        let is_a_title = || {
            outwards(node).any(|it| it.role() == Some("columnheader"))
                || (is_title(node) && !is_pressable(node))
        };
        match self {
            Self::Type => Some("a text field"),
            Self::Check => Some("a checkbox, radio button or switch"),
            Self::Set => Some("a slider, stepper or wheel"),
            Self::Upload => Some("a file input"),
            Self::Fill if is_a_title() => Some("a field"),
            _ => None,
        }
    }

    /// The one suitable control in a node, counting each widget once.
    fn only_control_in(self, outer: Node<'_>) -> Option<Node<'_>> {
        let inner = [outer].into_iter().chain(outer.descendants());
        let suitable =
            inner.filter(|it| self.suits(*it) && (can_receive_input(*it) || self == Self::Upload));
        let suitable = one_per_widget(suitable.collect());
        suitable
            .first()
            .copied()
            .filter(|first| suitable.iter().all(|other| first.contains(*other)))
    }

    /// The control in a table's cell that a step means by the title of the cell's column.
    pub(super) fn control_in_cell(self, cell: Node<'_>) -> Option<Node<'_>> {
        let mut controls = cell
            .descendants()
            .filter(|it| it.is_control() && can_receive_input(*it));
        match self {
            Self::Tap => controls.next().filter(|_| controls.next().is_none()),
            _ if self.is_reading() => None,
            _ => self.only_control_in(cell),
        }
    }

    /// The suitable control that an unsuitable match stands for. The first of these that exists is taken:
    ///
    /// 1. the only suitable control inside the match;
    /// 2. the control that the match is the label or the caption of;
    /// 3. the only switch or checkbox in the match's row;
    /// 4. the group of radio buttons that the match names;
    /// 5. the button that it is the label of, which may open a list.
    pub fn control_for(self, node: Node<'_>) -> Option<Node<'_>> {
        if self.is_reading() || matches!(self, Self::Tap | Self::Option) {
            return None;
        }
        let is_a_choice = matches!(self, Self::Select | Self::Fill | Self::Value);
        let in_row = || {
            let row = match is_native(node) {
                true => node
                    .ancestors()
                    .find(|it| it.is_control() || it.role() == Some("listitem")),
                false => (self == Self::Check && node.labelled_control().is_none())
                    .then(|| row_of(node).node),
            };
            self.only_control_in(
                row.filter(|_| matches!(self, Self::Check | Self::Fill | Self::Set))?,
            )
        };
        let list_button = || {
            let is_label = is_a_choice && outwards(node).any(|it| it.tag() == "label");
            let is_button = |it| Control::of(it).is_some_and(|it| it.kind() == Kind::Button);
            is_label.then(|| control_named_by(node, &is_button))?
        };
        let named = || control_named_by(node, &|it| self.suits(it));
        let labelled = || node.labelled_control().and_then(|_| named());
        labelled()
            .or_else(|| self.only_control_in(node))
            .or_else(|| is_native(node).then(in_row)?)
            .or_else(named)
            .or_else(in_row)
            .or_else(|| is_a_choice.then(|| radios_named_by(node))?)
            .or_else(list_button)
    }
}

pub(super) fn is_native(node: Node<'_>) -> bool {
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
pub(super) fn one_per_widget(mut controls: Vec<Node<'_>>) -> Vec<Node<'_>> {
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
