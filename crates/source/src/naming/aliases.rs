//! The names of a web element without their decoration, which plain words match when nothing matches them exactly.

use super::accessible_name;
use super::decoration::{strip_decoration, strip_shortcut};
use crate::tree::{Node, SlotKind, Visit, flag, walk};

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

/// The text inside the node, without its decorative children and its fields. With `skips_controls`, it is also without
/// the links and buttons in it, such as the "Forgotten it?" in a password's label.
fn text_without_decoration(node: Node<'_>, skips_controls: bool) -> String {
    let (arena, mut text) = (node.arena(), String::new());
    walk(arena, node.index, |visit| match *visit {
        Visit::Enter(index) => {
            let part = node.at(index);
            index == node.index
                || (part.is_laid_out()
                    && !part.is_editable()
                    && part.tag() != "select"
                    && !(skips_controls && part.is_control())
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

/// A label with the loose words right after it, which a person reads as one: `<label>resolve</label> as`.
fn with_following_words(label: Node<'_>) -> Option<String> {
    let arena = label.arena();
    let next = arena.slot(label.index).end;
    let is_sibling_text = arena
        .slots
        .get(next as usize)
        .is_some_and(|it| it.kind == SlotKind::Text && it.parent == arena.slot(label.index).parent);
    let words = is_sibling_text
        .then(|| arena.content(next).trim())
        .filter(|it| !it.is_empty())?;
    Some(format!("{} {words}", label.rendered_text()?))
}

/// The words that no element holds just before a field with no label, or just after such a checkbox: `Link to: <input>`.
pub(crate) fn loose_caption(field: Node<'_>) -> Option<String> {
    let arena = field.arena();
    let is_toggle = field.checked().is_some();
    if !(is_toggle || field.is_editable() || field.tag() == "select") || !field.labels().is_empty()
    {
        return None;
    }
    let is_content = |it: &u32| match arena.slot(*it).kind {
        SlotKind::Text => !arena.content(*it).trim().is_empty(),
        _ => arena.is_element(*it) && field.at(*it).is_laid_out(),
    };
    let mut own = field;
    loop {
        let outer = own.parent()?;
        let content: Vec<u32> = arena.children(outer.index).filter(is_content).collect();
        if content.len() < 2 {
            own = outer;
            continue;
        }
        let at = content.iter().position(|it| *it == own.index)?;
        // In `Yes <input> No <input>`, the words come before their boxes.
        let is_after = is_toggle && arena.is_element(content[0]);
        let words = *content.get(if is_after { at + 1 } else { at.checked_sub(1)? })?;
        return (!arena.is_element(words)).then(|| arena.content(words).trim().to_owned());
    }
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
        names.extend(node.labels().into_iter().filter_map(with_following_words));
        names.extend(loose_caption(node));
        let holders = [node]
            .into_iter()
            .filter(|it| !it.is_editable() && it.tag() != "select")
            .chain(node.labels());
        names.extend(
            holders
                .filter(|it| it.descendants().nth(MAX_DESCENDANTS).is_none())
                .flat_map(|it| [false, true].map(|skips| text_without_decoration(it, skips))),
        );
    }
    let mut names: Vec<String> = names
        .iter()
        .filter(|it| it.len() < MAX_NAME_BYTES)
        .flat_map(|it| [strip_shortcut(it), strip_decoration(it)])
        .flatten()
        .collect();
    names.dedup();
    names
}
