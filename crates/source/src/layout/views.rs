//! The overlays that an app's own views make: its controls, its lists, and panels such as a snackbar or a bottom sheet.

use super::content::{has_own_text, is_apple, is_on_screen, takes_touch};
use super::native_screen::NativeScreen;
use super::overlay::{Overlay, OverlayEffect};
use super::paint_order::{drawing_order, is_ios_bar};
use crate::tree::{Node, Rect};

/// A container is a panel only while it fills less than this share of its page's area. A larger one may be a
/// transparent layer that only positions its content.
const MAX_PANEL_SHARE: f64 = 0.85;

pub(super) fn overlays(screen: &NativeScreen<'_>) -> Vec<Overlay> {
    let (mut overlays, mut bar_end) = (Vec::new(), 0);
    for node in screen.snapshot.nodes().filter(|node| is_on_screen(*node)) {
        // The overlay of a bar or the keyboard already includes what lies in it.
        if is_ios_bar(node) || node.has_type("Keyboard") {
            bar_end = bar_end.max(node.arena().slot(node.index).end);
        }
        if node.index >= bar_end
            && !is_on_inactive_page(screen, node)
            && let Some(area) = node.visible_bounds()
        {
            let overlay = if takes_touch(node) {
                Some(control_overlay(screen, node, area))
            } else {
                container_overlay(screen, node, area)
            };
            overlays.extend(overlay);
        }
    }
    overlays
}

/// Whether it lies in a screen-sized view that is hidden from screen readers, beside another that is not.
fn is_on_inactive_page(screen: &NativeScreen<'_>, node: Node<'_>) -> bool {
    let is_inactive = |page: Node<'_>| {
        let overlaps = |other: Node<'_>| {
            screen.is_screen_sized(other) && screen.content_of(other).is_accessible
        };
        screen.is_screen_sized(page)
            && page
                .parent()
                .is_some_and(|parent| parent.children().any(overlaps))
    };
    let inaccessible = [node]
        .into_iter()
        .chain(node.ancestors())
        .take_while(|outer| !screen.content_of(*outer).is_accessible);
    inaccessible.last().is_some_and(is_inactive)
}

fn is_in_web_page(node: Node<'_>) -> bool {
    node.ancestors()
        .any(|outer| outer.role() == Some("document"))
}

/// A control always blocks touches. It also hides what is under it if it seems painted: it has text, or is an Android
/// button or toggle. A text field and anything in a web view never do.
fn control_overlay(screen: &NativeScreen<'_>, node: Node<'_>, area: Rect) -> Overlay {
    let content = screen.content_of(node);
    let is_leaf = content.filled_children == 0;
    let is_painted = if is_apple(node) {
        // A transparent button over a card has a label too, so on iOS only a control with text in a child counts as
        // painted. The device's `visible` attribute covers the other cases.
        !is_leaf && content.has_text && !node.is_scrollable()
    } else {
        let is_widget = node.type_name().ends_with("Button") || node.checked().is_some();
        // A dimmed backdrop often has a description, such as "Close" or "Scrim", and can still be seen through. It is
        // recognised as an empty view over more than an eighth of the screen.
        let is_backdrop = is_leaf
            && node.non_blank("text").is_none()
            && area.area() > screen.viewport.area() / 8.0;
        (content.has_text || is_widget) && !is_backdrop
    };
    // In a web view, a link that wraps has one box around all its lines, which overlaps the text beside it.
    let in_page = is_in_web_page(node);
    let effect = if is_painted && !node.is_editable() && !in_page {
        OverlayEffect::Opaque
    } else {
        OverlayEffect::BlocksTouch
    };
    let mut overlay = screen.overlay(node, area, effect);
    // Where the source has no drawing order, an unlabelled image is taken as the background of its siblings.
    let is_background = !is_apple(node)
        && drawing_order(node).is_none()
        && node.type_name().ends_with("ImageView")
        && !has_own_text(node)
        && node.non_blank("content-desc").is_none();
    if let Some(parent) = node.parent().filter(|_| in_page || is_background) {
        overlay.over.end = screen.paint_range(parent).start;
    }
    overlay
}

/// The overlay of a view that is not a control, if it makes one.
///
/// An Android scroll container blocks touches. A panel, such as a snackbar, has text outside any control: it blocks
/// touches, and on Android also hides what is under it. Any other container with content has an unknown effect, unless
/// it only wraps one child.
fn container_overlay(screen: &NativeScreen<'_>, node: Node<'_>, area: Rect) -> Option<Overlay> {
    let content = screen.content_of(node);
    if node.is_scrollable() && drawing_order(node).is_some() {
        return Some(screen.overlay(node, area, OverlayEffect::BlocksTouch));
    }
    if content.filled_children == 0 {
        let is_picture =
            is_apple(node) && node.role() == Some("img") && node.non_blank("label").is_some();
        return (is_picture || node.role() == Some("progressbar"))
            .then(|| screen.overlay(node, area, OverlayEffect::Unknown));
    }
    // Views inside one card or row are meant to be seen together. So the overlay covers only what was painted before
    // the whole section: the ancestor that stands directly in a screen-sized view.
    let mut around = [node].into_iter().chain(node.ancestors());
    let section = around.find(|it| {
        it.parent()
            .is_none_or(|parent| screen.is_screen_sized(parent))
    })?;
    let page_bounds = section.parent().and_then(Node::bounds)?;
    let is_wrapper = content.filled_children == 1
        && !node
            .children()
            .any(|child| screen.content_of(child).is_text_or_control);
    let is_panel = content.has_text_outside_controls
        && !is_wrapper
        && area.area() < MAX_PANEL_SHARE * page_bounds.area();
    let effect = match is_panel {
        true if is_apple(node) || is_in_web_page(node) => OverlayEffect::BlocksTouch,
        true => OverlayEffect::Opaque,
        false
            if is_wrapper
                || node.descendants().all(|it| {
                    !screen.content_of(it).is_text_or_control || it.ancestors().any(is_ios_bar)
                }) =>
        {
            return None;
        }
        false => OverlayEffect::Unknown,
    };
    Some(Overlay {
        over: 0..screen.paint_range(section).start,
        ..screen.overlay(node, area, effect)
    })
}
