//! The native field that some words stand beside or above, with nothing in the tree to tie the two.

use crate::vocabulary::native;
use crate::{Node, Rect};

/// How far above its field a caption may stand, in its own heights.
const WIDEST_GAP: f64 = 1.5;

fn is_left_of(words: Rect, field: Rect) -> bool {
    let middle = words.centre().1;
    field.y < middle
        && middle < field.bottom()
        && words.x < field.x
        && words.centre().0 < field.right()
}

fn is_above(words: Rect, field: Rect) -> bool {
    let is_near = field.y - words.bottom() <= WIDEST_GAP * words.height;
    words.centre().1 < field.y && is_near && words.x < field.right() && field.x < words.right()
}

/// The nearest words on its left, or else above it.
fn caption_of(field: Node<'_>) -> Option<Node<'_>> {
    let place = field.bounds()?;
    let texts = || {
        let all = field.snapshot().nodes();
        all.filter(|it| it.role() == Some("text") && it.is_visible() && !field.contains(*it))
            // A currency's sign or a slider's reading names nothing.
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

/// The one field, slider or list whose caption these words are. One that has a label of its own has no caption.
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
