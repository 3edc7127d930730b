//! A native node's value, own text and states. Most depend on its role.

use super::attributes::{
    PlatformFamily, any_true, family, first_non_blank, has_trait, label, placeholder, shows_hint,
    type_name,
};
use super::react_native;
use crate::semantics::aria::is_checkable_role;
use crate::tree::{Node, SlotKind};

/// Whether it is a text field.
pub(crate) fn is_field(node: Node<'_>) -> bool {
    matches!(node.role(), Some("textbox" | "searchbox"))
}

pub(crate) fn is_password(node: Node<'_>) -> bool {
    node.has_type("SecureTextField") || any_true(node, &["password", "IsPassword"])
}

/// Whether the platform says that it takes a tap. Every iOS cell is assumed to.
pub(crate) fn is_tappable(node: Node<'_>) -> bool {
    any_true(node, &["clickable"])
        || (family(node.arena()) == PlatformFamily::Apple && node.role() == Some("listitem"))
}

/// What a control holds. An empty text field gives `""`, even while it shows its placeholder.
pub(crate) fn value(node: Node<'_>) -> Option<&str> {
    let held = match family(node.arena()) {
        // WebDriverAgent reports the placeholder as the value of an empty field.
        PlatformFamily::Apple => node
            .attribute("value")
            .filter(|&value| Some(value) != placeholder(node)),
        PlatformFamily::Android => match node.role() {
            Some("textbox" | "searchbox" | "slider" | "progressbar") => {
                node.attribute("text").filter(|_| !shows_hint(node))
            }
            Some("spinbutton") => node
                .children()
                .find(|inner| is_field(*inner))
                .and_then(value),
            Some("combobox") => [node]
                .into_iter()
                .chain(node.descendants())
                .find_map(|n| n.non_blank("text")),
            _ => None,
        },
        PlatformFamily::Windows => first_non_blank(node, &["Value", "Value.Value"]),
        PlatformFamily::Other => node.attribute("value"),
    };
    held.or_else(|| is_field(node).then_some(""))
}

/// The text that the node draws itself, and not through a child.
///
/// Servers write a missing Android `text` as `null`, so that word counts only on a text view or a button.
pub(crate) fn own_text(node: Node<'_>) -> Option<&str> {
    if is_field(node) {
        return value(node).filter(|value| !value.is_empty());
    }
    match (family(node.arena()), node.role()) {
        (PlatformFamily::Apple, Some("text" | "heading")) => {
            first_non_blank(node, &["label", "value", "title"])
        }
        (PlatformFamily::Apple, Some("img" | "application" | "slider" | "scrollbar")) => None,
        (PlatformFamily::Apple, Some("combobox")) => first_non_blank(node, &["value", "label"]),
        (PlatformFamily::Apple, _) => label(node),
        (PlatformFamily::Android, _) => {
            let draws_text = || {
                ["Text", "Button"]
                    .iter()
                    .any(|kind| type_name(node).contains(kind))
            };
            node.non_blank("text")
                .filter(|text| !shows_hint(node) && (*text != "null" || draws_text()))
        }
        (PlatformFamily::Windows, _) => node.non_blank("Name"),
        (PlatformFamily::Other, _) => node.non_blank("text").or_else(|| {
            let arena = node.arena();
            let texts = arena
                .children(node.index)
                .filter(|&child| arena.slot(child).kind == SlotKind::Text);
            texts
                .map(|child| arena.content(child).trim())
                .find(|content| !content.is_empty())
        }),
    }
}

/// The label of a plain view or a button, as its text. Flutter draws text itself, and exposes it only this way.
pub(crate) fn described_text(node: Node<'_>) -> Option<&str> {
    label(node).filter(|_| node.has_type("View") || node.has_type("Button"))
}

/// The state of a checkbox, radio button or switch, and `None` for anything else.
pub(crate) fn checked(node: Node<'_>) -> Option<bool> {
    let checkable = node.role().is_some_and(is_checkable_role) || any_true(node, &["checkable"]);
    checkable.then(|| match family(node.arena()) {
        PlatformFamily::Apple => {
            any_true(node, &["value"])
                || react_native::has_state_in_value(node, "checked")
                || (node.role() == Some("radio") && has_trait(node, "Selected"))
        }
        PlatformFamily::Windows => node.attribute("ToggleState") == Some("On") || is_selected(node),
        PlatformFamily::Android | PlatformFamily::Other => any_true(node, &["checked"]),
    })
}

pub(crate) fn is_selected(node: Node<'_>) -> bool {
    // Older WebDriverAgents have no traits, and mark a selected button only by its value.
    let by_value = family(node.arena()) == PlatformFamily::Apple
        && matches!(node.role(), Some("button" | "tab"))
        && node.attribute("value") == Some("1");
    by_value || has_trait(node, "Selected") || any_true(node, &["selected", "IsSelected"])
}

pub(crate) fn is_focused(node: Node<'_>) -> bool {
    any_true(
        node,
        &[
            "focused",
            "isFocused",
            "HasKeyboardFocus",
            "HasKeyboardfocus",
        ],
    )
}
