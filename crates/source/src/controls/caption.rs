//! Finds the native field that a text labels by position alone: beside it or above it.

use crate::semantics::native;
use crate::tree::{Node, Rect};

/// How far above its field a caption may stand, in multiples of its own height. Farther text belongs to something else.
const MAX_GAP: f64 = 1.5;

fn is_left_of(words: Rect, field: Rect) -> bool {
    let middle = words.centre().1;
    field.y < middle
        && middle < field.bottom()
        && words.x < field.x
        && words.centre().0 < field.right()
}

fn is_above(words: Rect, field: Rect) -> bool {
    let is_near = field.y - words.bottom() <= MAX_GAP * words.height;
    words.centre().1 < field.y && is_near && words.x < field.right() && field.x < words.right()
}

/// The nearest text on the field's left, or else above it.
fn caption_of(field: Node<'_>) -> Option<Node<'_>> {
    let place = field.bounds()?;
    let texts = || {
        let all = field.snapshot().nodes();
        all.filter(|it| it.role() == Some("text") && it.is_visible() && !field.contains(*it))
            // Text with no letter, such as `€` or a slider's reading, is not a caption.
            .filter(|it| {
                it.text()
                    .is_some_and(|text| text.contains(char::is_alphabetic))
            })
            .filter_map(|it| Some((it, it.bounds()?)))
    };
    let left = texts()
        .filter(|(_, it)| is_left_of(*it, place))
        .max_by(|a, b| a.1.x.total_cmp(&b.1.x));
    let above = || {
        texts()
            .filter(|(_, it)| is_above(*it, place))
            .min_by(|a, b| b.1.y.total_cmp(&a.1.y))
    };
    left.or_else(above).map(|(words, _)| words)
}

/// The field, slider or dropdown whose caption this text is, if there is exactly one. A control with a label of its own
/// has no caption.
pub fn field_captioned_by(words: Node<'_>) -> Option<Node<'_>> {
    let line = words.bounds().filter(|_| !words.is_web())?;
    let takes_a_value =
        |it: &Node<'_>| it.is_editable() || matches!(it.role(), Some("slider" | "combobox"));
    let is_near = |it: &Node<'_>| {
        it.bounds()
            .is_some_and(|it| is_left_of(line, it) || is_above(line, it))
    };
    let mut fields = words
        .snapshot()
        .nodes()
        .filter(takes_a_value)
        .filter(is_near)
        .filter(|it| {
            it.is_visible() && native::label(*it).is_none() && caption_of(*it) == Some(words)
        });
    fields.next().filter(|_| fields.next().is_none())
}
