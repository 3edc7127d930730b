//! The rows and cells of a table or a list as they are drawn, on any platform.

use std::cmp::Ordering;

use super::shown::shown_text;
use crate::naming::undecorated_names;
use crate::strings::caseless;
use crate::text::fold;
use crate::tree::{Node, Rect};

/// The descendants that pass the test, without looking inside those.
fn outermost<'a>(node: Node<'a>, test: impl Fn(Node<'a>) -> bool) -> Vec<Node<'a>> {
    let mut found: Vec<Node<'a>> = Vec::new();
    for inner in node.descendants() {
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

/// Whether it has the role of a table or a grid.
pub fn is_table(node: Node<'_>) -> bool {
    matches!(node.role(), Some("table" | "grid" | "treegrid"))
}

/// The table that a caption or a heading names, or else the node itself.
pub fn named_by(node: Node<'_>) -> Node<'_> {
    let around = || [node].into_iter().chain(node.ancestors().take(3));
    let by_caption = around()
        .find(|it| it.tag() == "caption")
        .and_then(Node::parent);
    let by_heading = || {
        let heading = around().find(|it| it.role() == Some("heading") && it.is_web())?;
        let later = heading
            .ancestors()
            .take(3)
            .flat_map(|outer| outer.descendants().filter(move |it| it.id() > heading.id()));
        later
            .filter(|it| it.is_visible())
            .find(|it| is_table(*it) || it.role() == Some("heading"))
            .filter(|it| is_table(*it))
    };
    by_caption.or_else(by_heading).unwrap_or(node)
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
        let is_mirrored = first.ancestors().find_map(|it| it.attribute("dir")) == Some("rtl");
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

/// Every visible row from the top down, a header included. A container that has no rows by role has its children.
pub fn rows(container: Node<'_>) -> Vec<Node<'_>> {
    // A header that is kept for screen readers alone still names the columns.
    let is_kept = |it: Node<'_>| it.is_visible() || (it.is_laid_out() && is_marked_header(it));
    let mut found = outermost(container, |it| is_row(it) && is_kept(it));
    // The options of a grid's toolbar or pager are no rows of it.
    if found.iter().any(|it| it.role() == Some("row")) {
        found.retain(|it| it.role() == Some("row"));
    }
    if found.is_empty() {
        found = container
            .children()
            .filter(|child| child.is_visible() && child.text().is_some())
            .collect();
    }
    let mut rows = in_drawn_order(found);
    rows.dedup_by(|a, b| are_one_row(*a, *b));
    rows
}

/// Whether the markup makes it a header row: it has a column header, and no data cell with text.
pub fn is_marked_header(row: Node<'_>) -> bool {
    let cells = own_cells(row);
    cells.iter().any(|cell| cell.role() == Some("columnheader"))
        && cells
            .iter()
            .all(|cell| cell.role() != Some("cell") || cell.text().is_none())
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
fn is_footer_or_filter(row: Node<'_>) -> bool {
    row.parent().is_some_and(|group| group.tag() == "tfoot") || is_filter_row(row)
}

/// The rows that hold data: all but headers, filters and footers.
pub fn data_rows(container: Node<'_>) -> Vec<Node<'_>> {
    rows(container)
        .into_iter()
        .filter(|row| !is_marked_header(*row) && !is_footer_or_filter(*row))
        .collect()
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
        (true, true) if row.role().is_none() => {
            row.children().filter(|child| child.is_visible()).collect()
        }
        (true, true) => Vec::new(),
        (true, false) => outermost(row, |it| {
            let is_text = it.role() == Some("text")
                || (it.text().is_some() && it.children().next().is_none());
            it.is_visible() && (it.is_control() || is_text)
        }),
    };
    if found.is_empty() { vec![row] } else { found }
}

/// The width that two nodes share. It is negative if they are apart.
fn overlap(a: Node<'_>, b: Node<'_>) -> f64 {
    a.bounds()
        .zip(b.bounds())
        .map_or(0.0, |(a, b)| a.right().min(b.right()) - a.x.max(b.x))
}

/// The titles of a table's columns. Where no row is marked as a header, as in a native table, the first row is used.
pub struct Header<'a> {
    /// One for each column, from the left. A title that groups others is not among them.
    pub titles: Vec<Node<'a>>,
    /// Whether the markup says that these are titles.
    pub is_marked: bool,
    /// The rows under it.
    pub body: Vec<Node<'a>>,
}

impl<'a> Header<'a> {
    /// The table's header, unless it has no rows.
    ///
    /// Of several header rows, the lowest gives the titles. A higher one adds those with no title under them.
    pub fn of(table: Node<'a>) -> Option<Self> {
        let all = rows(table);
        let (marked, mut body): (Vec<Node<'a>>, Vec<Node<'a>>) = all
            .iter()
            .filter(|row| !is_footer_or_filter(**row))
            .partition(|row| is_marked_header(**row));
        if marked.is_empty() {
            let first = *all.first()?;
            body.retain(|row| *row != first);
            return Some(Self {
                titles: cells(first),
                is_marked: false,
                body,
            });
        }
        // Among several header rows, one with no text names no column.
        let is_titled = |row: &&Node<'a>| {
            marked.len() == 1 || cells(**row).iter().any(|it| it.rendered_text().is_some())
        };
        let mut titles: Vec<Node<'a>> = Vec::new();
        for row in marked
            .iter()
            .filter(is_titled)
            .filter(|row| {
                row.bounds().is_none() || body.first().is_none_or(|first| row.id() < first.id())
            })
            .rev()
        {
            let lower = titles.clone();
            let is_column = |it: &Node<'a>| {
                lower.is_empty()
                    || (it.bounds().is_some()
                        && lower.iter().all(|below| overlap(*it, *below) <= 1.0))
            };
            titles.extend(cells(*row).into_iter().filter(is_column));
            if titles.len() > lower.len() && !lower.is_empty() {
                titles.sort_by(|a, b| {
                    a.bounds()
                        .map_or(0.0, |it| it.x)
                        .total_cmp(&b.bounds().map_or(0.0, |it| it.x))
                });
            }
        }
        if titles.is_empty() {
            titles = cells(marked[0]);
        }
        Some(Self {
            titles,
            is_marked: true,
            body,
        })
    }

    /// The index of the column with this title, ignoring case and decoration such as a sorting arrow or a count.
    pub fn column(&self, title: &str) -> Option<usize> {
        let plain = |text: &str| {
            caseless(
                fold(text).trim_matches(|it: char| matches!(it, ' ' | '\u{2190}'..='\u{2bff}')),
            )
        };
        let is = |text: &str| plain(text) == plain(title);
        let matches_undecorated =
            |cell: &Node<'_>| cell.is_web() && undecorated_names(*cell).iter().any(|it| is(it));
        let titles = || self.titles.iter();
        titles()
            .position(|cell| is(&shown_text(*cell)))
            .or_else(|| titles().position(matches_undecorated))
    }

    /// A row's cell in a column. If the row has a cell for each title, it is taken by index. Otherwise it is the one
    /// that lies most under the title, or one that spans down from an earlier row.
    pub fn cell(&self, row: Node<'a>, column: usize) -> Option<Node<'a>> {
        let (title, own) = (self.titles[column], cells(row));
        if own.len() == self.titles.len() || title.bounds().is_none() {
            return own.get(column).copied();
        }
        let under_it = |cells: Vec<Node<'a>>| {
            cells
                .into_iter()
                .filter(|cell| overlap(*cell, title) > 1.0)
                .max_by(|a, b| overlap(*a, title).total_cmp(&overlap(*b, title)))
        };
        let from_above = || {
            let (middle, earlier) = (
                row.bounds()?.centre().1,
                self.body.iter().take_while(|it| **it != row),
            );
            let spanning = earlier
                .flat_map(|it| it.children())
                .filter(|it| it.attribute("rowspan").is_some());
            under_it(
                spanning
                    .filter(|it| it.bounds().is_some_and(|it| it.bottom() > middle))
                    .collect(),
            )
        };
        under_it(own).or_else(from_above)
    }
}
