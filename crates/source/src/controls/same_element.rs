//! Finds an element again on a later snapshot.

use crate::semantics::native;
use crate::tree::{Node, Snapshot};

/// The same field or control on a later screen, though it may have moved or changed its value.
///
/// On a native screen, the candidates have the same role and id. If as many as before also have the same label and
/// placeholder, the one in the same position among them is taken. Otherwise bounds and the focus decide.
pub fn find_same_element<'a>(node: Node<'_>, later: &'a Snapshot) -> Option<Node<'a>> {
    if node.is_web() {
        return find_same_web_element(node, later);
    }
    fn alike<'b>(node: Node<'_>, screen: &'b Snapshot) -> Vec<Node<'b>> {
        // With no id of its own, an iOS field is named by its label, which can change with its content.
        let id = |it: Node<'_>| {
            it.identifier()
                .filter(|id| Some(*id) != native::label(it))
                .map(str::to_owned)
        };
        screen
            .nodes()
            .filter(|other| other.role() == node.role() && id(*other) == id(node))
            .collect()
    }
    let title =
        |it: Node<'_>| [native::label(it), it.placeholder()].map(|words| words.map(str::to_owned));
    let (mut before, mut after) = (alike(node, node.snapshot()), alike(node, later));
    let is_titled = after.iter().any(|other| title(*other) == title(node));
    if is_titled {
        before.retain(|other| title(*other) == title(node));
        after.retain(|other| title(*other) == title(node));
    }
    if before.len() == after.len() && is_titled {
        return after
            .get(before.iter().position(|other| *other == node)?)
            .copied();
    }
    let is_in_place =
        |other: &&Node<'_>| other.bounds() == node.bounds() && (is_titled || other.is_focused());
    after
        .iter()
        .find(is_in_place)
        .or_else(|| after.iter().find(|it| is_titled && it.is_focused()))
        .copied()
}

/// The candidates have the same tag, role, `id`, `name`, `type` and `aria-label`. If there are as many as before, the
/// one in the same position among them is taken. Otherwise it must have the same XPath and, for a field, the focus.
fn find_same_web_element<'a>(node: Node<'_>, later: &'a Snapshot) -> Option<Node<'a>> {
    fn alike<'b>(node: Node<'_>, screen: &'b Snapshot) -> Vec<Node<'b>> {
        let is_alike = |it: &Node<'_>| {
            (it.tag(), it.role()) == (node.tag(), node.role())
                && ["id", "name", "type", "aria-label"]
                    .iter()
                    .all(|name| it.attribute(name) == node.attribute(name))
        };
        screen.nodes().filter(is_alike).collect()
    }
    let (before, after) = (alike(node, node.snapshot()), alike(node, later));
    if before.len() == after.len() {
        return after
            .get(before.iter().position(|other| *other == node)?)
            .copied();
    }
    let path = node.xpath();
    after
        .iter()
        .find(|it| it.xpath() == path && (it.is_focused() || !it.is_editable()))
        .copied()
}
