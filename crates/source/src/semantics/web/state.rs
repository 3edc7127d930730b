//! The values and states of web controls.

use crate::semantics::aria::is_checkable_role;
use crate::tree::{Node, SlotKind, flag};

const INPUT_TYPES: &str = "button checkbox color date datetime-local email file hidden image month number \
    password radio range reset search submit tel time url week";

/// The type of an `<input>`, as the browser reads it.
pub(crate) fn input_type(node: Node<'_>) -> Option<&'static str> {
    (node.tag() == "input").then(|| {
        let declared = node.attribute("type").unwrap_or_default();
        INPUT_TYPES
            .split(' ')
            .find(|known| known.eq_ignore_ascii_case(declared))
            .unwrap_or("text")
    })
}

pub(crate) fn is_input_button(node: Node<'_>) -> bool {
    matches!(input_type(node), Some("button" | "submit" | "reset"))
}

pub(crate) fn is_editable(node: Node<'_>) -> bool {
    match input_type(node) {
        Some(kind) => {
            !matches!(kind, "checkbox" | "radio" | "file" | "hidden" | "image")
                && !is_input_button(node)
        }
        None => {
            node.tag() == "textarea"
                || matches!(
                    node.attribute("contenteditable"),
                    Some("" | "true" | "plaintext-only")
                )
        }
    }
}

/// Whether the tag alone makes it a control, whatever its role.
pub(crate) fn is_control(node: Node<'_>) -> bool {
    node.tag() == "summary"
        || input_type(node).is_some_and(|kind| kind != "hidden")
        || is_editable(node)
}

/// The selected options of a `<select>`. In static HTML, a single-choice list with none marked has its first.
pub(crate) fn selected_options(select: Node<'_>) -> Vec<Node<'_>> {
    let options = || select.descendants().filter(|node| node.tag() == "option");
    let chosen: Vec<_> = options()
        .filter(|option| option.has(flag::SELECTED))
        .collect();
    let defaults_to_first = chosen.is_empty()
        && select.attribute("multiple").is_none()
        && !select.arena().live_text.contains_key(&select.index);
    if defaults_to_first {
        options().take(1).collect()
    } else {
        chosen
    }
}

/// The live value where the page reported one, and otherwise what the markup says.
pub(crate) fn value(node: Node<'_>) -> Option<&str> {
    let arena = node.arena();
    if let Some(value) = arena
        .live_text
        .get(&node.index)
        .and_then(|live| live.value.as_deref())
    {
        return Some(value);
    }
    let first_text = |index| {
        let text = arena
            .children(index)
            .find(|&child| arena.slot(child).kind == SlotKind::Text);
        text.map_or("", |text| arena.content(text))
    };
    match node.tag() {
        "input" => Some(node.attribute("value").unwrap_or_default()),
        "textarea" => Some(first_text(node.index)),
        "option" => Some(
            node.attribute("value")
                .unwrap_or_else(|| first_text(node.index).trim()),
        ),
        "select" => Some(
            selected_options(node)
                .first()
                .and_then(|option| value(*option))
                .unwrap_or_default(),
        ),
        "progress" | "meter" => node.attribute("value"),
        _ => node.attribute("aria-valuenow"),
    }
}

pub(crate) fn checked(node: Node<'_>) -> Option<bool> {
    if matches!(input_type(node), Some("checkbox" | "radio")) || node.has(flag::TOGGLE) {
        // A styled switch may hide its checkbox and never update it. Its `aria-checked` then tells what is drawn.
        let drawn = node
            .attribute("aria-checked")
            .filter(|_| node.role() == Some("switch") && !node.has(flag::VISIBLE));
        return Some(drawn.map_or_else(|| node.has(flag::CHECKED), |it| it == "true"));
    }
    node.role()
        .is_some_and(is_checkable_role)
        .then(|| node.attribute("aria-checked") == Some("true"))
}
