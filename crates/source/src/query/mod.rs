//! Answers a locator from a snapshot. Node sets are arena indexes, sorted into document order.

mod column;
pub(crate) mod css;
mod indexes;
mod reading;
mod select;
pub(crate) mod xpath;

use crate::arena::{Arena, DOCUMENT};
use crate::locator::{self, Side, Step};
use crate::text::{caseless, fold, has_phrase};
use crate::vocabulary::native::{self, spoken};
use crate::{Locator, LocatorError, Node, Rect, Snapshot};
pub(crate) use indexes::Indexes;

pub(crate) fn find<'a>(
    snapshot: &'a Snapshot,
    scope: u32,
    locator: &Locator,
) -> Result<Vec<Node<'a>>, LocatorError> {
    let found = evaluate(snapshot, scope, locator)
        .map_err(|reason| LocatorError::new(locator.as_str(), reason))?;
    Ok(found.into_iter().map(|index| snapshot.at(index)).collect())
}

pub(crate) fn find_phrase<'a>(snapshot: &'a Snapshot, phrase: &str) -> Vec<Node<'a>> {
    let (indexes, phrase) = (snapshot.indexes(), caseless(&fold(phrase)));
    let found = if snapshot.dialect().is_web() {
        indexes.reading(snapshot).find_phrase(&phrase)
    } else {
        let holds = |text: &str| has_phrase(&caseless(&fold(&spoken::as_drawn(text))), &phrase);
        let shows_it = |node: &Node<'_>| {
            // Compose and list rows put a control's text on its children.
            let text = if node.is_control() {
                node.text()
            } else {
                native::own_text(*node).map(Into::into)
            };
            let hint = node
                .placeholder()
                .filter(|_| native::family(node.arena()) == native::Family::Android);
            let label = native::label(*node).filter(|_| node.role() != Some("scrollbar"));
            text.is_some_and(|text| holds(&text) && select::is_read(*node))
                || [label, hint, spoken::badge(*node)]
                    .into_iter()
                    .flatten()
                    .any(holds)
        };
        merge_repeats(
            snapshot,
            snapshot
                .nodes()
                .filter(shows_it)
                .map(|node| node.index)
                .collect(),
        )
    };
    in_order(found)
        .into_iter()
        .map(|index| snapshot.at(index))
        .collect()
}

fn in_order(mut nodes: Vec<u32>) -> Vec<u32> {
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

fn evaluate(snapshot: &Snapshot, scope: u32, locator: &Locator) -> Result<Vec<u32>, String> {
    let mut current = vec![scope];
    for (position, (_, step)) in locator.steps.iter().enumerate() {
        current = match &**step {
            Step::Nth(position) => locator::nth(current, *position),
            Step::Has(inner) => holding(snapshot, current, inner)?,
            Step::Beside(side, anchor) => beside(snapshot, current, *side, anchor)?,
            selector => {
                let found = select::select(snapshot, &current, selector)?;
                // As a scope, any of the nested nodes may be the one meant: a dialog as well as its heading.
                let next = locator.steps.get(position + 1).map(|(_, next)| &**next);
                let is_scope =
                    next.is_some_and(|next| !next.is_filter() && !matches!(next, Step::XPath(_)));
                if !is_scope && select::can_repeat(snapshot, selector) {
                    merge_repeats(snapshot, found)
                } else {
                    found
                }
            }
        };
    }
    Ok(current)
}

/// Keeps the candidates that lie inside one of the scopes, or with `inclusive` are one.
fn within(arena: &Arena, scopes: &[u32], mut candidates: Vec<u32>, inclusive: bool) -> Vec<u32> {
    let is_scope = |index: u32| scopes.binary_search(&index).is_ok();
    match scopes {
        [DOCUMENT] => {}
        &[scope] if arena.assigned.is_empty() => {
            let range = scope + u32::from(!inclusive)..arena.slot(scope).end;
            candidates.retain(|index| range.contains(index));
        }
        _ => candidates.retain(|&index| {
            (inclusive && is_scope(index)) || arena.drawn_ancestors(index).any(is_scope)
        }),
    }
    candidates
}

/// Makes one match of nested nodes that repeat a label: the innermost, or a better node around it.
fn merge_repeats(snapshot: &Snapshot, matches: Vec<u32>) -> Vec<u32> {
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
    let worth = |index: u32| {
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
        // React Native copies a label up to the screen itself, which is in view when the words are not.
        let area = |index: u32| arena.slot(index).bounds.map_or(0.0, Rect::area);
        let stands_for_it = |outer: u32| {
            arena.dialect.is_web()
                || snapshot.at(outer).is_control()
                || area(outer) <= 4.0 * area(inner)
        };
        let around = arena
            .drawn_ancestors(inner)
            .filter(|&outer| position_of(outer).is_some() && stands_for_it(outer));
        around.fold(inner, |best, outer| {
            if worth(outer) > worth(best) {
                outer
            } else {
                best
            }
        })
    });
    in_order(chosen.collect())
}

fn holding(snapshot: &Snapshot, candidates: Vec<u32>, inner: &Locator) -> Result<Vec<u32>, String> {
    // One lookup serves all candidates, unless the answer depends on where the search starts.
    if let [(_, step)] = &inner.steps[..]
        && !matches!(**step, Step::XPath(_) | Step::Words(..))
    {
        let (arena, inclusive) = (snapshot.arena(), select::matches_own_text(step));
        let found = select::select(snapshot, &[DOCUMENT], step)?;
        let around = found.iter().flat_map(|&index| {
            arena
                .drawn_ancestors(index)
                .chain(inclusive.then_some(index))
        });
        let around = in_order(around.collect());
        return Ok(around
            .into_iter()
            .filter(|index| candidates.binary_search(index).is_ok())
            .collect());
    }
    let mut kept = Vec::new();
    for candidate in candidates {
        if !evaluate(snapshot, candidate, inner)?.is_empty() {
            kept.push(candidate);
        }
    }
    Ok(kept)
}

fn beside(
    snapshot: &Snapshot,
    mut candidates: Vec<u32>,
    side: Side,
    anchor: &Locator,
) -> Result<Vec<u32>, String> {
    let anchors = evaluate(snapshot, DOCUMENT, anchor)?
        .into_iter()
        .map(|index| snapshot.at(index));
    let anchors: Vec<Rect> = anchors
        .filter(|node| node.is_visible())
        .filter_map(Node::bounds)
        .collect();
    // Neighbours often overlap by a border or a rounding error.
    const SLACK: f64 = 1.0;
    let lies = |it: Rect, anchor: &Rect| {
        let same_row = it.y < anchor.bottom() && anchor.y < it.bottom();
        match side {
            Side::Above => it.bottom() <= anchor.y + SLACK,
            Side::Below => it.y >= anchor.bottom() - SLACK,
            Side::LeftOf => same_row && it.right() <= anchor.x + SLACK,
            Side::RightOf => same_row && it.x >= anchor.right() - SLACK,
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
