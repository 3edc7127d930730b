//! The tables and lists that a screen shows. A table that only lays out a form or a page is none.

use super::alike::are_alike;
use super::drawn_table::runs;
use super::table::{cells, data_rows, is_marked_header, is_table, rows};
use crate::content::{
    are_side_by_side, branches, common_ancestor, extent, has_words, in_document_order, outermost,
    outwards, part_count, parts_after, unwrapped,
};
use crate::controls::{Control, Kind};
use crate::thresholds::{EDGE_SLACK, MIN_REPEATS};
use crate::tree::{CacheSlot, Cached, Node, Snapshot};

/// The tables of a screen, each with whether a person would call it one without being asked.
struct Tables(Vec<(u32, bool)>);

impl Cached for Tables {
    const SLOT: CacheSlot = CacheSlot::Tables;
}

/// Whether most of these rows hold a field, as those of a form do.
fn lay_out_a_form(rows: &[Node<'_>]) -> bool {
    let is_field = |it: Node<'_>| {
        it.is_visible()
            && Control::of(it)
                .is_some_and(|it| matches!(it.kind(), Kind::Field | Kind::Dropdown | Kind::Editor))
    };
    2 * rows
        .iter()
        .filter(|row| row.descendants().any(is_field))
        .count()
        >= rows.len()
}

/// The table of rows that follows a table of titles. A grid is split in two so that its rows scroll under its header.
fn body_under(head: Node<'_>) -> Option<Node<'_>> {
    let next = parts_after(head).next()?;
    let body = outwards(next).find(|it| is_table(*it) && !it.contains(head))?;
    let (upper, lower) = (extent(head)?, extent(body)?);
    let is_continued = data_rows(head).is_empty()
        && (upper.x - lower.x).abs() <= EDGE_SLACK
        && !rows(body).into_iter().any(is_marked_header);
    is_continued.then_some(body)
}

fn by_markup(screen: &Snapshot) -> Vec<(Node<'_>, bool)> {
    let (mut found, mut continued) = (Vec::new(), None);
    for table in screen.nodes().filter(|it| is_table(*it) && it.is_visible()) {
        let own = rows(table);
        let holds_another = || {
            table
                .descendants()
                .any(|it| is_table(it) && it.is_visible())
        };
        if continued == Some(table) {
            continue;
        } else if own.iter().any(|it| is_marked_header(*it)) {
            continued = body_under(table);
            found.push((
                continued.map_or(table, |body| common_ancestor(table, body)),
                true,
            ));
        } else if !lay_out_a_form(&own) && !holds_another() {
            let has_columns = own.iter().any(|it| cells(*it).len() > 1);
            found.push((table, has_columns && own.len() > 1));
        }
    }
    found
}

impl Tables {
    fn of(screen: &Snapshot) -> &[(u32, bool)] {
        let Self(all) = screen.caches().get_or_init(|| Self::find(screen));
        all
    }

    /// Boxes that line up are plainly a table only under a header. Otherwise they may be labels and their values.
    fn find(screen: &Snapshot) -> Self {
        let mut found = by_markup(screen);
        for run in runs(screen.root()) {
            let (first, last) = (run[0], run[run.len() - 1]);
            let has_header = is_marked_header(first);
            let is_marked_up = run
                .iter()
                .any(|row| outwards(*row).chain(row.descendants()).any(is_table));
            // Two lines of a page may line up by chance, and the page is no table for that.
            let size: usize = run.iter().map(|it| part_count(*it)).sum();
            let fills_its_holder = 2 * size > part_count(common_ancestor(first, last));
            if !is_marked_up && fills_its_holder && (has_header || !lay_out_a_form(&run)) {
                // A phone does not say which text is bold.
                let is_plain = has_header || (!first.is_web() && run.len() >= MIN_REPEATS);
                found.push((common_ancestor(first, last), is_plain));
            }
        }
        found.sort_by_key(|it| it.0.index);
        found.dedup_by_key(|it| it.0.index);
        Self(
            found
                .into_iter()
                .map(|(it, is_plain)| (it.index, is_plain))
                .collect(),
        )
    }
}

/// The visible tables that a person would call so, in document order.
pub fn tables(screen: &Snapshot) -> Vec<Node<'_>> {
    let plain = Tables::of(screen).iter().filter(|it| it.1);
    plain.map(|it| screen.at(it.0)).collect()
}

/// What else may be meant by "the table": one row with no header, or lines with no markup and no header.
pub(crate) fn loose_tables(screen: &Snapshot) -> Vec<Node<'_>> {
    let loose = Tables::of(screen).iter().filter(|it| !it.1);
    loose.map(|it| screen.at(it.0)).collect()
}

/// The innermost table, plain or loose, that a node lies in.
pub fn table_of(node: Node<'_>) -> Option<Node<'_>> {
    let all = Tables::of(node.snapshot).iter().map(|it| node.at(it.0));
    all.rev().find(|it| it.contains(node))
}

/// The visible lists whose entries stand under each other, outside the page's navigation. Those with no role need
/// several entries of one make.
pub(crate) fn lists(screen: &Snapshot) -> Vec<Node<'_>> {
    let is_navigation = |it: Node<'_>| {
        matches!(
            it.role(),
            Some("navigation" | "banner" | "contentinfo" | "menu" | "menubar" | "tablist")
        )
    };
    let is_stacked = |it: &Node<'_>| {
        rows(*it)
            .windows(2)
            .all(|it| !are_side_by_side(it[0], it[1]))
    };
    let is_marked = |it: Node<'_>| matches!(it.role(), Some("list" | "listbox" | "tree" | "feed"));
    let is_repeated = |it: Node<'_>| {
        part_count(it) >= MIN_REPEATS
            && unwrapped(it) == it
            && !outwards(it).any(is_table)
            && {
                let entries = branches(it);
                entries.len() >= MIN_REPEATS
                && entries.windows(2).all(|it| are_alike(it[0], it[1]))
                && !lay_out_a_form(&entries)
                // A column of buttons is a menu.
                && !entries.iter().all(|it| part_count(*it) == 1 && Control::around(unwrapped(*it)).is_some())
            }
    };
    let shown = screen
        .nodes()
        .filter(|it| it.is_visible() && (is_marked(*it) || is_repeated(*it)));
    let content = shown.filter(|it| has_words(*it) && !outwards(*it).any(is_navigation));
    in_document_order(outermost(content.filter(is_stacked)))
}
