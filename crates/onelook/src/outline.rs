//! A snapshot as an indented list of its meaningful nodes, for people: `onelook inspect`, the shell and reports.
//!
//! The outline that a baseline stores is another format, in `baseline::outline`.

use onelook_source::internal::NodeExt;
use onelook_source::internal::text::{shorten, tidy};
use onelook_source::{Node, Snapshot};

use crate::find::suggested_name;

/// A node's value and states in brackets, such as ` [value "Ada", focused]`. It is empty if there are none.
pub fn state_suffix(node: Node<'_>) -> String {
    let value = node
        .value()
        .filter(|value| node.is_control() && node.checked().is_none() && !value.is_empty());
    let value = value.map(|value| {
        if node.is_password() {
            "value hidden".into()
        } else {
            format!("value {:?}", shorten(value, 40))
        }
    });
    let flags = [
        (!is_shown(node), "hidden"),
        (!node.is_enabled(), "disabled"),
        (node.checked() == Some(true), "checked"),
        (node.is_selected(), "selected"),
        (node.is_focused(), "focused"),
    ];
    let words = flags
        .iter()
        .filter(|(holds, _)| *holds)
        .map(|(_, word)| (*word).into());
    let states: Vec<String> = value.into_iter().chain(words).collect();
    if states.is_empty() {
        String::new()
    } else {
        format!(" [{}]", states.join(", "))
    }
}

/// Web pages often make a checkbox transparent and draw their own in its place, so one that is laid out counts.
fn is_shown(node: Node<'_>) -> bool {
    node.is_visible()
        || (node.checked().is_some() && node.snapshot().url().is_some() && node.is_laid_out())
}

/// Whether an outline lists this node by default: it is shown and meaningful.
pub fn is_in_outline(node: Node<'_>) -> bool {
    is_shown(node) && is_meaningful(node)
}

/// iOS reports the label as the identifier of an element that has none, which does not count.
fn has_id(node: Node<'_>) -> bool {
    node.identifier()
        .is_some_and(|id| node.attribute("label") != Some(id))
        || node.test_id().is_some()
}

/// Whether a node is a control, or has an id, a role or text of its own. Text that only repeats the name of the
/// control around it, such as the `<span>` in `<button><span>Save</span></button>`, is not meaningful.
pub fn is_meaningful(node: Node<'_>) -> bool {
    let has_own_text = || {
        node.descendants().nth(2).is_none()
            && node.text().is_some()
            && node.children().all(|it| it.text() != node.text())
    };
    let repeats_its_control = || {
        let control = node.ancestors().find(|outer| outer.is_control());
        control.is_some_and(|control| {
            control.name().is_some() && control.name() == node.text().map(|text| tidy(&text))
        })
    };
    let has_identity =
        has_id(node) || node.role().is_some_and(|role| role != "rowgroup") || has_own_text();
    node.is_control() || (has_identity && !repeats_its_control())
}

/// One line for each node, with a locator or a phrase for controls and for nodes with an id. `all` adds the hidden nodes and the
/// plain containers.
pub fn outline(snapshot: &Snapshot, all: bool, max_lines: usize) -> String {
    outline_of(snapshot.nodes(), all, max_lines)
}

/// [`outline`] for some of a screen's nodes, which must be in document order.
pub fn outline_of<'a>(
    nodes: impl Iterator<Item = Node<'a>>,
    all: bool,
    max_lines: usize,
) -> String {
    let (mut text, mut parents) = (String::new(), Vec::<Node<'_>>::new());
    for node in nodes
        .filter(|node| all || is_in_outline(*node))
        .take(max_lines)
    {
        while parents.last().is_some_and(|outer| !outer.contains(node)) {
            parents.pop();
        }
        let line = format!("{}{node}{}", "  ".repeat(parents.len()), state_suffix(node));
        text.push_str(&if node.is_control() || has_id(node) {
            format!("{line:<58}  {}\n", suggested_name(node))
        } else {
            line + "\n"
        });
        parents.push(node);
    }
    text
}
