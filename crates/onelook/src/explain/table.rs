//! Explains a row or a column that is not found, by listing those that the table has.

use onelook_source::internal::collections::{self, Header};
use onelook_source::internal::controls::shown_text;

use crate::Node;
use crate::error::Detail;
use crate::find::{Query, TableRelation, View};

/// How many rows a failure lists.
pub(crate) const MAX_ROWS: usize = 8;

pub(crate) fn format_row(row: &[String]) -> String {
    format!("| {} |", row.join(" | "))
}

pub(crate) fn texts(cells: &[Node<'_>]) -> Vec<String> {
    cells.iter().copied().map(shown_text).collect()
}

pub(crate) fn columns(header: &Header<'_>) -> Detail {
    Detail::labelled("columns", format_row(&texts(&header.titles)))
}

/// The table's columns and first rows. It is empty if the query is about no table.
pub(super) fn explain(query: &Query, view: &View) -> Vec<Detail> {
    let parts = query.table_parts();
    let is_found = |part: &Query| part.matches(view).is_ok_and(|found| !found.is_empty());
    let listed = |rows: Vec<Node<'_>>| {
        let line =
            |row: &Node<'_>| Detail::labelled("row", format_row(&texts(&collections::cells(*row))));
        rows.iter().take(MAX_ROWS).map(line).collect::<Vec<_>>()
    };
    let (Some((outermost, _)), Some((innermost, _))) = (parts.first(), parts.last()) else {
        return Vec::new();
    };
    let Some(&whole) = outermost
        .scopes(view)
        .ok()
        .flatten()
        .unwrap_or_default()
        .first()
    else {
        return vec![Detail::labelled("missing", "the table or list itself")];
    };
    let header = Header::of(whole)
        .filter(|it| it.is_marked || matches!(parts.last(), Some((_, TableRelation::Cell(_)))));
    let rows = if is_found(innermost) {
        innermost.matches(view).unwrap_or_default()
    } else {
        collections::data_rows(whole)
    };
    header.iter().map(columns).chain(listed(rows)).collect()
}
