//! Reads the roles and states that React Native writes into an iOS element's `value`, as in `checkbox, unchecked`.

use crate::tree::Node;

/// React Native's names for the roles that iOS has no trait for.
pub(crate) const ROLES: [(&str, &str); 10] = [
    ("checkbox", "checkbox"),
    ("radio button", "radio"),
    ("radio group", "radiogroup"),
    ("switch", "switch"),
    ("combo box", "combobox"),
    ("menu item", "menuitem"),
    ("progress bar", "progressbar"),
    ("spin button", "spinbutton"),
    ("tab", "tab"),
    ("tab list", "tablist"),
];

/// The words for the states of a checkbox.
pub(crate) const CHECK_STATES: [&str; 3] = ["checked", "unchecked", "mixed"];

fn value_parts(node: Node<'_>) -> impl Iterator<Item = &str> {
    node.attribute("value")
        .into_iter()
        .flat_map(|value| value.split(", "))
}

/// The role that an iOS value starts with, as in `checkbox, unchecked`.
pub(super) fn role_in_value(node: Node<'_>) -> Option<&'static str> {
    let first = value_parts(node).next()?;
    let named = ROLES
        .iter()
        .find(|(word, _)| *word == first)
        .map(|(_, role)| *role);
    named.or_else(|| CHECK_STATES.contains(&first).then_some("checkbox"))
}

pub(crate) fn has_state_in_value(node: Node<'_>, state: &str) -> bool {
    value_parts(node).any(|part| part == state)
}
