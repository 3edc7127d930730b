//! Removes the items that add nothing: empty wrappers, and text that a neighbouring line repeats.

use super::item::OutlineItem;
use crate::strings::caseless;

/// An item with one of these roles, and no name or state, is replaced by its children.
const WRAPPERS: &str = "article banner complementary contentinfo figure form group img main region search \
    status tabpanel text toolbar";

/// Whether its name may only repeat its children, which are then kept in place of the name.
fn is_named_by_children(item: &OutlineItem) -> bool {
    is_cell(item) || matches!(item.role, "listitem" | "row" | "group")
}

fn is_cell(item: &OutlineItem) -> bool {
    matches!(
        item.role,
        "cell" | "gridcell" | "columnheader" | "rowheader"
    )
}

/// Whether it is a text or an image with nothing under it.
fn is_plain(item: &OutlineItem) -> bool {
    matches!(item.role, "text" | "img") && item.children.is_empty()
}

fn words(item: &OutlineItem) -> String {
    if item.name.is_empty() {
        words_of(&item.children)
    } else {
        item.name.clone()
    }
}

fn words_of(items: &[OutlineItem]) -> String {
    let all = items.iter().map(words).filter(|it| !it.is_empty());
    all.collect::<Vec<_>>().join(" ")
}

/// The text without case, spaces or commas, since platforms join the parts of a name in different ways.
fn comparable(text: &str) -> String {
    caseless(text).replace([' ', ','], "")
}

/// The outermost controls among the items.
fn controls(items: Vec<OutlineItem>) -> Vec<OutlineItem> {
    let within = |item: OutlineItem| {
        if item.is_control {
            vec![item]
        } else {
            controls(item.children)
        }
    };
    items.into_iter().flat_map(within).collect()
}

/// What stands in an item's place: itself, its children, or nothing. A row becomes one line, such as `Ada | Admin`,
/// with only its controls under it.
fn prune_item(mut item: OutlineItem) -> Vec<OutlineItem> {
    item.children = prune(item.children);
    let name = comparable(&item.name);
    if item.role == "row" && !item.children.is_empty() {
        item.name = item
            .children
            .iter()
            .map(words)
            .collect::<Vec<_>>()
            .join(" | ");
        item.children = controls(item.children);
        return vec![item];
    }
    if is_named_by_children(&item) && name == comparable(&words_of(&item.children)) {
        item.name.clear();
    } else {
        let states = comparable(&item.states.concat());
        let repeats = |it: &OutlineItem| {
            [&name, &states]
                .iter()
                .any(|text| text.contains(&comparable(&it.name)))
        };
        item.children.retain(|it| !(is_plain(it) && repeats(it)));
    }
    let is_bare = item.name.is_empty() && item.states.is_empty();
    if is_bare && WRAPPERS.split(' ').any(|it| it == item.role) {
        return item.children;
    }
    let is_nameless_container =
        item.name.is_empty() && (!item.is_control || is_named_by_children(&item));
    if is_nameless_container && item.children.len() == 1 && item.children[0].role == "text" {
        let only = item.children.remove(0);
        (item.name, item.children) = (only.name, only.children);
    }
    let is_empty = is_bare && item.name.is_empty() && item.children.is_empty();
    // A spinner has no words, and an empty cell keeps the others in their columns.
    let counts_anyway = item.is_control || item.role == "progressbar" || is_cell(&item);
    if is_empty && !counts_anyway {
        Vec::new()
    } else {
        vec![item]
    }
}

/// Prunes each item, and drops a text that is only the label of the field next to it.
pub(super) fn prune(items: Vec<OutlineItem>) -> Vec<OutlineItem> {
    let mut items: Vec<OutlineItem> = items.into_iter().flat_map(prune_item).collect();
    let is_label = |at: usize| {
        let beside = [at.checked_sub(1), Some(at + 1)].into_iter().flatten();
        let mut labelled = beside.filter_map(|other| items.get(other));
        is_plain(&items[at])
            && labelled.any(|it| {
                it.is_control && !matches!(it.role, "button" | "link") && it.name == items[at].name
            })
    };
    let mut labels = (0..items.len())
        .map(is_label)
        .collect::<Vec<_>>()
        .into_iter();
    items.retain(|_| labels.next() != Some(true));
    items
}
