//! Web controls that are hidden, and what is drawn in their place.

use crate::content::{is_tiny, outermost, outwards, part_count, parts_after};
use crate::tree::Node;

/// Whether it is the tiny or invisible field in which a code editor takes its keys.
pub fn is_hidden_editor(field: Node<'_>) -> bool {
    let takes_keys =
        field.tag() == "textarea" || (field.role() == Some("textbox") && !field.is_editable());
    takes_keys
        && field.bounds().is_some()
        && (is_tiny(field) || !field.is_visible() || !field.is_editable())
}

/// Whether input can reach it, and the page means a person to use it.
pub(super) fn is_usable(node: Node<'_>) -> bool {
    (node.is_laid_out() || is_hidden_editor(node)) && node.attribute("aria-hidden") != Some("true")
}

/// What is drawn right after a hidden node, in the nearest element around it that draws anything.
pub(super) fn drawn_after(hidden: Node<'_>) -> Option<Node<'_>> {
    let own = part_count(hidden);
    let holder = hidden.ancestors().find(|it| part_count(*it) > own)?;
    holder
        .children()
        .find(|it| it.id() > hidden.id() && it.is_laid_out())
        .or_else(|| outwards(parts_after(hidden).next()?).find(|it| it.parent() == Some(holder)))
}

/// The widget that is drawn in place of a hidden `<select>` or `<textarea>`, or else the control itself. The widget lies
/// around the control, or is in what is drawn right after it.
pub fn visible_replacement<'a>(control: Node<'a>) -> Node<'a> {
    let is_list = control.tag() == "select";
    let is_small = control.bounds().is_none() || is_tiny(control);
    if !(is_list || control.tag() == "textarea") || (is_usable(control) && !(is_list && is_small)) {
        return control;
    }
    let suits = |it: Node<'a>| {
        let opens = it.role() == Some("combobox") || it.attribute("aria-haspopup").is_some();
        it != control
            && it
                .labels()
                .iter()
                .all(|label| label.labelled_control() != Some(it) || !label.is_visible() || is_list)
            && if is_list {
                opens && it.tag() != "select"
            } else {
                (it.is_editable() || is_hidden_editor(it)) && it.tag() != "input"
            }
    };
    let beside = || {
        let next = drawn_after(control)?;
        let inside = [next].into_iter().chain(next.descendants());
        outermost(inside.filter(|it| suits(*it) && is_usable(*it)))
            .first()
            .copied()
    };
    let around = control.ancestors().find(|outer| suits(*outer));
    around.or_else(beside).unwrap_or(control)
}
