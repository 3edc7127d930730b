//! The order in which a native tree is painted, which is not the order of its page source.

use std::ops::Range;

use super::content::{SubtreeContent, is_apple};
use crate::tree::{Node, Rect, Snapshot};

/// For each node by its index, the range from its own position in the paint order to just past its last descendant's.
pub(super) fn paint_ranges(snapshot: &Snapshot, content: &[SubtreeContent]) -> Vec<Range<u32>> {
    let mut paint_ranges = vec![0..0; snapshot.arena().slots.len()];
    let (mut pending, mut next) = (vec![(snapshot.root(), false)], 0);
    while let Some((node, is_done)) = pending.pop() {
        if is_done {
            paint_ranges[node.index as usize].end = next;
            continue;
        }
        paint_ranges[node.index as usize].start = next;
        next += 1;
        pending.push((node, true));
        pending.extend(
            children_in_paint_order(node, content)
                .into_iter()
                .rev()
                .map(|child| (child, false)),
        );
    }
    paint_ranges
}

/// An Android view's `drawing-order` among its siblings. Compose, Flutter and web views write 0 and older servers
/// nothing, which both give `None`.
pub(super) fn drawing_order(node: Node<'_>) -> Option<u32> {
    node.attribute("drawing-order")?
        .parse()
        .ok()
        .filter(|order| *order > 0)
}

pub(super) fn is_ios_bar(node: Node<'_>) -> bool {
    is_apple(node)
        && ["NavigationBar", "TabBar", "Toolbar", "StatusBar"]
            .iter()
            .any(|bar| node.has_type(bar))
}

pub(super) fn is_android_window(node: Node<'_>) -> bool {
    node.parent()
        .is_some_and(|parent| parent.tag() == "hierarchy")
        && node.attribute("package").is_some()
}

/// The part of the screen that an Android window takes. A keyboard's window can span the screen and be transparent
/// above the keys, so it starts at its input area or its topmost content.
pub(super) fn window_area(window: Node<'_>, content: &[SubtreeContent]) -> Option<Rect> {
    let bounds = window.bounds()?;
    let keys = window
        .descendants()
        .take(8)
        .find(|it| it.identifier() == Some("android:id/inputArea"));
    let top = keys.and_then(Node::bounds).map(|keys| {
        content[window.index as usize]
            .extent
            .map_or(keys.y, |all| all.y.min(keys.y))
    });
    Rect::between(
        bounds.x,
        top.unwrap_or(bounds.y),
        bounds.right(),
        bounds.bottom(),
    )
}

/// The children, from the first painted to the last.
fn children_in_paint_order<'a>(parent: Node<'a>, content: &[SubtreeContent]) -> Vec<Node<'a>> {
    let mut children: Vec<Node<'a>> = parent.children().collect();
    if children.len() < 2 {
        return children;
    }
    if children.iter().all(|child| is_android_window(*child)) {
        // Android lists windows from the top down. A window hidden by a larger one would not be listed at all, so
        // smaller ones are on top.
        let area = |window: &Node<'_>| window_area(*window, content).map_or(0.0, Rect::area);
        children.reverse();
        children.sort_by(|a, b| area(b).total_cmp(&area(a)));
    } else if children.iter().all(|child| drawing_order(*child).is_some()) {
        children.sort_by_key(|child| drawing_order(*child));
    } else {
        raise_bars(&mut children, content);
    }
    children
}

/// Moves each bar after the content that scrolls under it, since both platforms list a top bar first.
///
/// Content passes under a bar if it is at least twice as tall and overlaps at least half of it.
fn raise_bars(siblings: &mut [Node<'_>], content: &[SubtreeContent]) {
    let is_content =
        |node: Node<'_>| is_apple(node) || content[node.index as usize].has_scroll_container;
    if !siblings.iter().any(|sibling| is_content(*sibling)) {
        return;
    }
    for at in (0..siblings.len()).rev() {
        let bar = siblings[at];
        let may_be_bar = if is_apple(bar) {
            is_ios_bar(bar)
        } else {
            content[bar.index as usize].extent.is_some()
        };
        let Some(strip) = bar.bounds().filter(|_| may_be_bar) else {
            continue;
        };
        let passes_under = |other: &Node<'_>| {
            other.bounds().is_some_and(|area| {
                let shared = area.intersection(strip).map_or(0.0, Rect::area);
                area.height >= 2.0 * strip.height
                    && shared >= strip.area() / 2.0
                    && is_content(*other)
            })
        };
        if let Some(last) = siblings[at..].iter().rposition(passes_under) {
            siblings[at..=at + last].rotate_left(1);
        }
    }
}
