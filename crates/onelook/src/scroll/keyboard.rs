//! What Android's keyboard covers wholly is left out of the tree, so it is known only from the screen before.

use onelook_source::widgets::counterpart;

use crate::find::{Query, View};
use crate::{Node, Platform, Snapshot};

/// No keyboard reaches higher up an upright screen than this share of it.
const HIGHEST_KEYBOARD: f64 = 0.4;

/// The screen to remember when `field` is typed into: the first of this form, on which no keyboard was up yet.
pub(crate) fn first_of_form(known: Option<Snapshot>, field: Node<'_>) -> Snapshot {
    let is_typing = field
        .snapshot()
        .nodes()
        .any(|it| it.is_editable() && it.is_focused());
    let known = known.filter(|known| is_typing && counterpart(field, known).is_some());
    known.unwrap_or_else(|| field.snapshot().clone())
}

/// The field that has the keyboard, if the missing element stood below it before that came up.
pub(super) fn field_above<'a>(
    query: &Query,
    view: &'a View,
    before: &Snapshot,
) -> Option<Node<'a>> {
    if view.platforms[0] != Platform::Android || view.found.is_some() {
        return None;
    }
    let field = view
        .snapshot
        .nodes()
        .find(|it| it.is_editable() && it.is_focused())?;
    let (screen, line) = (before.viewport()?, counterpart(field, before)?.bounds()?);
    let highest = if screen.height > screen.width {
        HIGHEST_KEYBOARD * screen.height
    } else {
        0.0
    };
    let earlier = View {
        snapshot: before.clone(),
        ..view.clone()
    };
    let was_low = |node: &Node<'_>| {
        node.is_visible()
            && node
                .bounds()
                .is_some_and(|it| it.y >= line.bottom().max(highest))
    };
    query
        .matches(&earlier)
        .ok()?
        .iter()
        .any(was_low)
        .then_some(field)
}
