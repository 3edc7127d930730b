//! Native lists: which way they scroll, and where a finger can move them.

use crate::vocabulary::native;
use crate::{Node, Reach, Rect, Snapshot};

/// A way in which a list can scroll.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// Up and down.
    Vertical,
    /// Left and right.
    Sideways,
}

/// What a node scrolls in, innermost first.
pub fn lists_around(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.ancestors()
        .filter(|outer| native::clips(outer.arena(), outer.index))
}

/// Where a node is among a list's content. In an iOS row that is scrolled away, only the row's own bounds are true.
pub fn place_in(list: Node<'_>, node: Node<'_>) -> Option<Rect> {
    let mut around = node.ancestors().take_while(|outer| *outer != list);
    let away = around.find(|outer| outer.has_type("Cell") && outer.visible_bounds().is_none());
    away.unwrap_or(node)
        .bounds()
        .filter(|bounds| !bounds.is_empty())
}

/// The boxes of a list's entries, looking through the one view that may hold them all.
fn entries(list: Node<'_>) -> Vec<Rect> {
    let mut holder = list;
    loop {
        let is_entry = |child: &Node<'_>| {
            child.role() != Some("scrollbar")
                && child.bounds().is_some_and(|bounds| !bounds.is_empty())
        };
        match holder.children().filter(is_entry).collect::<Vec<_>>()[..] {
            [only]
                if only.children().next().is_some()
                    && !only.is_control()
                    && !only.is_scrollable() =>
            {
                holder = only
            }
            ref all => return all.iter().filter_map(|entry| entry.bounds()).collect(),
        }
    }
}

/// No page source says which way a list scrolls. Sideways needs evidence, since that swipe on a row can delete it.
pub fn axes(list: Node<'_>) -> Vec<Axis> {
    let Some(frame) = list.bounds() else {
        return Vec::new();
    };
    if ["HorizontalScrollView", "ViewPager"]
        .iter()
        .any(|kind| list.type_name().contains(kind))
    {
        return vec![Axis::Sideways];
    }
    let entries = entries(list);
    let pairs = || entries.iter().zip(entries.iter().skip(1));
    let is_stacked = entries.iter().any(|a| {
        entries
            .iter()
            .take(50)
            .any(|b| a.y >= b.bottom() || b.y >= a.bottom())
    });
    let is_in_a_row =
        !is_stacked && pairs().any(|(a, b)| b.x >= a.right() - 1.0 || a.x >= b.right() - 1.0);
    // iOS keeps what sticks out. Android cuts it at the edge, so that it is narrower than its neighbours.
    let widest = entries.iter().map(|entry| entry.width).fold(0.0, f64::max);
    let slack = frame.width / 10.0;
    let sticks_out =
        |entry: &Rect| entry.x < frame.x - slack || entry.right() > frame.right() + slack;
    let is_cut = |entry: &Rect| {
        entry.right() >= frame.right() && entry.width < 0.9 * widest && widest < 0.9 * frame.width
    };
    let runs_on = entries
        .iter()
        .any(|entry| sticks_out(entry) || is_cut(entry));
    let is_tall = entries
        .iter()
        .any(|entry| entry.y < frame.y - slack || entry.bottom() > frame.bottom() + slack);
    let is_strip = frame.width > 1.5 * frame.height;
    match runs_on || (is_in_a_row && is_strip) {
        true if is_tall || (is_stacked && !is_strip) => vec![Axis::Vertical, Axis::Sideways],
        true => vec![Axis::Sideways],
        false => vec![Axis::Vertical],
    }
}

/// Where a swipe moves this list: in its free part and, if there is room, off what would take the swipe for itself.
pub fn swipe_area(list: Node<'_>, reach: &Reach<'_>, axis: Axis) -> Option<Rect> {
    let takes_swipe = |inner: &Node<'_>| match axis {
        _ if inner.is_scrollable() => axes(*inner).contains(&axis),
        Axis::Vertical => inner.has_type("PickerWheel") || inner.has_type("NumberPicker"),
        Axis::Sideways => inner.role() == Some("slider"),
    };
    let (whole, mut own) = (reach.room()?, reach.clone());
    for area in list
        .descendants()
        .filter(|it| it.is_visible() && takes_swipe(it))
        .filter_map(Node::visible_bounds)
    {
        own.avoid(area);
    }
    let length = |area: &Rect| {
        if axis == Axis::Vertical {
            area.height
        } else {
            area.width
        }
    };
    let is_roomy =
        |area: &&Rect| length(area) >= length(&whole) / 6.0 && area.area() >= whole.area() / 8.0;
    Some(
        own.parts()
            .iter()
            .filter(is_roomy)
            .copied()
            .max_by(|a, b| a.area().total_cmp(&b.area()))
            .unwrap_or(whole),
    )
}

/// The lists that a finger can move, the largest first.
pub fn movable_lists(screen: &Snapshot) -> Vec<(Node<'_>, Axis)> {
    let area = |list: Node<'_>| list.reach().room().map_or(0.0, Rect::area);
    let found = screen
        .nodes()
        .filter(|node| node.is_scrollable() && node.is_visible() && area(*node) > 0.0);
    // A wheel or a drop-down that calls itself scrollable would change its value.
    let found = found.filter(|list| {
        !matches!(
            list.role(),
            Some("spinbutton" | "combobox" | "slider" | "textbox")
        )
    });
    let all: Vec<(Node<'_>, Axis)> = found
        .flat_map(|list| axes(list).into_iter().map(move |axis| (list, axis)))
        .collect();
    let fills = |outer: Node<'_>, inner: Node<'_>| {
        outer != inner && outer.contains(inner) && area(inner) >= 0.7 * area(outer)
    };
    let mut kept = all.clone();
    kept.retain(|&(list, axis)| {
        // A pager around a list changes the tab, and a list that fills another moves with the same swipe.
        let is_pager = axis == Axis::Sideways && all.iter().any(|(inner, _)| fills(list, *inner));
        !is_pager
            && !all.iter().any(|&(outer, way)| {
                (way, axis) == (Axis::Vertical, Axis::Vertical) && fills(outer, list)
            })
    });
    kept.sort_by(|a, b| area(b.0).total_cmp(&area(a.0)));
    kept
}
