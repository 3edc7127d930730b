//! The rows and cells of a table or a list, on any platform.

use super::shown_text;
use crate::{Node, Platform};

fn is_web(node: Node<'_>) -> bool {
    node.snapshot().dialect().platform() == Some(Platform::Web)
}

/// The visible descendants that pass the test, without looking inside those.
fn outermost<'a>(node: Node<'a>, test: impl Fn(Node<'a>) -> bool) -> Vec<Node<'a>> {
    let mut found: Vec<Node<'a>> = Vec::new();
    for inner in node.descendants().filter(|inner| inner.is_visible()) {
        if !found.last().is_some_and(|outer| outer.contains(inner)) && test(inner) {
            found.push(inner);
        }
    }
    found
}

fn is_row(node: Node<'_>) -> bool {
    matches!(
        node.role(),
        Some("row" | "listitem" | "option" | "menuitem")
    )
}

/// Every visible row, a header included. A container that has no rows by role has its children for them.
pub fn rows(container: Node<'_>) -> Vec<Node<'_>> {
    let by_role = outermost(container, is_row);
    if by_role.is_empty() {
        container
            .children()
            .filter(|child| child.is_visible() && child.text().is_some())
            .collect()
    } else {
        by_role
    }
}

pub fn is_marked_header(row: Node<'_>) -> bool {
    let cells = cells(row);
    cells.iter().any(|cell| cell.role() == Some("columnheader"))
        && cells
            .iter()
            .all(|cell| cell.role() != Some("cell") || cell.text().is_none())
}

/// The rows that hold data: not a marked header, and not a footer of totals.
pub fn items(container: Node<'_>) -> Vec<Node<'_>> {
    let in_footer = |row: &Node<'_>| row.parent().is_some_and(|group| group.tag() == "tfoot");
    rows(container)
        .into_iter()
        .filter(|row| !is_marked_header(*row) && !in_footer(row))
        .collect()
}

/// The rows under the header. A native table has no mark for its header, so there it is the first row.
pub fn body(table: Node<'_>) -> Vec<Node<'_>> {
    let header = header(table);
    items(table)
        .into_iter()
        .filter(|row| Some(*row) != header)
        .collect()
}

pub fn header(table: Node<'_>) -> Option<Node<'_>> {
    let rows = rows(table);
    rows.iter()
        .rfind(|row| {
            is_marked_header(**row) && row.parent().is_none_or(|group| group.tag() != "tfoot")
        })
        .or(rows.first())
        .copied()
}

pub fn cells(row: Node<'_>) -> Vec<Node<'_>> {
    let by_role = outermost(row, |it| {
        matches!(
            it.role(),
            Some("cell" | "gridcell" | "columnheader" | "rowheader")
        )
    });
    let found = match (by_role.is_empty(), is_web(row)) {
        (false, _) => by_role,
        (true, true) if row.role().is_none() => {
            row.children().filter(|child| child.is_visible()).collect()
        }
        (true, true) => Vec::new(),
        (true, false) => outermost(row, |it| {
            it.is_control()
                || it.role() == Some("text")
                || (it.text().is_some() && it.children().next().is_none())
        }),
    };
    if found.is_empty() { vec![row] } else { found }
}

/// The header's cell with this title. Its case and any sorting arrow do not count.
pub fn column<'a>(header: Node<'a>, title: &str) -> Option<(usize, Node<'a>)> {
    let bare = |text: &str| {
        crate::text::fold(text)
            .trim_matches(|c: char| matches!(c, ' ' | '\u{2190}'..='\u{2bff}'))
            .to_lowercase()
    };
    cells(header)
        .into_iter()
        .enumerate()
        .find(|(_, cell)| bare(&shown_text(*cell)) == bare(title))
}

/// A row's cell in a column. Where cells span columns or empty ones are left out, their places decide.
pub fn cell<'a>(row: Node<'a>, header: Node<'a>, title: &str) -> Option<Node<'a>> {
    let ((index, heading), own) = (column(header, title)?, cells(row));
    let Some(column) = heading
        .bounds()
        .filter(|_| own.len() != cells(header).len())
    else {
        return own.get(index).copied();
    };
    let overlap = |cell: &Node<'_>| {
        cell.bounds().map_or(0.0, |it| {
            it.right().min(column.right()) - it.x.max(column.x)
        })
    };
    own.into_iter()
        .filter(|cell| overlap(cell) > 1.0)
        .max_by(|a, b| overlap(a).total_cmp(&overlap(b)))
}
