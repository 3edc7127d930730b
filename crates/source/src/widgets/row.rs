//! Controls that are worked through a part of them, or through a neighbour.

use crate::{Node, Platform, Rect};

/// The tallest row, as a share of the screen's longer side. It has room for a title and three more lines.
const TALLEST_ROW: f64 = 0.15;

fn outermost_controls(outer: Node<'_>) -> Vec<Node<'_>> {
    let mut controls: Vec<Node<'_>> = Vec::new();
    for inner in outer
        .descendants()
        .filter(|inner| inner.is_control() && inner.is_visible())
    {
        if !controls.last().is_some_and(|last| last.contains(inner)) {
            controls.push(inner);
        }
    }
    controls
}

/// The switch or box that a native row's words stand for, where the row has no other control.
pub fn switch_for(words: Node<'_>) -> Option<Node<'_>> {
    let (screen, line) = (words.snapshot().viewport()?, words.bounds()?);
    let platform = words
        .snapshot()
        .dialect()
        .platform()
        .filter(|platform| *platform != Platform::Web)?;
    for row in [words].into_iter().chain(words.ancestors().take(4)) {
        // iOS calls every row a cell, whether or not it takes a tap.
        let is_cell = platform == Platform::Ios && row.role() == Some("listitem");
        if row.is_control() && !is_cell {
            return None;
        }
        let is_row = row
            .bounds()
            .is_some_and(|it| it.height <= TALLEST_ROW * screen.width.max(screen.height));
        let shares_line = |it: Rect| it.y < line.bottom() && line.y < it.bottom();
        let mut controls = outermost_controls(row);
        controls.retain(|control| is_row || control.bounds().is_some_and(shares_line));
        match controls[..] {
            [] if is_cell => return None,
            [] => {}
            [only] => {
                // One that has other words of its own is another row's.
                let said = |node: Node<'_>| node.text().or_else(|| node.name());
                let is_its = is_cell
                    || only.role() == Some("switch") && platform == Platform::Android
                    || said(only).is_none()
                    || said(only) == said(words);
                return (only.checked().is_some() && is_its).then_some(only);
            }
            _ => return None,
        }
    }
    None
}

/// The buttons that lower and raise a stepper or an Android number picker. A picker at its end has only one.
pub fn step_buttons(stepper: Node<'_>) -> [Option<Node<'_>>; 2] {
    let controls = outermost_controls(stepper);
    let is_button = |node: &&Node<'_>| node.role() == Some("button");
    let (before, after) = match controls.iter().position(|control| control.is_editable()) {
        Some(field) => controls.split_at(field),
        None => controls.split_at(controls.len().min(1)),
    };
    [before, after].map(|side| side.iter().find(is_button).copied())
}
