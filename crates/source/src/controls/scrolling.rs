//! Native lists: which way they scroll, and where a swipe moves them.

use crate::layout::TapArea;
use crate::semantics::native;
use crate::tree::{Node, Rect, Snapshot};

/// A list fills the list around it from this share of its free area, so that one swipe would land on both.
const FILLING_SHARE: f64 = 0.7;

/// A direction in which a list can scroll.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// Up and down.
    Vertical,
    /// Left and right.
    Horizontal,
}

/// The scroll containers and web views around a node, innermost first.
pub fn scroll_ancestors(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.ancestors()
        .filter(|outer| native::clips_content(outer.arena(), outer.index))
}

/// Where a node is among a list's content. Inside an iOS cell that is scrolled away, bounds are false, so the cell's
/// own are given.
pub fn bounds_in_list(list: Node<'_>, node: Node<'_>) -> Option<Rect> {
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

/// The directions in which a list scrolls, inferred from its entries, since no page source says.
///
/// It is vertical unless there is evidence otherwise, because a horizontal swipe on a row can delete it. The evidence
/// is a horizontal type, an entry that runs past a side, or entries in one row of a list that is over 1.5 times as wide
/// as it is tall.
pub fn scroll_axes(list: Node<'_>) -> Vec<Axis> {
    let Some(frame) = list.bounds() else {
        return Vec::new();
    };
    if ["HorizontalScrollView", "ViewPager"]
        .iter()
        .any(|kind| list.type_name().contains(kind))
    {
        return vec![Axis::Horizontal];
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
    // iOS reports an entry that sticks out, which counts beyond a tenth of the list's width. Android cuts it at the
    // edge, so it shows as over a tenth narrower than the widest.
    let widest = entries.iter().map(|entry| entry.width).fold(0.0, f64::max);
    let slack = frame.width / 10.0;
    let sticks_out =
        |entry: &Rect| entry.x < frame.x - slack || entry.right() > frame.right() + slack;
    let is_cut = |entry: &Rect| {
        entry.right() >= frame.right() && entry.width < 0.9 * widest && widest < 0.9 * frame.width
    };
    let overflows_sideways = entries
        .iter()
        .any(|entry| sticks_out(entry) || is_cut(entry));
    let overflows_vertically = entries
        .iter()
        .any(|entry| entry.y < frame.y - slack || entry.bottom() > frame.bottom() + slack);
    let is_strip = frame.width > 1.5 * frame.height;
    match overflows_sideways || (is_in_a_row && is_strip) {
        true if overflows_vertically || (is_stacked && !is_strip) => {
            vec![Axis::Vertical, Axis::Horizontal]
        }
        true => vec![Axis::Horizontal],
        false => vec![Axis::Vertical],
    }
}

/// Where a swipe moves this list: in its free area, and off any inner list, wheel or slider that would take the swipe.
///
/// Those are avoided only if that leaves a sixth of the length and an eighth of the area.
pub fn swipe_area(list: Node<'_>, tap_area: &TapArea<'_>, axis: Axis) -> Option<Rect> {
    let takes_swipe = |inner: &Node<'_>| match axis {
        _ if inner.is_scrollable() => scroll_axes(*inner).contains(&axis),
        Axis::Vertical => inner.has_type("PickerWheel") || inner.has_type("NumberPicker"),
        Axis::Horizontal => inner.role() == Some("slider"),
    };
    let (whole, mut own) = (tap_area.largest_rect()?, tap_area.clone());
    for area in list
        .descendants()
        .filter(|it| it.is_visible() && takes_swipe(it))
        .filter_map(Node::visible_bounds)
    {
        own.exclude(area);
    }
    let length = |area: &Rect| {
        if axis == Axis::Vertical {
            area.height
        } else {
            area.width
        }
    };
    let is_large_enough =
        |area: &&Rect| length(area) >= length(&whole) / 6.0 && area.area() >= whole.area() / 8.0;
    Some(
        own.rects()
            .iter()
            .filter(is_large_enough)
            .copied()
            .max_by(|a, b| a.area().total_cmp(&b.area()))
            .unwrap_or(whole),
    )
}

/// The lists that a swipe can move, each with its direction, the largest first.
pub fn swipeable_lists(screen: &Snapshot) -> Vec<(Node<'_>, Axis)> {
    let area = |list: Node<'_>| list.tap_area().largest_rect().map_or(0.0, Rect::area);
    let found = screen
        .nodes()
        .filter(|node| node.is_scrollable() && node.is_visible() && area(*node) > 0.0);
    // A swipe on a wheel or a dropdown that is marked as scrollable would change its value.
    let found = found.filter(|list| {
        !matches!(
            list.role(),
            Some("spinbutton" | "combobox" | "slider" | "textbox")
        )
    });
    let all: Vec<(Node<'_>, Axis)> = found
        .flat_map(|list| scroll_axes(list).into_iter().map(move |axis| (list, axis)))
        .collect();
    let fills = |outer: Node<'_>, inner: Node<'_>| {
        outer != inner && outer.contains(inner) && area(inner) >= FILLING_SHARE * area(outer)
    };
    let mut kept = all.clone();
    kept.retain(|&(list, axis)| {
        // Skip a horizontal pager that a list fills, since swiping it changes the tab. Also skip a vertical list that
        // fills another, since the same swipe moves both.
        let is_pager = axis == Axis::Horizontal && all.iter().any(|(inner, _)| fills(list, *inner));
        !is_pager
            && !all.iter().any(|&(outer, outer_axis)| {
                (outer_axis, axis) == (Axis::Vertical, Axis::Vertical) && fills(outer, list)
            })
    });
    kept.sort_by(|a, b| area(b.0).total_cmp(&area(a.0)));
    kept
}
