//! The rows, cells, tables, cards and layers that a phrase's kind and words mean.

use super::controls::Tiers;
use super::search::{PhraseSearch, plain_words};
use crate::collections::{
    Header, Row, RowKind, card_of, cells, data_rows, lists, loose_tables, row_of, table_of, tables,
};
use crate::content::{has_own_words, outwards, part_count, parts, prefer};
use crate::controls::{Control, Kind};
use crate::layers::{self, LayerKind, is_shut_off, layer_of};
use crate::regions::{collection_named_by, is_a_region_title};
use crate::tree::{Node, flag};

/// Whether it is in a toast, a tooltip or a message, which may repeat the words of the row that it is about.
fn is_in_a_notice(node: Node<'_>) -> bool {
    let is_announced = |it: Node<'_>| matches!(it.role(), Some("alert" | "status" | "tooltip"));
    let floats = || layer_of(node).is_none() && outwards(node).any(|it| it.has(flag::RAISED));
    outwards(node).any(is_announced) || floats()
}

impl<'a> PhraseSearch<'a, '_> {
    fn all_tables(&self) -> Vec<Node<'a>> {
        [tables(self.screen()), loose_tables(self.screen())].concat()
    }

    /// Rows of tables come first, and then entries of lists. A line that is neither is a row only on a screen with no
    /// table to think of.
    pub(super) fn rows(&self, words: Option<&str>) -> Tiers<'a> {
        let screen = self.screen();
        let Some(words) = words else {
            let all = [tables(screen), loose_tables(screen), lists(screen)];
            return all
                .map(|it| self.keep(it.into_iter().flat_map(data_rows)))
                .into();
        };
        let has_a_table = || {
            tables(screen)
                .into_iter()
                .any(|it| !is_shut_off(it) && self.holds(it))
        };
        let counts = |row: &Row<'a>| match row.kind {
            RowKind::Line => {
                part_count(row.node) > 1 && !is_in_a_notice(row.node) && !has_a_table()
            }
            RowKind::List => {
                !outwards(row.node).any(|it| matches!(it.role(), Some("alert" | "status")))
            }
            RowKind::Table => true,
        };
        let found = self.where_shown(words).map(|all| {
            all.into_iter()
                .map(row_of)
                .filter(counts)
                .collect::<Vec<_>>()
        });
        let of_kind = |kind| {
            found.iter().map(move |all| {
                crate::content::in_document_order(
                    all.iter()
                        .filter(|it| it.kind == kind)
                        .map(|it| it.node)
                        .collect(),
                )
            })
        };
        [RowKind::Table, RowKind::List, RowKind::Line]
            .into_iter()
            .flat_map(of_kind)
            .collect()
    }

    pub(super) fn cards(&self, words: Option<&str>) -> Tiers<'a> {
        let cards = |all: Vec<Node<'a>>| {
            let found = all
                .into_iter()
                .filter(|it| !outwards(*it).any(|it| matches!(it.role(), Some("alert" | "status"))))
                .filter_map(card_of);
            crate::content::in_document_order(found.collect())
        };
        let Some(words) = words else {
            let all = self.keep(cards(
                parts(self.screen())
                    .filter(|it| has_own_words(*it))
                    .collect(),
            ));
            let innermost = all
                .iter()
                .enumerate()
                .filter(|(at, it)| all.get(at + 1).is_none_or(|next| !it.contains(*next)));
            let is_in_a_bar = |it: &Node<'_>| {
                outwards(*it)
                    .any(|it| matches!(it.role(), Some("navigation" | "banner" | "contentinfo")))
            };
            return vec![
                innermost
                    .map(|it| *it.1)
                    .filter(|it| !is_in_a_bar(it))
                    .collect(),
            ];
        };
        let shown = self.where_shown(words);
        let entries = shown.clone().map(|all| {
            let rows = all
                .into_iter()
                .map(row_of)
                .filter(|it| it.kind == RowKind::List && part_count(it.node) > 1);
            crate::content::in_document_order(rows.map(|it| it.node).collect())
        });
        shown.map(cards).into_iter().chain(entries).collect()
    }

    pub(super) fn collections(&self, kind: Kind, words: Option<&str>) -> Tiers<'a> {
        let screen = self.screen();
        let Some(words) = words else {
            let all = match kind {
                Kind::List => [lists(screen), tables(screen), loose_tables(screen)],
                _ if screen.dialect().is_web() => {
                    [tables(screen), loose_tables(screen), Vec::new()]
                }
                _ => [tables(screen), loose_tables(screen), lists(screen)],
            };
            // A table that lays out a navigation's links is meant only where there is no other.
            let is_content = |it: Node<'_>| !outwards(it).any(|it| it.role() == Some("navigation"));
            return all.map(|it| prefer(self.keep(it), is_content)).into();
        };
        let named = |all: Vec<Node<'a>>| self.keep(all.into_iter().filter_map(collection_named_by));
        let [whole, mut partial] = self.everywhere().where_shown(words);
        let (titles, others): (Vec<_>, Vec<_>) = whole.into_iter().partition(|it| {
            is_a_region_title(*it) && table_of(*it).is_none_or(|table| table == *it)
        });
        partial.retain(|it| is_a_region_title(*it));
        vec![named(titles), named(others), named(partial)]
    }

    /// For each table that has a column with this title, the cells of that column that lie in the search.
    pub(super) fn columns(&self, title: &str) -> Vec<(Node<'a>, Vec<Node<'a>>)> {
        let title = plain_words(title).unwrap_or_else(|| title.to_owned());
        let column_of = |table: Node<'a>| {
            let header = Header::of(table)?;
            let column = header.column(&title)?;
            let cells = self.keep(
                header
                    .body
                    .iter()
                    .chain(&header.other_rows)
                    .filter_map(|row| header.cell(*row, column)),
            );
            (self.holds(table) || !cells.is_empty()).then_some((table, cells))
        };
        self.all_tables()
            .into_iter()
            .filter_map(column_of)
            .collect()
    }

    pub(super) fn cells(&self, words: Option<&str>) -> Tiers<'a> {
        let all = || {
            self.keep(
                self.all_tables()
                    .into_iter()
                    .flat_map(data_rows)
                    .flat_map(cells),
            )
        };
        let Some(words) = words else {
            return vec![all()];
        };
        let under_it = self.columns(words).into_iter().flat_map(|it| it.1);
        let with_it = self.whole_matches(words);
        let has_it = |cell: &Node<'a>| with_it.iter().any(|it| cell.contains(*it));
        vec![
            under_it.collect(),
            all().into_iter().filter(has_it).collect(),
        ]
    }

    /// With words, a menu that is closed is the control that opens it, as in `I click the "File" menu`.
    pub(super) fn layers(&self, kind: Kind, words: Option<&str>) -> Tiers<'a> {
        let screen = self.screen();
        let mut open = layers::open(
            screen,
            if kind == Kind::Menu {
                LayerKind::Menu
            } else {
                LayerKind::Dialog
            },
        );
        if kind == Kind::Menu && open.is_empty() {
            open.extend(
                screen
                    .nodes()
                    .filter(|it| matches!(it.role(), Some("menu" | "menubar")) && it.is_visible()),
            );
        }
        let Some(words) = words else {
            return vec![self.keep(open)];
        };
        let [whole, partial] = self.where_shown(words);
        let titled = |titles: &[Node<'a>]| {
            let is_its_title = |layer: Node<'a>, words: Node<'a>| {
                let is_first = crate::content::parts_in(layer)
                    .find(|it| has_own_words(*it))
                    .is_some_and(|it| words.contains(it));
                words == layer
                    || (kind == Kind::Dialog
                        && layer.contains(words)
                        && (is_first || is_a_region_title(words)))
            };
            self.keep(
                open.iter()
                    .copied()
                    .filter(|layer| titles.iter().any(|it| is_its_title(*layer, *it))),
            )
        };
        let openers = whole
            .iter()
            .filter(|_| kind == Kind::Menu)
            .filter_map(|it| match it.role() {
                Some("navigation") => Some(*it),
                _ => Control::around(*it).map(Control::node),
            });
        vec![titled(&whole), titled(&partial), self.keep(openers)]
    }
}
