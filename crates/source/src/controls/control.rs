//! One control as a person sees it: its kind, the place to press, and its names.

use super::dropdown;
use super::kind::Kind;
use super::replacement::is_hidden_editor;
use crate::content::{
    extent, has_own_words, has_words, is_picture, is_tiny, outwards, part_count, parts_in,
    unwrapped, with_wrappers,
};
use crate::layers::is_in_menu;
use crate::strings::tidy;
use crate::thresholds::{MAX_ICON_SIDE, MAX_NATIVE_ICON_SIDE, MAX_WIDGET_PADDING};
use crate::tree::{Node, flag};

/// Something to operate, by its markup or by its look.
#[derive(Clone, Copy)]
pub struct Control<'a> {
    node: Node<'a>,
    kind: Kind,
}

fn kind_of(node: Node<'_>) -> Option<Kind> {
    let is_rich = || node.is_web() && !matches!(node.tag(), "input" | "textarea");
    Some(match node.role() {
        Some("radio" | "menuitemradio") => Kind::RadioButton,
        Some("switch") => Kind::Switch,
        _ if node.checked().is_some() => Kind::Checkbox,
        Some("slider") => Kind::Slider,
        Some("combobox" | "listbox") => Kind::Dropdown,
        _ if node.is_web() && dropdown::is_dropdown(node) => Kind::Dropdown,
        _ if node.is_web() && is_hidden_editor(node) => Kind::Editor,
        _ if node.is_editable() && is_rich() => Kind::Editor,
        _ if node.is_editable() => Kind::Field,
        Some("spinbutton") => Kind::Field,
        Some("tab") => Kind::Tab,
        Some("menuitem") => Kind::MenuItem,
        Some("option" | "treeitem") => Kind::Option,
        Some("link") => Kind::Link,
        _ if node.is_control() => Kind::Button,
        // A label has the hand for its control's sake.
        _ if node.has(flag::POINTER) && node.labelled_control().is_none() => Kind::Button,
        _ => return None,
    })
}

impl<'a> Control<'a> {
    /// The control that this very node is.
    pub fn of(node: Node<'a>) -> Option<Self> {
        kind_of(node).map(|kind| Self { node, kind })
    }

    /// The control that a press on this node reaches: the node, or the nearest around it.
    ///
    /// A list or a phone's screen that takes taps holds many things, and a press on one of them is not meant for it.
    pub fn around(node: Node<'a>) -> Option<Self> {
        let nearest = outwards(node).find_map(Self::of)?;
        let fills_the_screen = || {
            let areas = nearest.node.bounds().zip(node.snapshot().viewport());
            areas.is_some_and(|(own, screen)| own.area() > screen.area() / 2.0)
        };
        let is_a_container = nearest.node.role() == Some("listbox") || fills_the_screen();
        (nearest.node == node || !is_a_container).then_some(nearest)
    }

    /// Its element.
    pub fn node(self) -> Node<'a> {
        self.node
    }

    /// What its markup makes it.
    pub fn kind(self) -> Kind {
        self.kind
    }

    /// Whether it holds a value, as a field, a list or a checkbox does.
    pub fn takes_a_value(self) -> bool {
        self.kind.takes_a_value()
    }

    /// Whether a box is drawn closely around it. A bar in which it stands alone is not its box.
    pub(crate) fn has_a_box(self) -> bool {
        let is_close = |outer: Node<'_>| {
            let boxes = extent(outer).zip(extent(self.node));
            boxes.is_some_and(|(outer, own)| outer.width <= own.width + MAX_WIDGET_PADDING)
        };
        with_wrappers(unwrapped(self.node)).any(|it| it.has(flag::BOXED) && is_close(it))
    }

    /// Whether a person might call it by this other kind, going by its look.
    pub(crate) fn passes_for(self, kind: Kind) -> bool {
        let node = self.node;
        let has_a_picture = || parts_in(node).any(|it| !has_own_words(it));
        let is_drawn_as_a_button = || self.has_a_box() || has_a_picture() || !node.is_web();
        match (kind, self.kind) {
            (Kind::Button, Kind::Link) => is_drawn_as_a_button(),
            (Kind::Button, Kind::Tab | Kind::MenuItem | Kind::Option) => true,
            (Kind::Button, Kind::Dropdown) => !node.is_editable(),
            (Kind::Link, Kind::Button) => !node.has(flag::BOXED),
            (Kind::Link, Kind::Tab | Kind::MenuItem | Kind::Option) => true,
            (Kind::Tab | Kind::MenuItem | Kind::Option, own) => {
                !own.takes_a_value() || (own.is_toggle() && (kind != Kind::Checkbox))
            }
            (Kind::Field, own) => own.takes_a_value() && !own.is_toggle(),
            (Kind::Editor, Kind::Field) => node.tag() == "textarea" || !node.is_web(),
            (Kind::Dropdown, Kind::Button | Kind::Link) => {
                node.attribute("aria-haspopup").is_some()
                    || node.attribute("aria-expanded").is_some()
            }
            (Kind::Checkbox, Kind::Switch) | (Kind::Switch, Kind::Checkbox) => true,
            _ => false,
        }
    }

    /// Where to press to operate it. If it is hidden, tiny or off the left edge, as a styled checkbox often is, that is
    /// its visible label.
    pub fn handle(self) -> Node<'a> {
        let control = self.node;
        let is_drawn = control.is_visible()
            && !is_tiny(control)
            && control.bounds().is_none_or(|it| it.right() > 0.0);
        let mut labels = control.labels().into_iter();
        labels
            .find(|label| !is_drawn && label.is_visible())
            .unwrap_or(control)
    }

    /// What it is called, best first: the words that are drawn on it or as its label, then its placeholder, and then the
    /// name that only a screen reader or a tooltip gives.
    pub fn names(self) -> Vec<String> {
        let node = self.node;
        let on_it = (!self.takes_a_value() && has_words(node)).then(|| node.text());
        let placeholder = node.placeholder().map(str::to_owned);
        let named = [on_it.flatten()].into_iter().flatten();
        let labelled = node.labels().into_iter().filter(|it| it.is_visible());
        let mut names: Vec<String> = named
            .chain(labelled.filter_map(|_| node.name()))
            .chain(placeholder)
            .chain(node.name())
            .map(|it| tidy(&it))
            .collect();
        names.dedup();
        names
    }
}

/// Whether a press on it does something: it is in a control other than a text field, in an open menu, or in the label
/// of a checkbox.
pub fn is_pressable(node: Node<'_>) -> bool {
    match Control::around(node) {
        Some(control) => !control.node.is_editable(),
        None => {
            is_in_menu(node)
                || node
                    .labelled_control()
                    .is_some_and(|it| it.checked().is_some())
        }
    }
}

/// The icon that this part is: the control around it if that shows nothing else, or else the picture itself.
pub(crate) fn icon_of(part: Node<'_>) -> Option<Node<'_>> {
    let control = Control::around(part).filter(|it| part_count(it.node) == 1);
    let is_small = || {
        let share = if part.is_web() {
            MAX_ICON_SIDE
        } else {
            MAX_NATIVE_ICON_SIDE
        };
        // A link may be stretched to the height of its row, so its picture is measured.
        let drawn = part
            .descendants()
            .find(|it| is_picture(*it) && it.is_visible());
        let sizes = extent(drawn.unwrap_or(part)).zip(part.snapshot().viewport());
        sizes.is_none_or(|(own, screen)| own.height <= share * screen.width.max(screen.height))
    };
    // iOS gives an icon's button the label of its picture as its text.
    let is_wordless = !has_own_words(part)
        || (!part.is_web() && part.descendants().any(is_picture) && part.is_control());
    let is_a_glyph = !crate::content::own_text(part).trim().is_empty()
        && (control.is_some() || !crate::content::own_text(part).trim().is_ascii());
    let is_a_picture = is_picture(part) || is_a_glyph || control.is_some();
    (is_wordless && is_a_picture && is_small() && !control.is_some_and(Control::takes_a_value))
        .then(|| control.map_or(part, Control::node))
}
