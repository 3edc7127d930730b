//! The parts of tables and lists.

use onelook_source::widgets::table;

use crate::Node;

/// A part of a table or list, which no one locator finds on every platform.
#[derive(Clone)]
pub(crate) enum Relation {
    Items,
    Body,
    Cell(String),
}

impl Relation {
    pub fn name(&self) -> &str {
        match self {
            Self::Items => "entry",
            Self::Body => "row",
            Self::Cell(column) => column,
        }
    }

    pub(super) fn within<'a>(&self, outer: Node<'a>) -> Vec<Node<'a>> {
        match self {
            Self::Items => table::items(outer),
            Self::Body => table::body(outer),
            Self::Cell(title) => {
                let mut headers = outer.ancestors().take(4).filter_map(table::header);
                let header = headers
                    .find(|header| *header != outer && table::column(*header, title).is_some());
                header
                    .and_then(|header| table::cell(outer, header, title))
                    .into_iter()
                    .collect()
            }
        }
    }
}
