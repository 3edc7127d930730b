//! Merges nested elements that match through the same text, such as a button and the `<span>` in it.

use super::locator::{LocatorPart, TextProperty};
use super::node_set::in_document_order;
use crate::tree::{Platform, Rect, Snapshot};

/// A native container that is not a control may replace a match inside it only while it has at most this many times its
/// area.
const MAX_AREA_RATIO: f64 = 4.0;
/// Whether an element and its descendant can both match this part through the same text.
pub(super) fn can_match_nested(snapshot: &Snapshot, part: &LocatorPart) -> bool {
    match part {
        LocatorPart::Words(..)
        | LocatorPart::Property(TextProperty::Text | TextProperty::Label, _)
        | LocatorPart::Link(_) => true,
        LocatorPart::Property(TextProperty::AccessibilityId | TextProperty::Name, _) => {
            !snapshot.dialect().is_web()
        }
        // iOS fills a missing identifier with the label.
        LocatorPart::Property(TextProperty::Id | TextProperty::TestId, _) => {
            snapshot.dialect().platform() == Some(Platform::Ios)
        }
        LocatorPart::Role(query) => query.name.is_some(),
        _ => false,
    }
}

/// Keeps one match of each nest: the innermost, unless one around it ranks higher. A visible match outranks a hidden
/// one, and after that a control outranks anything else.
pub(super) fn merge_nested_matches(snapshot: &Snapshot, matches: Vec<u32>) -> Vec<u32> {
    if matches.len() < 2 {
        return matches;
    }
    let arena = snapshot.arena();
    let mut encloses = vec![false; matches.len()];
    let position_of = |index: u32| matches.binary_search(&index).ok();
    for &index in &matches {
        if let Some(outer) = arena.drawn_ancestors(index).find_map(position_of) {
            encloses[outer] = true;
        }
    }
    let rank = |index: u32| {
        (
            snapshot.at(index).is_visible(),
            snapshot.at(index).is_control(),
        )
    };
    let innermost = matches
        .iter()
        .zip(&encloses)
        .filter(|(_, encloses)| !**encloses);
    let chosen = innermost.map(|(&inner, _)| {
        // React Native copies a label up as far as the screen's root, which is visible even when the text is not.
        let area = |index: u32| arena.slot(index).bounds.map_or(0.0, Rect::area);
        let may_replace_inner = |outer: u32| {
            arena.dialect.is_web()
                || snapshot.at(outer).is_control()
                || area(outer) <= MAX_AREA_RATIO * area(inner)
        };
        let around = arena
            .drawn_ancestors(inner)
            .filter(|&outer| position_of(outer).is_some() && may_replace_inner(outer));
        around.fold(inner, |best, outer| {
            if rank(outer) > rank(best) {
                outer
            } else {
                best
            }
        })
    });
    in_document_order(chosen.collect())
}
