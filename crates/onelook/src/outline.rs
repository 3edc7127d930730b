//! A snapshot as an outline, for `onelook inspect` and for failures in the report.

use onelook::source::text::{shorten, tidy};
use onelook::{Node, Snapshot};

/// What a node holds and the states that are worth a word, in brackets.
pub fn states(node: Node<'_>) -> String {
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

/// A styled checkbox is transparent, and shows through its drawing.
fn is_shown(node: Node<'_>) -> bool {
    node.is_visible()
        || (node.checked().is_some() && node.snapshot().url().is_some() && node.is_laid_out())
}

/// Whether an outline has it.
#[doc(hidden)]
pub fn is_listed(node: Node<'_>) -> bool {
    is_shown(node) && is_telling(node)
}

fn has_id(node: Node<'_>) -> bool {
    node.identifier()
        .is_some_and(|id| node.attribute("label") != Some(id))
        || node.test_id().is_some()
}

/// Whether a node says anything: it is a control, has words of its own, or is a named part of the screen.
pub(crate) fn is_telling(node: Node<'_>) -> bool {
    let has_own_words = || {
        node.descendants().nth(2).is_none()
            && node.text().is_some()
            && node.children().all(|it| it.text() != node.text())
    };
    let repeats_its_control = || {
        let control = node.ancestors().take(3).find(|outer| outer.is_control());
        control.is_some_and(|control| {
            control.name().is_some() && control.name() == node.text().map(|text| tidy(&text))
        })
    };
    let is_part =
        has_id(node) || node.role().is_some_and(|role| role != "rowgroup") || has_own_words();
    node.is_control() || (is_part && !repeats_its_control())
}

/// Each node on a line, with a locator for those that a test is likely to want. `all` leaves none out.
pub fn outline(snapshot: &Snapshot, all: bool, most_lines: usize) -> String {
    outline_of(snapshot.nodes(), all, most_lines)
}

/// The same, for some of a screen's nodes.
pub fn outline_of<'a>(
    nodes: impl Iterator<Item = Node<'a>>,
    all: bool,
    most_lines: usize,
) -> String {
    let (mut text, mut open) = (String::new(), Vec::<Node<'_>>::new());
    for node in nodes
        .filter(|node| all || is_listed(*node))
        .take(most_lines)
    {
        while open.last().is_some_and(|outer| !outer.contains(node)) {
            open.pop();
        }
        let line = format!("{}{node}{}", "  ".repeat(open.len()), states(node));
        text.push_str(&if node.is_control() || has_id(node) {
            format!("{line:<58}  {}\n", node.locator())
        } else {
            line + "\n"
        });
        open.push(node);
    }
    text
}
