//! Reads and checks tables and lists: their rows, their cells and their order.

use onelook_source::internal::controls::table::{self, Header};
use onelook_source::internal::controls::{first_out_of_order, shown_text};
use onelook_source::internal::text::{fold, tidy};

use super::Element;
use crate::error::Detail;
use crate::explain::table::{MAX_ROWS, columns, format_row, texts};
use crate::find::pick::{self, PickPurpose};
use crate::find::{RetryReason, TableRelation, visible};
use crate::{Error, ErrorKind, Node, Order, Result};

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
        self.related(TableRelation::Items)
    }

    /// This row's cell in the column with this title.
    pub fn cell(&self, column: &str) -> Element {
        self.related(TableRelation::Cell(column.to_owned()))
    }

    fn related(&self, relation: TableRelation) -> Element {
        self.derive(|whole| Ok(whole.table_part(relation, &self.label())))
    }

    /// Waits until the visible matches, or the entries of the one list that matches, are in order.
    ///
    /// Amounts such as `$1,250.00` are compared as numbers. Fewer than two entries show no order, and fail.
    pub async fn should_be_sorted(&self, order: Order) -> Result<()> {
        self.check_order(order, true).await
    }

    /// Waits until they are in any other order than this.
    pub async fn should_not_be_sorted(&self, order: Order) -> Result<()> {
        self.check_order(order, false).await
    }

    async fn check_order(&self, order: Order, is_wanted: bool) -> Result<()> {
        let not = if is_wanted { "" } else { "not " };
        let direction = if order == Order::Ascending {
            "ascending"
        } else {
            "descending"
        };
        let (query, mut wait) = self
            .begin_wait(|label| format!("{label} {not}to be sorted {direction}"))
            .await?;
        wait.check(|view| {
            let entries = match &visible(query.matches(view)?)[..] {
                [] => return Err(RetryReason::NotFound),
                &[list] if list.role() != Some("row") && query.table_parts().is_empty() => {
                    table::data_rows(table::named_by(list))
                }
                several if query.table_parts().is_empty() => {
                    table::in_drawn_order(several.to_vec())
                }
                parts => parts.to_vec(),
            };
            let texts: Vec<String> = entries.iter().map(|entry| shown_text(*entry)).collect();
            match first_out_of_order(&texts, order) {
                Some(_) if !is_wanted => Ok(()),
                Some(at) => Err(RetryReason::assertion(
                    Some(entries[at].id()),
                    format!("{:?} comes before {:?}", texts[at - 1], texts[at]),
                )),
                None if texts.len() < 2 => Err(RetryReason::assertion(
                    None,
                    "it has fewer than two entries to compare",
                )),
                None if is_wanted => Ok(()),
                None => Err(RetryReason::assertion(
                    Some(entries[0].id()),
                    format!("it is, from {:?} to {:?}", texts[0], texts[texts.len() - 1]),
                )),
            }
        })
        .await
    }
}

fn row_texts(row: Node<'_>) -> Vec<String> {
    texts(&table::cells(row))
}

impl Table {
    /// The rows under the header. Pick one with [`Element::at`] or [`Element::with_text`].
    pub fn rows(&self) -> Element {
        self.0.related(TableRelation::Body)
    }

    /// The cells of the column with this title.
    pub fn column(&self, title: &str) -> Element {
        self.rows().cell(title)
    }

    /// The texts of the header and then of each row, all from one snapshot.
    pub async fn read(&self) -> Result<Vec<Vec<String>>> {
        self.0
            .read(PickPurpose::Table, false, |table, _| {
                let rows = |header: Header<'_>| {
                    [texts(&header.titles)]
                        .into_iter()
                        .chain(header.body.into_iter().map(row_texts))
                        .collect()
                };
                Header::of(table).map(rows).unwrap_or_default()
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
            .begin_wait(|label| {
                format!(
                    "{label} to have {} rows",
                    if exactly { "exactly these" } else { "these" }
                )
            })
            .await?;
        wait.check(|view| compare(pick::one(query, view, PickPurpose::Table)?, &rows, exactly))
            .await?;
        wait.note_found();
        Ok(())
    }
}

/// Compares a table with the expected rows. If the first of those names its columns, only these columns are compared.
/// Each actual row satisfies one expected row, so a row that is expected twice must be there twice.
fn compare(table: Node<'_>, expected: &[Vec<String>], exactly: bool) -> Result<(), RetryReason> {
    let unmet = |cause: String, details| {
        Err(RetryReason::detailed(
            ErrorKind::Assertion,
            Some(table.id()),
            cause,
            details,
        ))
    };
    let (header, titles) = (Header::of(table), &expected[0]);
    let column_indexes = |header: &Header<'_>| {
        titles
            .iter()
            .map(|title| header.column(title).ok_or(title))
            .collect::<Result<Vec<_>, _>>()
    };
    let (expected, actual): (_, Vec<Vec<String>>) = match header
        .as_ref()
        .map(|header| (header, column_indexes(header)))
    {
        Some((header, Ok(column_indexes))) => {
            let cell = |row, column| header.cell(row, column).map(shown_text).unwrap_or_default();
            (
                &expected[1..],
                header
                    .body
                    .iter()
                    .map(|row| {
                        column_indexes
                            .iter()
                            .map(|column| cell(*row, *column))
                            .collect()
                    })
                    .collect(),
            )
        }
        Some((header, Err(title))) if header.is_marked => {
            return unmet(format!("it has no column {title:?}"), vec![columns(header)]);
        }
        _ => (
            expected,
            table::data_rows(table).into_iter().map(row_texts).collect(),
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
    // Two more spaces align these rows with the missing ones.
    let found = actual
        .iter()
        .take(MAX_ROWS)
        .map(|row| Detail::labelled("found", format!("  {}", format_row(row))));
    unmet(
        cause,
        missing
            .iter()
            .map(|row| Detail::labelled("missing", format_row(row)))
            .chain(found)
            .chain(header.iter().filter(|it| it.is_marked).map(columns))
            .collect(),
    )
}
