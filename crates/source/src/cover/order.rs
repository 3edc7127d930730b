//! The order in which a native tree is painted, which is not the order of its page source.

use std::ops::Range;

use super::content::{Content, is_apple};
use crate::{Node, Rect, Snapshot};

/// For each node by its index, its own turn to be painted up to that of its last descendant.
pub(super) fn turns(snapshot: &Snapshot, content: &[Content]) -> Vec<Range<u32>> {
    let mut turns = vec![0..0; snapshot.arena().slots.len()];
    let (mut pending, mut next) = (vec![(snapshot.root(), false)], 0);
    while let Some((node, is_done)) = pending.pop() {
        if is_done {
            turns[node.index as usize].end = next;
            continue;
        }
        turns[node.index as usize].start = next;
        next += 1;
        pending.push((node, true));
        pending.extend(
            bottom_up(node, content)
                .into_iter()
                .rev()
                .map(|child| (child, false)),
        );
    }
    turns
}

/// Android's own views say when they are drawn. Compose, Flutter and web views write 0, and older servers nothing.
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

/// The part of the screen that an Android window takes. A keyboard's can span the screen and be clear at the top.
pub(super) fn window_area(window: Node<'_>, content: &[Content]) -> Option<Rect> {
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

fn bottom_up<'a>(parent: Node<'a>, content: &[Content]) -> Vec<Node<'a>> {
    let mut children: Vec<Node<'a>> = parent.children().collect();
    if children.len() < 2 {
        return children;
    }
    if children.iter().all(|child| is_android_window(*child)) {
        // They are listed from the top down, and one that a larger window hid would not be listed at all.
        let area = |window: &Node<'_>| window_area(*window, content).map_or(0.0, Rect::area);
        children.reverse();
        children.sort_by(|a, b| area(b).total_cmp(&area(a)));
    } else if children.iter().all(|child| drawing_order(*child).is_some()) {
        children.sort_by_key(|child| drawing_order(*child));
    } else {
        lift_bars(&mut children, content);
    }
    children
}

/// Both platforms list a bar at the top before the content that passes under it.
fn lift_bars(siblings: &mut [Node<'_>], content: &[Content]) {
    let is_content = |node: Node<'_>| is_apple(node) || content[node.index as usize].has_scroller;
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
