//! Whether two boxes are of one make.

use super::drawn_table::line_up;
use crate::content::{branches, extent, part_count, parts_in, unwrapped, with_wrappers};
use crate::thresholds::EDGE_SLACK;
use crate::tree::Node;

/// Whether two boxes are of one make, as two entries of a list are: their columns line up, or they have the same tag and
/// the same first class. With no class they must hold the same kinds of parts.
pub(super) fn are_alike(a: Node<'_>, b: Node<'_>) -> bool {
    let (a, b) = (unwrapped(a), unwrapped(b));
    fn class(node: Node<'_>) -> Option<&str> {
        let own = with_wrappers(node).find_map(|it| it.non_blank("class").filter(|_| it.is_web()));
        own?.split_whitespace().next()
    }
    let is_same_size = extent(a).zip(extent(b)).is_none_or(|(a, b)| {
        (a.width - b.width).abs() <= EDGE_SLACK || (a.height - b.height).abs() <= EDGE_SLACK
    });
    let has_same_parts = || parts_in(a).map(Node::tag).eq(parts_in(b).map(Node::tag));
    let has_same_build = || {
        branches(a).len() == branches(b).len()
            && part_count(a).min(part_count(b)) * 2 >= part_count(a).max(part_count(b))
    };
    let is_same_make = a.tag() == b.tag()
        && class(a) == class(b)
        && (has_same_parts() || (class(a).is_some() && has_same_build()));
    line_up(a, b) || (is_same_size && is_same_make)
}
