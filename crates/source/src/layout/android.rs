//! The overlays that cover an Android screen as a whole: other windows, the system's bars, and the next screen of a
//! stack.

use super::content::is_on_screen;
use super::native_screen::NativeScreen;
use super::overlay::{Overlay, OverlayEffect};
use super::paint_order::{is_android_window, window_area};
use crate::tree::{Node, Rect};

/// The ids of the views behind the status bar and the navigation bar.
const BAR_BACKGROUNDS: [&str; 2] = [
    "android:id/statusBarBackground",
    "android:id/navigationBarBackground",
];

pub(super) fn overlays(screen: &NativeScreen<'_>) -> Vec<Overlay> {
    let mut overlays = Vec::new();
    for node in screen.snapshot.nodes().filter(|node| is_on_screen(*node)) {
        if is_android_window(node) {
            let area = window_area(node, &screen.content);
            overlays.extend(area.map(|area| screen.overlay(node, area, OverlayEffect::Opaque)));
        } else if node
            .identifier()
            .is_some_and(|id| BAR_BACKGROUNDS.contains(&id))
        {
            // An app can show through a transparent system bar, but gets no touches there.
            let bar = |area| Overlay {
                over: 0..u32::MAX,
                ..screen.overlay(node, area, OverlayEffect::BlocksTouch)
            };
            overlays.extend(node.bounds().map(bar));
        } else if screen.is_screen_sized(node) && screen.content_of(node).extent.is_some() {
            overlays.extend(overlays_of_siblings(screen, node));
        }
    }
    overlays
}

/// The overlays that its siblings put over `page`, a view that fills half the screen or more.
///
/// Stacks, tabs and drawers keep their inactive pages in the tree, and only hide them from screen readers. Such a page
/// is hidden where an accessible sibling overlaps a quarter of it or more, and then takes no touches at all. An
/// accessible page is hidden only by a later, screen-sized sibling whose text collides with its own.
fn overlays_of_siblings(screen: &NativeScreen<'_>, page: Node<'_>) -> Vec<Overlay> {
    let (Some(parent), Some(bounds)) = (page.parent(), page.bounds()) else {
        return Vec::new();
    };
    let is_inactive = !screen.content_of(page).is_accessible;
    let mut overlays = Vec::new();
    for other in parent
        .children()
        .filter(|other| *other != page && screen.content_of(*other).is_accessible)
    {
        let Some(shared) = other.bounds().and_then(|area| area.intersection(bounds)) else {
            continue;
        };
        let overlay = |area, effect| Overlay {
            over: screen.paint_range(page),
            ..screen.overlay(other, area, effect)
        };
        if is_inactive && shared.area() >= bounds.area() / 4.0 {
            overlays.extend([
                overlay(shared, OverlayEffect::Opaque),
                overlay(bounds, OverlayEffect::BlocksTouch),
            ]);
        } else if screen.is_screen_sized(other)
            && screen.paint_range(other).start > screen.paint_range(page).start
            && has_text_over_text(screen, other, page)
        {
            overlays.push(overlay(shared, OverlayEffect::Opaque));
        }
    }
    overlays
}

/// Whether a text of `upper` overlaps one of `lower` by more than half of the smaller. No design prints one text over
/// another, so `upper` must then have an opaque background.
///
/// A toast does not count, since it has a background of its own. Nor does a lone text, such as a watermark.
fn has_text_over_text(screen: &NativeScreen<'_>, upper: Node<'_>, lower: Node<'_>) -> bool {
    let texts = |layer: Node<'_>| -> Vec<(u32, Rect)> {
        let texts = layer.descendants().filter(|it| {
            screen.content_of(*it).is_text_or_control && screen.content_of(*it).filled_children == 0
        });
        texts
            .filter(|it| screen.content_of(*it).has_text)
            .filter_map(|it| Some((it.index, it.bounds()?)))
            .collect()
    };
    let has_no_background = |index: u32| {
        let mut around = upper
            .at(index)
            .ancestors()
            .take_while(|outer| *outer != upper);
        screen.content_of(upper.at(index)).has_text_outside_controls
            && around.all(|outer| screen.is_screen_sized(outer))
    };
    let (above, below) = (texts(upper), texts(lower));
    let collide = |a: Rect, b: Rect| {
        a.intersection(b)
            .is_some_and(|both| both.area() > a.area().min(b.area()) / 2.0)
    };
    above.len() > 1
        && above.iter().any(|&(index, area)| {
            has_no_background(index) && below.iter().any(|other| collide(area, other.1))
        })
}
