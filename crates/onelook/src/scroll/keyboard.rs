//! Detects an element under Android's keyboard. Android leaves what the keyboard wholly covers out of the tree, so
//! such an element is known only from the screen before the keyboard came up.

use onelook_source::internal::controls::find_same_element;

use crate::find::{Query, View};
use crate::{Node, Platform, Snapshot};

/// The share of a portrait screen's height, from the top, that a keyboard is taken never to cover.
const HIGHEST_KEYBOARD: f64 = 0.4;

/// The screen to remember when `field` is typed into: the first of this form, on which no keyboard was up yet.
pub(crate) fn form_before_keyboard(known: Option<Snapshot>, field: Node<'_>) -> Snapshot {
    let is_typing = field
        .snapshot()
        .nodes()
        .any(|it| it.is_editable() && it.is_focused());
    let known = known.filter(|known| is_typing && find_same_element(field, known).is_some());
    known.unwrap_or_else(|| field.snapshot().clone())
}

/// The focused field, if the missing element was below it and within the keyboard's reach on the screen `before`.
pub(super) fn field_above<'a>(
    query: &Query,
    view: &'a View,
    before: &Snapshot,
) -> Option<Node<'a>> {
    if view.platform() != Platform::Android || view.server_matches.is_some() {
        return None;
    }
    let field = view
        .snapshot
        .nodes()
        .find(|it| it.is_editable() && it.is_focused())?;
    let (screen, line) = (
        before.viewport()?,
        find_same_element(field, before)?.bounds()?,
    );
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
