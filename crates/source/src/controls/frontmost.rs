//! Chooses among equal matches by which is in front.

use crate::tree::{Node, flag};

/// The nodes that pass the test, or all of them if none does.
fn prefer<'a>(nodes: Vec<Node<'a>>, keep: impl Fn(Node<'a>) -> bool) -> Vec<Node<'a>> {
    let kept: Vec<Node<'a>> = nodes.iter().copied().filter(|node| keep(*node)).collect();
    if kept.is_empty() { nodes } else { kept }
}

/// Of several matches, those that are not inert, or behind a modal dialog or a scrim. With a dialog open, its "Save"
/// wins over the page's. No rule ever removes the last match.
pub fn prefer_frontmost(matches: Vec<Node<'_>>) -> Vec<Node<'_>> {
    let Some(screen) = matches.get(1).map(|it| it.snapshot()) else {
        return matches;
    };
    if !matches[0].is_web() {
        return prefer(matches, |node| !node.is_behind_scrim());
    }
    let is_inert = |it: Node<'_>| {
        it.attribute("inert").is_some() || it.attribute("aria-hidden") == Some("true")
    };
    let matches = prefer(matches, |node| {
        !is_inert(node) && !node.ancestors().any(is_inert)
    });
    let is_modal =
        |it: &Node<'_>| it.has(flag::MODAL) || it.attribute("aria-modal") == Some("true");
    let Some(modal) = screen
        .nodes()
        .rfind(|it| is_modal(it) && it.is_laid_out() && (it.is_visible() || it.has(flag::MODAL)))
    else {
        return matches;
    };
    let matches = prefer(matches, |node| modal.contains(node));
    // The modal layer may be only a backdrop, with the dialog beside it. So prefer what is in a dialog, and then what
    // is in the backdrop's next visible sibling.
    let is_dialog = |it: Node<'_>| matches!(it.role(), Some("dialog" | "alertdialog"));
    let matches = prefer(matches, |node| node.ancestors().any(is_dialog));
    let panel = modal.parent().and_then(|outer| {
        outer
            .children()
            .find(|it| it.id() > modal.id() && it.is_visible())
    });
    prefer(matches, |node| {
        panel.is_some_and(|panel| panel.contains(node))
    })
}
