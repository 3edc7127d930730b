//! Leaves out what says nothing, or says again what a line beside it says.

use super::Item;
use crate::text::caseless;

/// Without a name, these are wrappers.
const WRAPPERS: &str = "article banner complementary contentinfo figure form group img main region search \
    status tabpanel text toolbar";

/// These take their name from what they hold, which says it better.
fn is_holder(item: &Item) -> bool {
    is_cell(item) || matches!(item.role, "listitem" | "row" | "group")
}

fn is_cell(item: &Item) -> bool {
    matches!(
        item.role,
        "cell" | "gridcell" | "columnheader" | "rowheader"
    )
}

fn is_plain(item: &Item) -> bool {
    matches!(item.role, "text" | "img") && item.children.is_empty()
}

fn words(item: &Item) -> String {
    if item.name.is_empty() {
        words_of(&item.children)
    } else {
        item.name.clone()
    }
}

fn words_of(items: &[Item]) -> String {
    let all = items.iter().map(words).filter(|it| !it.is_empty());
    all.collect::<Vec<_>>().join(" ")
}

/// Platforms join the parts of a name with spaces, commas or nothing.
fn squashed(text: &str) -> String {
    caseless(text).replace([' ', ','], "")
}

fn controls(items: Vec<Item>) -> Vec<Item> {
    let within = |item: Item| {
        if item.is_control {
            vec![item]
        } else {
            controls(item.children)
        }
    };
    items.into_iter().flat_map(within).collect()
}

fn one(mut item: Item) -> Vec<Item> {
    item.children = all(item.children);
    let name = squashed(&item.name);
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
    if is_holder(&item) && name == squashed(&words_of(&item.children)) {
        item.name.clear();
    } else {
        let states = squashed(&item.states.concat());
        let repeats = |it: &Item| {
            [&name, &states]
                .iter()
                .any(|said| said.contains(&squashed(&it.name)))
        };
        item.children.retain(|it| !(is_plain(it) && repeats(it)));
    }
    let is_bare = item.name.is_empty() && item.states.is_empty();
    if is_bare && WRAPPERS.split(' ').any(|it| it == item.role) {
        return item.children;
    }
    let is_nameless_holder = item.name.is_empty() && (!item.is_control || is_holder(&item));
    if is_nameless_holder && item.children.len() == 1 && item.children[0].role == "text" {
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

pub(super) fn all(items: Vec<Item>) -> Vec<Item> {
    let mut items: Vec<Item> = items.into_iter().flat_map(one).collect();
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
