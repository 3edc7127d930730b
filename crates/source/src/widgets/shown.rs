//! The text that a person reads in a control.

use crate::Node;
use crate::text::tidy;

/// The text of the options that are chosen in a `<select>`.
pub fn chosen_text(list: Node<'_>) -> Option<String> {
    let chosen = list
        .descendants()
        .filter(|option| option.tag() == "option" && option.is_selected());
    (list.tag() == "select").then(|| chosen.filter_map(Node::text).collect::<Vec<_>>().join(", "))
}

/// What a person reads in it. On the web a field's content is no part of its text, but on a device it is.
pub fn shown_text(node: Node<'_>) -> String {
    let holds_text = matches!(node.tag(), "input" | "textarea") && node.checked().is_none();
    let value = node.value().filter(|_| holds_text).map(str::to_owned);
    tidy(
        &value
            .or_else(|| chosen_text(node))
            .or_else(|| node.text())
            .unwrap_or_default(),
    )
}
