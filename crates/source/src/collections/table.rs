//! The rows and cells of a table or a list as they are drawn, on any platform.

use std::cmp::Ordering;

use super::drawn_table::{divisions, drawn_rows};
use crate::content::{branches, has_words, is_mirrored, is_title, outwards};
use crate::tree::{Node, Rect};

/// The descendants that pass the test, without looking inside those.
fn outermost<'a>(node: Node<'a>, test: impl Fn(Node<'a>) -> bool) -> Vec<Node<'a>> {
    crate::content::outermost(node.descendants().filter(|it| test(*it)))
}

fn is_row(node: Node<'_>) -> bool {
    matches!(
        node.role(),
        Some("row" | "listitem" | "option" | "menuitem")
    )
}

/// Whether it has the role of a table or a grid.
pub fn is_table(node: Node<'_>) -> bool {
    matches!(node.role(), Some("table" | "grid" | "treegrid"))
}

/// Sorts nodes that stand in one column or on one line as they are drawn. Any others keep the order of the tree.
pub fn in_drawn_order(mut nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    let boxes: Option<Vec<Rect>> = nodes
        .iter()
        .map(|it| it.bounds().filter(|_| it.is_web()))
        .collect();
    let Some((boxes, first)) = boxes.zip(nodes.first().copied()) else {
        return nodes;
    };
    let place = |node: &Node<'_>| node.bounds().map_or((0.0, 0.0), |it| (it.x, it.y));
    let share = |span: fn(&Rect) -> (f64, f64)| {
        let (start, end) = boxes
            .iter()
            .map(span)
            .fold((f64::MIN, f64::MAX), |a, b| (a.0.max(b.0), a.1.min(b.1)));
        start < end
    };
    if share(|it| (it.y, it.bottom())) {
        let is_mirrored = is_mirrored(first);
        let direction = |order: Ordering| if is_mirrored { order.reverse() } else { order };
        nodes.sort_by(|a, b| direction(place(a).0.total_cmp(&place(b).0)));
    } else if share(|it| (it.x, it.right())) || first.role() == Some("row") {
        nodes.sort_by(|a, b| place(a).1.total_cmp(&place(b).1));
    }
    nodes
}

/// Whether two ARIA rows in different parents have the same top and height, within a pixel. A grid with pinned columns
/// splits each row so.
fn are_one_row(a: Node<'_>, b: Node<'_>) -> bool {
    let is_level =
        |(a, b): (Rect, Rect)| (a.y - b.y).abs() < 1.0 && (a.height - b.height).abs() < 1.0;
    a.tag() != "tr"
        && a.role() == Some("row")
        && b.role() == Some("row")
        && a.parent() != b.parent()
        && a.bounds().zip(b.bounds()).is_some_and(is_level)
}

/// The pieces of a row. A grid with pinned columns keeps several, and any other row is its only piece.
pub fn row_parts(row: Node<'_>) -> Vec<Node<'_>> {
    let grid = row
        .ancestors()
        .find(|it| is_table(*it))
        .filter(|_| row.role() == Some("row") && row.tag() != "tr");
    let parts = |grid| {
        outermost(grid, |it| {
            it == row || (it.is_visible() && are_one_row(row, it))
        })
    };
    grid.map_or_else(|| vec![row], parts)
}

/// Every visible row from the top down, a header included. A container that has no rows by role has the boxes that
/// line up in it, or else whatever it is divided into.
pub fn rows(container: Node<'_>) -> Vec<Node<'_>> {
    // A header that is kept for screen readers alone still names the columns.
    let is_kept = |it: Node<'_>| it.is_visible() || (it.is_laid_out() && is_marked_header(it));
    let mut found = outermost(container, |it| is_row(it) && is_kept(it));
    // The options of a grid's toolbar or pager are no rows of it.
    if found.iter().any(|it| it.role() == Some("row")) {
        found.retain(|it| it.role() == Some("row"));
    }
    // In a tree that is drawn as a table, an entry holds those under it, and its row is only its own line.
    let is_a_tree = || {
        found.iter().any(|it| {
            it.role() != Some("row")
                && it
                    .descendants()
                    .any(|inner| is_row(inner) && inner.is_visible())
        })
    };
    if !is_table(container) && (found.is_empty() || is_a_tree()) {
        found = Some(drawn_rows(container))
            .filter(|it| !it.is_empty())
            .unwrap_or(found);
    }
    if found.is_empty() {
        found = branches(container);
        // A list with one entry has the entry's parts, and is not divided as that is.
        let outer = outermost(container, |it| it.is_visible() && it.text().is_some());
        if outer.len() == 1
            && !found
                .windows(2)
                .all(|it| super::alike::are_alike(it[0], it[1]))
            || found.is_empty()
        {
            found = outer;
        }
        found.retain(|it| it.text().is_some());
    }
    let mut rows = in_drawn_order(found);
    rows.dedup_by(|a, b| are_one_row(*a, *b));
    rows
}

/// Whether it is set off as a header row: it has a column header, and no data cell with text. Where there are no roles,
/// all its cells are bold and those of the row under it are not.
pub fn is_marked_header(row: Node<'_>) -> bool {
    let own = own_cells(row);
    if own.is_empty() {
        let is_bold = |row: Node<'_>| {
            let titles: Vec<_> = divisions(row)
                .into_iter()
                .filter(|it| has_words(*it))
                .collect();
            titles.len() > 1 && titles.into_iter().all(is_title)
        };
        let below = || {
            let next = crate::content::parts_after(row).next()?;
            outwards(next).find(|it| super::drawn_table::line_up(row, *it))
        };
        return row.role().is_none() && is_bold(row) && below().is_some_and(|it| !is_bold(it));
    }
    own.iter().any(|cell| cell.role() == Some("columnheader"))
        && own
            .iter()
            .all(|cell| cell.role() != Some("cell") || cell.text().is_none())
}

/// Whether it only says that there are no rows: it is the one row under a header of several columns, and has one cell.
pub(super) fn is_placeholder(row: Node<'_>, all: &[Node<'_>]) -> bool {
    let mut others = all
        .iter()
        .filter(|it| **it != row && !is_footer_or_filter(**it))
        .peekable();
    own_cells(row).len() == 1
        && others.peek().is_some()
        && others.all(|it| is_marked_header(*it) && own_cells(*it).len() > 1)
}

/// Whether it is grouped with a header row without being one, as a row of filter fields is.
fn is_filter_row(row: Node<'_>) -> bool {
    let Some(group) = row
        .parent()
        .filter(|it| it.tag() != "tbody" && !is_table(*it))
    else {
        return false;
    };
    let is_head = || {
        group
            .children()
            .all(|it| is_marked_header(it) || it.rendered_text().is_none())
    };
    (group.tag() == "thead" || (row.rendered_text().is_none() && is_head()))
        && !is_marked_header(row)
        && group.children().any(is_marked_header)
}

/// Whether it has neither titles nor data: it is a footer of totals, or a row of filters.
pub(super) fn is_footer_or_filter(row: Node<'_>) -> bool {
    row.parent().is_some_and(|group| group.tag() == "tfoot") || is_filter_row(row)
}

/// The rows that hold data: all but headers, filters, footers, and a line such as "Nothing found".
pub fn data_rows(container: Node<'_>) -> Vec<Node<'_>> {
    let all = rows(container);
    let holds_data = |row: &Node<'_>| {
        !is_marked_header(*row) && !is_footer_or_filter(*row) && !is_placeholder(*row, &all)
    };
    all.iter().copied().filter(holds_data).collect()
}

fn is_cell(node: Node<'_>) -> bool {
    matches!(
        node.role(),
        Some("cell" | "gridcell" | "columnheader" | "rowheader")
    )
}

fn own_cells(row: Node<'_>) -> Vec<Node<'_>> {
    outermost(row, |it| is_cell(it) && it.is_laid_out())
}

/// A row's cells as they are drawn. With no cell roles, they are a plain web row's children, or a native row's texts
/// and controls. A row with none is its own single cell.
pub fn cells(row: Node<'_>) -> Vec<Node<'_>> {
    let by_role: Vec<Node<'_>> = row_parts(row).into_iter().flat_map(own_cells).collect();
    let found = match (by_role.is_empty(), row.is_web()) {
        // A `<tr>` has its cells in document order, even when a sticky one is drawn over the others.
        (false, _) if row.tag() == "tr" => by_role,
        (false, _) => in_drawn_order(by_role),
        (true, true) if row.role().is_none() => divisions(row),
        (true, true) => Vec::new(),
        (true, false) => outermost(row, |it| {
            let is_text = it.role() == Some("text")
                || (it.text().is_some() && it.children().next().is_none());
            it.is_visible() && (it.is_control() || is_text)
        }),
    };
    if found.is_empty() { vec![row] } else { found }
}
