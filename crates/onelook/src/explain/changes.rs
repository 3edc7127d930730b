//! Lists the texts that appeared and went since the last input, which shows whether that input had any effect.

use std::collections::HashSet;

use onelook_source::internal::text::tidy;

use super::text::quoted;
use crate::error::Detail;
use crate::{Node, Snapshot};

/// How many changed texts are quoted in each direction. The rest are counted.
const MAX_LISTED: usize = 3;

/// Input that reached the app.
pub(crate) struct InputRecord {
    /// For messages, such as `tap "Save"`.
    pub description: String,
    /// The screen just before it.
    pub before: Snapshot,
}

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

/// The texts of `these` that `those` lacks, followed by `verb`.
fn only_in(these: &[String], those: &[String], verb: &str) -> Option<String> {
    let mut known: HashSet<&String> = those.iter().collect();
    let new: Vec<&String> = these.iter().filter(|text| known.insert(text)).collect();
    let listed: Vec<String> = new
        .iter()
        .take(MAX_LISTED)
        .map(|text| quoted(text))
        .collect();
    let more = new
        .len()
        .checked_sub(MAX_LISTED)
        .filter(|more| *more > 0)
        .map(|more| format!(" and {more} more"));
    (!new.is_empty()).then(|| format!("{}{} {verb}", listed.join(", "), more.unwrap_or_default()))
}

impl InputRecord {
    /// A line such as `since tap "Save": "Saving" appeared`.
    pub(super) fn changes(&self, now: &Snapshot) -> Detail {
        let (before, now) = (texts(&self.before), texts(now));
        let changes = [
            only_in(&now, &before, "appeared"),
            only_in(&before, &now, "went"),
        ];
        let changes: Vec<String> = changes.into_iter().flatten().collect();
        let summary = if changes.is_empty() {
            "no text changed".into()
        } else {
            changes.join("; ")
        };
        Detail::Line(format!("since {}: {summary}", self.description))
    }
}
