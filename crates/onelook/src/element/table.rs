//! Tables and lists.

use onelook_source::text::{fold, tidy};
use onelook_source::widgets::{first_out_of_order, shown_text, table};

use super::Element;
use crate::find::pick::{self, Purpose};
use crate::find::{Miss, Relation, visible};
use crate::{Error, ErrorKind, Node, Order, Result};

const MOST_ROWS_SHOWN: usize = 8;

/// A table with a header. On a device, which has no mark for one, the header is its first row.
///
/// Only visible rows count, and on a device those are the ones on the screen.
#[derive(Clone, Debug)]
pub struct Table(Element);

impl Element {
    /// This element as a table.
    pub fn table(&self) -> Table {
        Table(self.clone())
    }

    /// The entries of this list.
    pub fn items(&self) -> Element {
        self.related(Relation::Items)
    }

    /// This row's cell in the column with this title.
    pub fn cell(&self, column: &str) -> Element {
        self.related(Relation::Cell(column.to_owned()))
    }

    fn related(&self, relation: Relation) -> Element {
        self.derive(|whole| Ok(whole.part(relation, &self.label())))
    }

    /// Waits until the visible matches, or the entries of the one list that matches, are in order.
    ///
    /// Amounts such as `$1,250.00` are compared as numbers. Fewer than two entries show no order, and fail.
    pub async fn should_be_sorted(&self, order: Order) -> Result<()> {
        let way = if order == Order::Ascending {
            "ascending"
        } else {
            "descending"
        };
        let (query, mut wait) = self
            .begin(|label| format!("{label} to be sorted {way}"))
            .await?;
        wait.until(|view| {
            let entries = match &visible(query.matches(view)?)[..] {
                [] => return Err(Miss::NotFound),
                &[list] if list.role() != Some("row") => table::items(list),
                several => several.to_vec(),
            };
            let texts: Vec<String> = entries.iter().map(|entry| shown_text(*entry)).collect();
            match first_out_of_order(&texts, order) {
                Some(at) => Err(Miss::unmet(
                    Some(entries[at].id()),
                    format!("{:?} comes before {:?}", texts[at - 1], texts[at]),
                )),
                None if texts.len() < 2 => Err(Miss::unmet(
                    None,
                    "it has fewer than two entries to compare",
                )),
                None => Ok(()),
            }
        })
        .await
    }
}

fn texts(row: Node<'_>) -> Vec<String> {
    table::cells(row).into_iter().map(shown_text).collect()
}

fn drawn(row: &[String]) -> String {
    format!("| {} |", row.join(" | "))
}

impl Table {
    /// The rows under the header. Pick one with [`Element::at`] or [`Element::with_text`].
    pub fn rows(&self) -> Element {
        self.0.related(Relation::Body)
    }

    /// The cells of the column with this title.
    pub fn column(&self, title: &str) -> Element {
        self.rows().cell(title)
    }

    /// The texts of the header and then of each row, all from one snapshot.
    pub async fn read(&self) -> Result<Vec<Vec<String>>> {
        self.0
            .inspect(|table| {
                table::header(table)
                    .into_iter()
                    .chain(table::body(table))
                    .map(texts)
                    .collect()
            })
            .await
    }

    /// Waits until it has these rows, among others and in any order.
    ///
    /// The first of `rows` names the columns to compare. For a list that has no header, all are whole rows.
    pub async fn should_contain(&self, rows: &[impl AsRef<[String]>]) -> Result<()> {
        self.should_have(rows, false).await
    }

    /// Like [`Table::should_contain`], but with no other rows and in this order.
    pub async fn should_contain_exactly(&self, rows: &[impl AsRef<[String]>]) -> Result<()> {
        self.should_have(rows, true).await
    }

    async fn should_have(&self, rows: &[impl AsRef<[String]>], exactly: bool) -> Result<()> {
        let rows: Vec<Vec<String>> = rows
            .iter()
            .map(|row| row.as_ref().iter().map(|cell| tidy(cell)).collect())
            .collect();
        if rows.is_empty() {
            return Err(Error::invalid(
                "there are no rows to look for, so this check could not fail",
            ));
        }
        let (query, mut wait) = self
            .0
            .begin(|label| {
                format!(
                    "{label} to have {} rows",
                    if exactly { "exactly these" } else { "these" }
                )
            })
            .await?;
        wait.until(|view| compare(pick::one(query, view, Purpose::Text)?, &rows, exactly))
            .await
    }
}

fn compare(table: Node<'_>, expected: &[Vec<String>], exactly: bool) -> Result<(), Miss> {
    let unmet = |cause: String, details| {
        Err(Miss::Unmet(
            ErrorKind::Assertion,
            Some(table.id()),
            cause,
            details,
        ))
    };
    let (header, titles) = (table::header(table), &expected[0]);
    let unknown = titles
        .iter()
        .find(|title| header.is_none_or(|header| table::column(header, title).is_none()));
    let (expected, actual): (_, Vec<Vec<String>>) = match (header, unknown) {
        (Some(header), None) => {
            let cell = |row, title: &String| {
                table::cell(row, header, title)
                    .map(shown_text)
                    .unwrap_or_default()
            };
            (
                &expected[1..],
                table::body(table)
                    .into_iter()
                    .map(|row| titles.iter().map(|title| cell(row, title)).collect())
                    .collect(),
            )
        }
        (Some(header), Some(title)) if table::is_marked_header(header) => {
            return unmet(
                format!("it has no column {title:?}"),
                vec![format!("columns: {}", drawn(&texts(header)))],
            );
        }
        _ => (
            expected,
            table::items(table).into_iter().map(texts).collect(),
        ),
    };
    let folded = |row: &Vec<String>| row.iter().map(|cell| fold(cell)).collect::<Vec<_>>();
    let mut unused: Vec<Vec<String>> = actual.iter().map(folded).collect();
    let missing: Vec<_> = expected
        .iter()
        .filter(|row| {
            let wanted = folded(row);
            unused
                .iter()
                .position(|it| *it == wanted)
                .map(|at| unused.remove(at))
                .is_none()
        })
        .collect();
    let cause = match missing.len() {
        0 if !exactly || actual.iter().map(folded).eq(expected.iter().map(folded)) => return Ok(()),
        0 if unused.is_empty() => "their order is another".to_owned(),
        0 => format!("it has {} more", unused.len()),
        count => format!("{count} {} missing", if count == 1 { "is" } else { "are" }),
    };
    let found = actual
        .iter()
        .take(MOST_ROWS_SHOWN)
        .map(|row| format!("found:   {}", drawn(row)));
    unmet(
        cause,
        missing
            .iter()
            .map(|row| format!("missing: {}", drawn(row)))
            .chain(found)
            .collect(),
    )
}
