//! Answers a locator by applying its parts in turn.

use super::locator::{Locator, LocatorPart, Side};
use super::merge::{can_match_nested, merge_nested_matches};
use super::node_set::{in_document_order, nth};
use super::select;
use crate::thresholds::EDGE_SLACK;
use crate::tree::{DOCUMENT, Node, Rect, Snapshot};

/// The matches inside any of the scopes, which are in document order. The error is the reason why the locator cannot be answered.
pub(super) fn evaluate(
    snapshot: &Snapshot,
    scopes: &[u32],
    locator: &Locator,
) -> Result<Vec<u32>, String> {
    let mut current = scopes.to_vec();
    for (position, (_, part)) in locator.parts.iter().enumerate() {
        current = match &**part {
            LocatorPart::Nth(position) => nth(current, *position),
            LocatorPart::Has(inner) => filter_has(snapshot, current, inner)?,
            LocatorPart::Relative(side, anchor) => {
                filter_by_side(snapshot, current, *side, anchor)?
            }
            selector => {
                let found = select::select(snapshot, &current, selector)?;
                // Nested matches are not merged when the next part searches inside them. In `Settings >> Save`,
                // "Settings" may mean the dialog as well as its heading.
                let next = locator.parts.get(position + 1).map(|(_, next)| &**next);
                let is_scope = next.is_some_and(|next| {
                    !next.is_filter() && !matches!(next, LocatorPart::XPath(_))
                });
                if !is_scope && can_match_nested(snapshot, selector) {
                    merge_nested_matches(snapshot, found)
                } else {
                    found
                }
            }
        };
    }
    Ok(current)
}

/// Keeps the candidates that contain a match of `inner`.
fn filter_has(
    snapshot: &Snapshot,
    candidates: Vec<u32>,
    inner: &Locator,
) -> Result<Vec<u32>, String> {
    // One lookup serves all candidates, unless the answer depends on where the search starts.
    if let [(_, part)] = &inner.parts[..]
        && !matches!(**part, LocatorPart::XPath(_) | LocatorPart::Words(..))
    {
        let (arena, inclusive) = (snapshot.arena(), select::matches_own_text(part));
        let found = select::select(snapshot, &[DOCUMENT], part)?;
        let around = found.iter().flat_map(|&index| {
            arena
                .drawn_ancestors(index)
                .chain(inclusive.then_some(index))
        });
        let around = in_document_order(around.collect());
        return Ok(around
            .into_iter()
            .filter(|index| candidates.binary_search(index).is_ok())
            .collect());
    }
    let mut kept = Vec::new();
    for candidate in candidates {
        if !evaluate(snapshot, &[candidate], inner)?.is_empty() {
            kept.push(candidate);
        }
    }
    Ok(kept)
}

/// Keeps the candidates that lie wholly on that side of a visible match of `anchor`. For left and right, the two must
/// also overlap vertically.
fn filter_by_side(
    snapshot: &Snapshot,
    mut candidates: Vec<u32>,
    side: Side,
    anchor: &Locator,
) -> Result<Vec<u32>, String> {
    let anchors = evaluate(snapshot, &[DOCUMENT], anchor)?
        .into_iter()
        .map(|index| snapshot.at(index));
    let anchors: Vec<Rect> = anchors
        .filter(|node| node.is_visible())
        .filter_map(Node::bounds)
        .collect();
    let lies = |it: Rect, anchor: &Rect| {
        let same_row = it.y < anchor.bottom() && anchor.y < it.bottom();
        match side {
            Side::Above => it.bottom() <= anchor.y + EDGE_SLACK,
            Side::Below => it.y >= anchor.bottom() - EDGE_SLACK,
            Side::LeftOf => same_row && it.right() <= anchor.x + EDGE_SLACK,
            Side::RightOf => same_row && it.x >= anchor.right() - EDGE_SLACK,
        }
    };
    candidates.retain(|&index| {
        let bounds = snapshot
            .at(index)
            .bounds()
            .filter(|bounds| !bounds.is_empty());
        bounds.is_some_and(|bounds| anchors.iter().any(|anchor| lies(bounds, anchor)))
    });
    Ok(candidates)
}
