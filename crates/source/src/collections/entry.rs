//! The row and the card that some words belong to.

use super::alike::are_alike;
use super::drawn_table::{cells_of_line, line_height};
use super::showing::table_of;
use super::table::rows;
use crate::content::{
    are_side_by_side, branches, extent, groups_around, has_own_words, is_boxed, neighbours,
    outermost_wrapper, outwards, part_count, parts_in, share_a_line, unwrapped, with_wrappers,
};
use crate::layers::layer_of;
use crate::thresholds::{EDGE_SLACK, MAX_MENU_GAP, MAX_ROW_LINES, MIN_BAR_LENGTH};
use crate::tree::{Node, Rect, flag};

/// How plainly something is a row. Where the same words are in several, a person means the plainest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum RowKind {
    Table,
    List,
    /// Things that stand side by side once.
    Line,
}

/// A row of a table or a list, or a line of things side by side.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// Its element.
    pub node: Node<'a>,
    pub(crate) kind: RowKind,
}

impl Row<'_> {
    /// Whether it is one of the rows of a table or a list.
    pub fn is_an_entry(self) -> bool {
        self.kind != RowKind::Line
    }
}

fn is_marked_entry(node: Node<'_>) -> bool {
    matches!(
        node.role(),
        Some("row" | "listitem" | "option" | "treeitem" | "menuitem" | "article")
    )
}

/// The node's own content, and then each group around it, as far as the edge of its layer.
fn self_and_groups(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let layer = layer_of(node).map(|it| it.0);
    let all = [node].into_iter().chain(groups_around(node));
    all.take_while(move |it| layer.is_none_or(|layer| layer.contains(*it)))
}

/// The row that a node lies in.
///
/// That is a row of a table. Otherwise it is the nearest entry of a list, by its role or because its neighbour is of the
/// same make. Otherwise it is the widest line of things side by side that is no taller than a row can be.
pub fn row_of(node: Node<'_>) -> Row<'_> {
    let row = |node, kind| Row { node, kind };
    let most = MAX_ROW_LINES * line_height(node);
    let is_low = |it: &Node<'_>| extent(*it).is_none_or(|it| it.height <= most);
    let in_table = table_of(node).and_then(|table| {
        let by_role = outwards(node)
            .take_while(|it| *it != table)
            .find(|it| it.role() == Some("row"));
        by_role.or_else(|| {
            rows(table)
                .into_iter()
                .find(|it| it.contains(node))
                .filter(|it| {
                    is_low(it)
                        && !it.descendants().any(|inner| {
                            is_marked_entry(inner)
                                && inner.is_visible()
                                && !are_side_by_side(inner, node)
                        })
                })
        })
    });
    if let Some(found) = in_table {
        return row(found, RowKind::Table);
    }
    let is_stacked = |it: Node<'_>| {
        neighbours(it).all(|other| {
            !are_side_by_side(it, other) || !with_wrappers(unwrapped(other)).any(is_marked_entry)
        })
    };
    // A branch of a tree holds the entries under it, which are rows of their own.
    let holds_entries = |it: Node<'_>| {
        it.descendants().any(|inner| {
            inner.is_visible()
                && is_marked_entry(inner)
                && is_stacked(inner)
                && !inner.contains(node)
                && !are_side_by_side(inner, node)
        })
    };
    let marked = || {
        outwards(node).filter(|it| is_marked_entry(*it) && is_stacked(*it) && !holds_entries(*it))
    };
    if let Some(entry) = marked()
        .find(|it| part_count(*it) > part_count(node))
        .filter(is_low)
    {
        return row(entry, RowKind::List);
    }
    let mut line = None;
    for group in self_and_groups(node).filter(|it| part_count(*it) > 1) {
        let is_its_like = |other: Node<'_>| {
            !are_side_by_side(group, other) && part_count(other) > 1 && are_alike(group, other)
        };
        let is_entry = with_wrappers(group).any(is_marked_entry) && !holds_entries(group);
        if is_entry || neighbours(group).any(is_its_like) {
            return row(outermost_wrapper(group), RowKind::List);
        }
        let is_a_list = || {
            branches(group)
                .windows(2)
                .any(|it| !are_side_by_side(it[0], it[1]) && are_alike(it[0], it[1]))
        };
        if !is_low(&group)
            || with_wrappers(group).any(|it| {
                it.role() == Some("list") && is_stacked(node) && marked().next().is_some()
            })
            || (line.is_some() && is_a_list())
        {
            break;
        }
        // Words and a control in one block of text stand side by side too.
        if cells_of_line(group).is_some() || (has_own_words(group) && !holds_entries(group)) {
            line = Some(group);
        }
    }
    match (line, marked().next()) {
        (Some(line), _) => row(outermost_wrapper(line), RowKind::Line),
        (None, Some(entry)) => row(entry, RowKind::List),
        (None, None) => row(outermost_wrapper(node), RowKind::Line),
    }
}

fn has_several_lines(node: Node<'_>) -> bool {
    let mut boxes = parts_in(node).filter_map(|it| Some((it, extent(it)?)));
    match boxes.next() {
        // In `<div><h3>Pears</h3> ripe</div>`, the first box is the whole, with loose words on a line of their own.
        Some((outer, first)) => boxes.any(|(inner, it)| {
            !share_a_line(first, it)
                || (outer.contains(inner)
                    && inner.has(flag::BLOCK)
                    && !inner.has(flag::IN_A_ROW)
                    && has_own_words(inner))
        }),
        None => part_count(node) > 1,
    }
}

/// The outermost box that is drawn around just this content.
fn drawn_box(node: Node<'_>) -> Option<Node<'_>> {
    with_wrappers(node).filter(|it| it.has(flag::BOXED)).last()
}

/// Whether it is the head, the body or the foot of a larger box, which it fills from side to side, or else the page's
/// own background.
fn is_a_section(node: Node<'_>) -> bool {
    let Some(own) = drawn_box(node).and_then(extent) else {
        return false;
    };
    let outer = groups_around(node).find_map(drawn_box).and_then(extent);
    let fills = |screen: Rect| {
        own.width >= screen.width - MAX_MENU_GAP && own.height >= MIN_BAR_LENGTH * screen.height
    };
    outer.is_some_and(|it| it.width - own.width <= 2.0 * EDGE_SLACK)
        || node.snapshot().viewport().is_some_and(fills)
}

/// The card that a node lies in: the nearest box of several lines that is drawn, marked up or repeated. A box of one line
/// is a card only under or over another like it.
pub fn card_of(node: Node<'_>) -> Option<Node<'_>> {
    let is_card = |group: &Node<'_>| {
        let group = *group;
        let has_its_like = |test: &dyn Fn(Node<'_>) -> bool| {
            neighbours(group).any(|other| test(other) && are_alike(group, other))
        };
        let is_marked = with_wrappers(group).any(|it| {
            matches!(
                it.role(),
                Some("article" | "listitem" | "group" | "region" | "figure")
            ) || (!it.is_web() && it.is_control())
        });
        let is_of_a_table = with_wrappers(group)
            .any(|it| matches!(it.role(), Some("row" | "cell" | "gridcell" | "rowgroup")));
        let is_stacked_box = || {
            is_boxed(group)
                && has_its_like(&|other| is_boxed(other) && !are_side_by_side(group, other))
        };
        !is_of_a_table
            && match has_several_lines(group) {
                true => {
                    is_marked
                        || has_its_like(&has_several_lines)
                        || (is_boxed(group) && !is_a_section(group))
                }
                false => is_stacked_box(),
            }
    };
    let is_the_page = |it: &Node<'_>| part_count(*it) == part_count(it.snapshot().root());
    let found = self_and_groups(node)
        .take_while(|it| !is_the_page(it))
        .find(is_card);
    found.map(|it| drawn_box(it).unwrap_or(it))
}
