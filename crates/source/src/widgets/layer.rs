//! Which part of a screen a person can use.

use crate::arena::flag;
use crate::{Node, Snapshot};

fn narrowed<'a>(nodes: Vec<Node<'a>>, keep: impl Fn(Node<'a>) -> bool) -> Vec<Node<'a>> {
    let kept: Vec<Node<'a>> = nodes.iter().copied().filter(|node| keep(*node)).collect();
    if kept.is_empty() { nodes } else { kept }
}

/// Of several twins, those that are not inert or behind a modal dialog.
pub fn in_front(twins: Vec<Node<'_>>) -> Vec<Node<'_>> {
    let Some(screen) = twins.get(1).map(|it| it.snapshot()) else {
        return twins;
    };
    if !twins[0].is_web() {
        return narrowed(twins, |twin| !twin.is_behind_a_scrim());
    }
    let is_shut = |it: Node<'_>| {
        it.attribute("inert").is_some() || it.attribute("aria-hidden") == Some("true")
    };
    let twins = narrowed(twins, |twin| {
        !is_shut(twin) && !twin.ancestors().any(is_shut)
    });
    let is_modal = |it: &Node<'_>| it.has(flag::VEIL) || it.attribute("aria-modal") == Some("true");
    let Some(modal) = screen
        .nodes()
        .rfind(|it| is_modal(it) && it.is_laid_out() && (it.is_visible() || it.has(flag::VEIL)))
    else {
        return twins;
    };
    let twins = narrowed(twins, |twin| modal.contains(twin));
    // A backdrop stands beside its dialog.
    let is_dialog = |it: Node<'_>| matches!(it.role(), Some("dialog" | "alertdialog"));
    let twins = narrowed(twins, |twin| twin.ancestors().any(is_dialog));
    let panel = modal.parent().and_then(|outer| {
        outer
            .children()
            .find(|it| it.id() > modal.id() && it.is_visible())
    });
    narrowed(twins, |twin| {
        panel.is_some_and(|panel| panel.contains(twin))
    })
}

/// Whether a web page shows nothing at all.
pub fn is_blank(page: &Snapshot) -> bool {
    let is_something = |node: Node<'_>| {
        let is_picture = matches!(
            node.tag(),
            "img" | "svg" | "canvas" | "video" | "embed" | "object" | "iframe"
        );
        node.is_visible() && (is_picture || node.is_control())
    };
    !page.nodes().any(is_something) && page.root().words().is_none()
}
