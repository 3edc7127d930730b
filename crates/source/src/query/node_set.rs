//! Operations on sets of nodes.

use crate::tree::{Arena, DOCUMENT};

/// Sorts the nodes, and drops duplicates.
pub(super) fn in_document_order(mut nodes: Vec<u32>) -> Vec<u32> {
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

/// Keeps the candidates that lie inside one of the scopes, or with `inclusive` are one.
pub(super) fn within(
    arena: &Arena,
    scopes: &[u32],
    mut candidates: Vec<u32>,
    inclusive: bool,
) -> Vec<u32> {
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

/// Keeps the match at this position, counted from 1 or back from -1.
pub(super) fn nth<T>(matches: Vec<T>, position: i64) -> Vec<T> {
    let index = if position > 0 {
        position - 1
    } else {
        (matches.len() as i64).saturating_add(position)
    };
    usize::try_from(index)
        .ok()
        .and_then(|index| matches.into_iter().nth(index))
        .into_iter()
        .collect()
}
