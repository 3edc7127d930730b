//! The titles of a table's columns, and the cell of a row under one of them.

use super::drawn_table::{cells_of_line, divisions};
use super::table::{cells, data_rows, is_footer_or_filter, is_marked_header, rows};
use crate::controls::shown_text;
use crate::naming::undecorated_names;
use crate::strings::caseless;
use crate::text::fold;
use crate::thresholds::EDGE_SLACK;
use crate::tree::Node;

/// A row's cells. An entry of a list is one cell, unless it is drawn as a line of several.
fn columns_of(row: Node<'_>) -> Vec<Node<'_>> {
    match cells(row) {
        whole if whole == [row] && row.is_web() && cells_of_line(row).is_some() => divisions(row),
        several => several,
    }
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
    /// Its rows of filters and of totals.
    pub(crate) other_rows: Vec<Node<'a>>,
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
        let other_rows = all
            .iter()
            .copied()
            .filter(|row| is_footer_or_filter(*row))
            .collect();
        if marked.is_empty() {
            let first = *all.first()?;
            body.retain(|row| *row != first);
            return Some(Self {
                titles: columns_of(first),
                is_marked: false,
                body,
                other_rows,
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
                        && lower.iter().all(|below| overlap(*it, *below) <= EDGE_SLACK))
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
            other_rows,
        })
    }

    /// The index of the column with this title, ignoring case, a second line, and decoration such as a sorting
    /// arrow or a count.
    pub fn column(&self, title: &str) -> Option<usize> {
        let plain = |text: &str| {
            caseless(
                fold(text).trim_matches(|it: char| matches!(it, ' ' | '\u{2190}'..='\u{2bff}')),
            )
        };
        let is = |text: &str| plain(text) == plain(title);
        let matches_undecorated =
            |cell: &Node<'_>| cell.is_web() && undecorated_names(*cell).iter().any(|it| is(it));
        let matches_first_line = |cell: &Node<'_>| {
            let text = cell.text().unwrap_or_default();
            text.lines()
                .find(|it| it.contains(char::is_alphanumeric))
                .is_some_and(is)
        };
        let titles = || self.titles.iter();
        titles()
            .position(|cell| is(&shown_text(*cell)))
            .or_else(|| titles().position(matches_undecorated))
            .or_else(|| titles().position(matches_first_line))
    }

    /// A row's cell in a column. If the row has a cell for each title, it is taken by index. Otherwise it is the one
    /// that lies most under the title, or one that spans down from an earlier row.
    pub fn cell(&self, row: Node<'a>, column: usize) -> Option<Node<'a>> {
        let (title, own) = (self.titles[column], columns_of(row));
        if own.len() == self.titles.len() || title.bounds().is_none() {
            return own.get(column).copied();
        }
        let under_it = |cells: Vec<Node<'a>>| {
            cells
                .into_iter()
                .filter(|cell| overlap(*cell, title) > EDGE_SLACK)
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

/// The rows that a person counts. Where nothing marks a header, as on a phone, the first row is left out if it reads as
/// one: it has only words, over a column of numbers or, on a phone, over controls.
pub fn counted_rows(table: Node<'_>) -> Vec<Node<'_>> {
    let mut all = data_rows(table);
    let Some(header) = Header::of(table).filter(|it| !it.is_marked && it.titles.len() > 1) else {
        return all;
    };
    let has_digits = |cell: Node<'_>| shown_text(cell).contains(|it: char| it.is_ascii_digit());
    let is_a_number = |cell: Node<'_>| {
        let text = shown_text(cell);
        2 * text.chars().filter(char::is_ascii_digit).count()
            >= text
                .chars()
                .filter(|it| it.is_alphanumeric())
                .count()
                .max(1)
    };
    let is_control = |cell: &Node<'_>| !cell.is_web() && cell.is_control();
    let has_numbers = |column| {
        header
            .body
            .iter()
            .all(|row| header.cell(*row, column).is_some_and(is_a_number))
    };
    let has_data_under_it = (0..header.titles.len()).any(has_numbers)
        || header
            .body
            .iter()
            .all(|row| cells(*row).iter().any(is_control));
    let has_only_words = !header
        .titles
        .iter()
        .any(|it| has_digits(*it) || is_control(it));
    if header.titles.iter().all(|it| it.role() == Some("heading"))
        || (has_only_words && !header.body.is_empty() && has_data_under_it)
    {
        all.retain(|row| header.body.contains(row));
    }
    all
}
