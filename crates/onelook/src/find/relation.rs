//! Finds the rows and cells of tables, and the entries of lists.

use onelook_source::internal::collections::{Header, data_rows};

use crate::Node;

/// A part of a table or list, which no one locator finds on every platform.
#[derive(Clone)]
pub(crate) enum TableRelation {
    /// The entries of a list.
    Items,
    /// The rows under a table's header.
    Body,
    /// A row's cell in the column with this title.
    Cell(String),
}

impl TableRelation {
    pub fn name(&self) -> &str {
        match self {
            Self::Items => "entry",
            Self::Body => "row",
            Self::Cell(column) => column,
        }
    }

    /// These parts of each container, in the order in which they are drawn.
    pub(super) fn within<'a>(&self, containers: Vec<Node<'a>>) -> Vec<Node<'a>> {
        let mut parts: Vec<Node<'a>> = match self {
            Self::Items => containers.into_iter().flat_map(data_rows).collect(),
            Self::Body => containers
                .into_iter()
                .filter_map(Header::of)
                .flat_map(|it| it.body)
                .collect(),
            Self::Cell(title) => cells(containers, title),
        };
        let mut seen = std::collections::HashSet::new();
        parts.retain(|part| seen.insert(part.id()));
        parts
    }
}

/// Each row's cell in the column `title`. The header is looked up again only when a row belongs to another table.
pub(super) fn cells<'a>(rows: Vec<Node<'a>>, title: &str) -> Vec<Node<'a>> {
    let mut known: Option<(Header<'a>, usize)> = None;
    let mut cell_of = |row: Node<'a>| {
        if !known
            .as_ref()
            .is_some_and(|(header, _)| header.body.contains(&row))
        {
            let mut headers = row
                .ancestors()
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
