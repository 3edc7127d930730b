//! What the last action did to the screen.

use std::collections::HashSet;

use onelook_source::text::tidy;

use super::Clipped;
use crate::{Node, Snapshot};

const MOST_LISTED: usize = 3;

/// The visible texts, each from the innermost node that has it.
fn texts(snapshot: &Snapshot) -> Vec<String> {
    let keyboard = snapshot.nodes().find(|node| node.has_type("Keyboard"));
    let is_key = |node: Node<'_>| keyboard.is_some_and(|keyboard| keyboard.contains(node));
    let leaves = snapshot
        .nodes()
        .filter(|node| node.is_visible() && !node.is_editable() && !is_key(*node));
    let leaves = leaves.filter(|node| {
        !node
            .children()
            .any(|child| child.is_visible() && child.text().is_some())
    });
    leaves
        .filter_map(|node| node.text().or_else(|| node.name()))
        .map(|text| tidy(&text))
        .collect()
}

fn only_in(these: &[String], those: &[String], verb: &str) -> Option<String> {
    let mut known: HashSet<&String> = those.iter().collect();
    let new: Vec<&String> = these.iter().filter(|text| known.insert(text)).collect();
    let listed: Vec<String> = new
        .iter()
        .take(MOST_LISTED)
        .map(|text| format!("{:?}", Clipped(text)))
        .collect();
    let more = new
        .len()
        .checked_sub(MOST_LISTED)
        .filter(|more| *more > 0)
        .map(|more| format!(" and {more} more"));
    (!new.is_empty()).then(|| format!("{}{} {verb}", listed.join(", "), more.unwrap_or_default()))
}

pub(super) fn since(action: &str, before: &Snapshot, now: &Snapshot) -> String {
    let (before, now) = (texts(before), texts(now));
    let changes: Vec<String> = [
        only_in(&now, &before, "appeared"),
        only_in(&before, &now, "went"),
    ]
    .into_iter()
    .flatten()
    .collect();
    format!(
        "since {action}: {}",
        if changes.is_empty() {
            "no text changed".into()
        } else {
            changes.join("; ")
        }
    )
}
