//! A depth-first walk in drawing order, with shadow content in place and slots filled (the "flat tree" of CSS Scoping).

use super::arena::{Arena, SlotKind};

/// One event of a [`walk`].
pub(crate) enum Visit {
    Enter(u32),
    Leave(u32),
    /// A text node, and the element that gives it its style.
    Text(u32, u32),
}

/// Walks `root` and what is drawn in it. `visit` says whether to go inside an element that it entered.
pub(crate) fn walk(arena: &Arena, root: u32, mut visit: impl FnMut(&Visit) -> bool) {
    let mut pending = vec![Visit::Enter(root)];
    while let Some(step) = pending.pop() {
        let descend = visit(&step);
        let Visit::Enter(index) = step else { continue };
        pending.push(Visit::Leave(index));
        if descend {
            let children = arena.drawn_children(index).into_iter().rev();
            pending.extend(children.filter_map(|child| match arena.slot(child).kind {
                SlotKind::Element => Some(Visit::Enter(child)),
                SlotKind::Text => Some(Visit::Text(child, index)),
                _ => None,
            }));
        }
    }
}
