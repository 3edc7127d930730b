//! For a row or a column that is not found: those that there are.

use onelook_source::widgets::shown_text;
use onelook_source::widgets::table::{self, Header};

use crate::Node;
use crate::find::{Query, Relation, View};

const MOST_ROWS: usize = 8;

pub(crate) fn drawn(row: &[String]) -> String {
    format!("| {} |", row.join(" | "))
}

pub(crate) fn texts(cells: &[Node<'_>]) -> Vec<String> {
    cells.iter().copied().map(shown_text).collect()
}

pub(crate) fn columns(header: &Header<'_>) -> String {
    format!("columns: {}", drawn(&texts(&header.titles)))
}

pub(super) fn explain(query: &Query, view: &View) -> Vec<String> {
    let parts = query.parts();
    let is_found = |part: &Query| part.matches(view).is_ok_and(|found| !found.is_empty());
    let listed = |rows: Vec<Node<'_>>| {
        let line = |row: &Node<'_>| format!("row: {}", drawn(&texts(&table::cells(*row))));
        rows.iter().take(MOST_ROWS).map(line).collect::<Vec<_>>()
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
        return vec!["missing: the table or list itself".into()];
    };
    let header = Header::of(whole)
        .filter(|it| it.is_marked || matches!(parts.last(), Some((_, Relation::Cell(_)))));
    let rows = if is_found(innermost) {
        innermost.matches(view).unwrap_or_default()
    } else {
        table::items(whole)
    };
    header.iter().map(columns).chain(listed(rows)).collect()
}
