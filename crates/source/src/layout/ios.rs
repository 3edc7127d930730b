//! The overlays that iOS itself paints over an app: bars, the keyboard and alerts.

use super::content::is_on_screen;
use super::native_screen::NativeScreen;
use super::overlay::{Overlay, OverlayEffect};
use super::paint_order::is_ios_bar;
use crate::tree::{Node, Rect};

/// The most that a status bar or the home indicator leaves between a bar and the screen's edge, in points.
const SAFE_AREA: f64 = 64.0;

pub(super) fn overlays(screen: &NativeScreen<'_>) -> Vec<Overlay> {
    let mut overlays = Vec::new();
    for node in screen.snapshot.nodes().filter(|node| is_on_screen(*node)) {
        let Some(bounds) = node.visible_bounds() else {
            continue;
        };
        let overlay = |area| Overlay {
            is_certain: true,
            ..screen.overlay(node, area, OverlayEffect::Opaque)
        };
        if is_ios_bar(node) {
            overlays.push(overlay(extend_to_screen_edge(bounds, screen.viewport)));
        } else if node.has_type("Alert") || node.has_type("Sheet") {
            overlays.push(overlay(screen.viewport));
        } else if node.has_type("Keyboard") {
            overlays.extend(keyboard(screen, node, bounds));
        }
    }
    overlays
}

/// Extends a bar near the top or the bottom to that edge, as its background runs on under the status bar or the home
/// indicator.
fn extend_to_screen_edge(bar: Rect, screen: Rect) -> Rect {
    let top = if bar.y <= SAFE_AREA { 0.0 } else { bar.y };
    let bottom = if screen.bottom() - bar.bottom() <= SAFE_AREA {
        screen.bottom()
    } else {
        bar.bottom()
    };
    Rect::between(bar.x, top, bar.right(), bottom).unwrap_or(bar)
}

/// The overlays of the whole keyboard. The `Keyboard` node is only the letters: the suggestions are above it, and the
/// globe and the microphone below. So its outermost ancestor that starts below the top fifth of the screen is taken,
/// with any full-width strip that adjoins it.
fn keyboard(screen: &NativeScreen<'_>, keys: Node<'_>, bounds: Rect) -> Vec<Overlay> {
    let is_low = |area: &Rect| area.y > screen.viewport.height / 5.0;
    let host = keys
        .ancestors()
        .take_while(|outer| outer.bounds().as_ref().is_some_and(is_low))
        .last();
    let host = host.unwrap_or(keys);
    let whole = host.bounds().map_or(bounds, |area| area.union(bounds));
    // A toolbar above the keys is in a window of its own. The strips cover only the app's window, so that the toolbar's
    // buttons stay usable.
    let windows = || {
        screen
            .snapshot
            .nodes()
            .filter(|node| node.has_type("Window"))
    };
    let has_field = |window: &Node<'_>| window.descendants().any(Node::is_editable);
    let app = windows().rfind(has_field).or_else(|| windows().next());
    let app_end = app
        .map_or(u32::MAX, |app| screen.paint_range(app).end)
        .min(screen.paint_range(host).start);
    let strips = screen
        .snapshot
        .nodes()
        .filter(|it| is_on_screen(*it) && screen.paint_range(*it).start >= app_end);
    let adjoins = |strip: &Rect| {
        is_low(strip)
            && strip.width >= bounds.width - 1.0
            && (whole.y - 1.0..=bounds.y + 1.0).contains(&strip.bottom())
    };
    let with_strips = strips
        .filter_map(Node::bounds)
        .filter(adjoins)
        .fold(whole, Rect::union);
    let below = Rect::between(whole.x, bounds.y, whole.right(), whole.bottom()).unwrap_or(bounds);
    [
        (below, screen.paint_range(host).start),
        (with_strips, app_end),
    ]
    .map(|(area, end)| Overlay {
        node: keys.index,
        area,
        effect: OverlayEffect::Opaque,
        is_certain: true,
        over: 0..end,
    })
    .into()
}
