//! The parts of tables and lists.

use onelook_source::widgets::table::{self, Header};

use crate::Node;

/// A part of a table or list, which no one locator finds on every platform.
#[derive(Clone)]
pub(crate) enum Relation {
    Items,
    Body,
    Cell(String),
}

/// The tables among these matches, with those that their captions or headings name. Failing that, all of them.
pub(super) fn tables(matches: Vec<Node<'_>>) -> Vec<Node<'_>> {
    let mut named: Vec<Node<'_>> = matches
        .iter()
        .map(|it| table::named_by(*it))
        .filter(|it| table::is_table(*it) && it.is_visible())
        .collect();
    named.sort_by_key(|it| it.id());
    named.dedup();
    if named.is_empty() { matches } else { named }
}

impl Relation {
    pub fn name(&self) -> &str {
        match self {
            Self::Items => "entry",
            Self::Body => "row",
            Self::Cell(column) => column,
        }
    }

    /// The parts of these wholes, as they are drawn.
    pub(super) fn within<'a>(&self, wholes: Vec<Node<'a>>) -> Vec<Node<'a>> {
        let mut parts: Vec<Node<'a>> = match self {
            Self::Items => wholes.into_iter().flat_map(table::items).collect(),
            Self::Body => wholes
                .into_iter()
                .filter_map(Header::of)
                .flat_map(|it| it.body)
                .collect(),
            Self::Cell(title) => cells(wholes, title),
        };
        let mut seen = std::collections::HashSet::new();
        parts.retain(|part| seen.insert(part.id()));
        parts
    }
}

fn cells<'a>(rows: Vec<Node<'a>>, title: &str) -> Vec<Node<'a>> {
    let mut known: Option<(Header<'a>, usize)> = None;
    let mut cell_of = |row: Node<'a>| {
        if !known
            .as_ref()
            .is_some_and(|(header, _)| header.body.contains(&row))
        {
            let mut headers = row
                .ancestors()
                .take(8)
                .filter_map(Header::of)
                .filter(|it| it.body.contains(&row));
            known = headers.find_map(|header| header.column(title).map(|column| (header, column)));
        }
        known
            .as_ref()
            .and_then(|(header, column)| header.cell(row, *column))
    };
    rows.into_iter().filter_map(&mut cell_of).collect()
}
