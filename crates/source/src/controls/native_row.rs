//! Native controls that are operated through a neighbour or a child: the switch in a row, and the buttons of a stepper.

use crate::content::{outermost, outwards};
use crate::thresholds::MAX_NATIVE_ROW_HEIGHT;
use crate::tree::{Node, Platform, Rect};

fn outermost_controls(outer: Node<'_>) -> Vec<Node<'_>> {
    let inside = outer.descendants();
    outermost(inside.filter(|inner| inner.is_control() && inner.is_visible()))
}

/// The switch or checkbox that a text in a native row stands for, if it is the row's only control. For example, "Wi-Fi"
/// in a settings row gives the switch at the row's end.
pub fn switch_in_row(words: Node<'_>) -> Option<Node<'_>> {
    let (screen, line) = (words.snapshot().viewport()?, words.bounds()?);
    let platform = words
        .snapshot()
        .dialect()
        .platform()
        .filter(|platform| *platform != Platform::Web)?;
    for row in outwards(words) {
        // iOS calls every row a cell, whether or not it takes a tap.
        let is_cell = platform == Platform::Ios && row.role() == Some("listitem");
        if row.is_control() && !is_cell {
            return None;
        }
        let is_row = row
            .bounds()
            .is_some_and(|it| it.height <= MAX_NATIVE_ROW_HEIGHT * screen.width.max(screen.height));
        let shares_line = |it: Rect| it.y < line.bottom() && line.y < it.bottom();
        let mut controls = outermost_controls(row);
        controls.retain(|control| is_row || control.bounds().is_some_and(shares_line));
        match controls[..] {
            [] if is_cell => return None,
            [] => {}
            [only] => {
                // A control with a different text of its own is not this text's, unless it is in the same iOS cell or
                // is an Android switch.
                let text_of = |node: Node<'_>| node.text().or_else(|| node.name());
                let belongs_to_text = is_cell
                    || only.role() == Some("switch") && platform == Platform::Android
                    || text_of(only).is_none()
                    || text_of(only) == text_of(words);
                return (only.checked().is_some() && belongs_to_text).then_some(only);
            }
            _ => return None,
        }
    }
    None
}

/// The buttons that lower and raise a stepper or an Android number picker. A picker at its end has only one.
pub fn stepper_buttons(stepper: Node<'_>) -> [Option<Node<'_>>; 2] {
    let controls = outermost_controls(stepper);
    let is_button = |node: &&Node<'_>| node.role() == Some("button");
    let (before, after) = match controls.iter().position(|control| control.is_editable()) {
        Some(field) => controls.split_at(field),
        None => controls.split_at(controls.len().min(1)),
    };
    [before, after].map(|side| side.iter().find(is_button).copied())
}
