//! Reads and checks tables and lists: their rows, their cells and their order.

use onelook_source::internal::collections::{self, Header};
use onelook_source::internal::content::{in_document_order, in_reading_order};
use onelook_source::internal::controls::{first_out_of_order, shown_text};
use onelook_source::internal::layers::prefer_frontmost;
use onelook_source::internal::text::{fold, tidy};

use super::Element;
use crate::error::Detail;
use crate::explain::table::{MAX_ROWS, columns, format_row, texts};
use crate::find::pick::{self, PickPurpose};
use crate::find::{Intent, Query, RetryReason, TableRelation, View, visible};
use crate::wait::CheckKind;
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

    /// Waits until this and the other element are visible, and this comes first in reading order. Plain words also match
    /// inside longer text. If either has several matches, every pair must be in that order.
    pub async fn should_come_before(&self, other: &Element) -> Result<()> {
        let goal = |label| format!("{label} to come before {}", other.label());
        let ((earlier, mut wait), later) = (self.begin_wait(goal).await?, other.query()?);
        wait.set_intent(Intent::See);
        wait.check(|view| {
            let shown = |query: &Query, label: String| {
                let found = prefer_frontmost(visible(query.presence_matches(view)?));
                let missing =
                    || RetryReason::unmet(ErrorKind::NotFound, format!("{label} is not visible"));
                Some(found).filter(|it| !it.is_empty()).ok_or_else(missing)
            };
            check_precedence(
                &shown(earlier, self.label())?,
                &shown(later, other.label())?,
            )
        })
        .await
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
            let mut shown = visible(query.matches(view)?);
            if shown.len() < 2 {
                shown = visible(query.collections(view)?);
            }
            let entries = match &shown[..] {
                [] => return Err(RetryReason::NotFound),
                &[list]
                    if !matches!(list.role(), Some("row" | "cell"))
                        && query.table_parts().is_empty() =>
                {
                    collections::data_rows(list)
                }
                several if query.table_parts().is_empty() => {
                    collections::in_drawn_order(several.to_vec())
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

/// Whether each of the first nodes is read before each of the second.
fn check_precedence(earlier: &[Node<'_>], later: &[Node<'_>]) -> Result<(), RetryReason> {
    let pairs = earlier
        .iter()
        .flat_map(|a| later.iter().map(move |b| (*a, *b)));
    let is_in_order = |(a, b): &(Node<'_>, Node<'_>)| {
        a != b && in_reading_order(in_document_order(vec![*a, *b]))[0] == *a
    };
    match pairs.clone().find(|it| !is_in_order(it)) {
        None => Ok(()),
        Some(_) if pairs.clone().any(|it| is_in_order(&it)) => Err(RetryReason::Ambiguous {
            matches: if earlier.len() > 1 { earlier } else { later }
                .iter()
                .map(|it| it.id())
                .collect(),
        }),
        Some((a, b)) if a == b => Err(RetryReason::assertion(
            Some(a.id()),
            format!("both are in {a}"),
        )),
        Some((a, b)) => Err(RetryReason::assertion(
            Some(a.id()),
            format!("{b} comes first"),
        )),
    }
}

fn row_texts(row: Node<'_>) -> Vec<String> {
    texts(&collections::cells(row))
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

    /// Waits until it shows this many rows, not counting its header or a line such as "Nothing found".
    pub async fn should_have_rows(&self, count: usize) -> Result<()> {
        let rows = |count: usize| format!("{count} row{}", if count == 1 { "" } else { "s" });
        let goal = |label| format!("{label} to have {}", rows(count));
        let (query, mut wait) = self.0.begin_wait(goal).await?;
        wait.set_intent(Intent::Check(PickPurpose::Table));
        let judge = |view: &View| {
            let table = pick::one(query, view, PickPurpose::Table)?;
            let shown = collections::counted_rows(table);
            let listed = shown
                .iter()
                .take(MAX_ROWS)
                .map(|it| Detail::labelled("row", format_row(&row_texts(*it))));
            match shown.len() {
                actual if actual == count => Ok(()),
                actual => Err(RetryReason::detailed(
                    ErrorKind::Assertion,
                    Some(table.id()),
                    format!("it has {actual}"),
                    listed.collect(),
                )),
            }
        };
        // A table may be empty only because its rows are on their way.
        let kind = if count == 0 {
            CheckKind::Absence
        } else {
            CheckKind::Presence
        };
        loop {
            let view = wait.look().await?;
            if wait
                .is_check_done(kind, &view, judge(&view), |it| judge(it).is_ok())
                .await?
            {
                wait.note_found();
                return Ok(());
            }
        }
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
        wait.set_intent(Intent::Check(PickPurpose::Table));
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
            collections::data_rows(table)
                .into_iter()
                .map(row_texts)
                .collect(),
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
