//! The names of a web element without their decoration, which plain words match when nothing matches them exactly.

use super::accessible_name;
use super::decoration::strip_decoration;
use crate::tree::{Node, Visit, flag, walk};

/// An element with more descendants is a container, and is not searched for decorative children.
const MAX_DESCENDANTS: usize = 30;

/// Text of this many bytes or more is prose, and not a name.
const MAX_NAME_BYTES: usize = 200;
/// Whether a whole child of a control is decoration, such as a badge, a `<kbd>` or an icon font's `<i>delete</i>`.
fn is_decoration(part: Node<'_>) -> bool {
    let text = part.rendered_text().unwrap_or_default();
    matches!(part.tag(), "kbd" | "sup")
        || part.attribute("aria-hidden") == Some("true")
        || (part.tag() == "i" && text.bytes().all(|it| it.is_ascii_lowercase() || it == b'_'))
        || (part.is_laid_out() && !part.is_visible())
        || strip_decoration(&text).is_none()
}

/// The text inside the node, without its decorative children and its fields.
fn text_without_decoration(node: Node<'_>) -> String {
    let (arena, mut text) = (node.arena(), String::new());
    walk(arena, node.index, |visit| match *visit {
        Visit::Enter(index) => {
            let part = node.at(index);
            index == node.index
                || (part.is_laid_out()
                    && !part.is_editable()
                    && part.tag() != "select"
                    && !is_decoration(part))
        }
        Visit::Leave(index) => {
            text.extend(arena.has(index, flag::BLOCK).then_some(' '));
            true
        }
        Visit::Text(index, _) => {
            text += arena.content(index);
            true
        }
    });
    text
}

/// The node's text, name, labels and placeholder, each without decoration. Only a control, a title or an element with
/// no children has any. For example, a field labelled `Email *` is also called `Email`.
pub(crate) fn undecorated_names(node: Node<'_>) -> Vec<String> {
    let has_title = node.is_control()
        || matches!(node.tag(), "label" | "legend" | "dt" | "caption")
        || matches!(node.role(), Some("columnheader" | "rowheader" | "heading"));
    let is_leaf = node.children().next().is_none();
    if !has_title && !is_leaf {
        return Vec::new();
    }
    let mut names: Vec<String> = node.rendered_text().into_iter().collect();
    if has_title {
        names.extend(
            node.name()
                .into_iter()
                .chain(accessible_name::labels(node))
                .chain(node.placeholder().map(Into::into)),
        );
        let holders = [node]
            .into_iter()
            .filter(|it| !it.is_editable() && it.tag() != "select")
            .chain(node.labels());
        names.extend(
            holders
                .filter(|it| it.descendants().nth(MAX_DESCENDANTS).is_none())
                .map(text_without_decoration),
        );
    }
    let mut names: Vec<String> = names
        .iter()
        .filter(|it| it.len() < MAX_NAME_BYTES)
        .filter_map(|it| strip_decoration(it))
        .collect();
    names.dedup();
    names
}
