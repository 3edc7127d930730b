//! Whether an element can be seen, and what hides it if not.

use std::cell::OnceCell;

use super::content::{has_own_text, is_apple, is_on_screen, takes_touch};
use super::overlay::OverlayEffect;
use super::overlays::Obscured;
use super::region::Region;
use crate::semantics::native;
use crate::tree::{Node, Platform, Rect, Snapshot, flag};

/// Visibility.
impl Node<'_> {
    /// On the web: rendered with a box, not fully transparent, and where scrolling can bring it into view. On a
    /// device: inside the screen and its scroll containers, and not hidden behind something else.
    pub fn is_visible(self) -> bool {
        self.has(flag::VISIBLE) && (self.is_web() || !self.is_obscured())
    }

    /// Whether it takes up room, though it may be transparent or clipped. Such a control can often still be operated.
    pub(crate) fn is_laid_out(self) -> bool {
        self.is_visible() || self.has(flag::HAS_BOX)
    }

    /// Its visible bounds minus the opaque overlays, and the first node that covers any of it.
    fn uncovered_region(self) -> (Region, Option<u32>) {
        let (mut region, mut cover) = (Region::of(self.visible_bounds()), None);
        let words = native::own_text(self);
        for overlay in self.overlays().over(self, OverlayEffect::Opaque) {
            // SwiftUI lays a control over its own title, so an overlay whose label starts with this text does not hide
            // it.
            let is_copy = words.is_some() && is_apple(self) && !overlay.is_certain && {
                let label = native::label(self.at(overlay.node)).unwrap_or_default();
                label.split(", ").next() == words
            };
            if !is_copy && region.intersects(overlay.area) {
                region.remove(overlay.area);
                cover = cover.or(Some(overlay.node));
            }
        }
        (region, cover)
    }

    /// Why it is obscured, if less than the minimum size of it shows. The answer is cached.
    fn obscured(self) -> Option<Obscured> {
        let (known, bounds) = (
            self.overlays().obscured.get(self.index as usize)?,
            self.bounds()?,
        );
        *known.get_or_init(|| {
            let (region, cover) = self.uncovered_region();
            region
                .largest_at_least(self.overlays().min_size(bounds))
                .is_none()
                .then_some(cover.map_or(Obscured::Clipped, Obscured::CoveredBy))
        })
    }

    fn is_obscured(self) -> bool {
        self.obscured().is_some()
    }

    /// The rectangles of it that can be seen. They may overlap.
    pub(crate) fn visible_rects(self) -> Vec<Rect> {
        if self.has(flag::VISIBLE) {
            self.uncovered_region().0.rects().to_vec()
        } else {
            Vec::new()
        }
    }

    /// The element that covers it on a native screen, where the tree tells.
    pub(crate) fn hidden_by(self) -> Option<Self> {
        match self.obscured()? {
            Obscured::CoveredBy(index) => Some(self.at(index)),
            Obscured::Clipped => None,
        }
    }

    /// Whether it is visible, and so is one of the texts in it, if it has any. For example, a button is not legible
    /// while only its edge shows and its title is under a bar.
    pub(crate) fn is_legible(self) -> bool {
        let titles = || {
            self.descendants()
                .filter(|inner| inner.role() == Some("text") && has_own_text(*inner))
        };
        let is_placed = |title: &Node<'_>| title.bounds().is_some_and(|bounds| !bounds.is_empty());
        let is_in_a_list = |title: Node<'_>| title.ancestors().any(Node::is_scrollable);
        // Outside a scroll container, a title beyond the screen's edge only means that the source has the screen's size
        // wrong.
        let shows = |title: Node<'_>| {
            !title.is_obscured() || (title.hidden_by().is_none() && !is_in_a_list(title))
        };
        let mut placed = titles().filter(is_placed).peekable();
        self.is_visible() && (self.is_web() || placed.peek().is_none() || placed.any(shows))
    }
}

impl Snapshot {
    /// The childless views that fill more than an eighth of the screen. The tree does not tell whether such a view is
    /// an opaque cover or is transparent.
    fn large_empty_views(&self) -> Vec<Node<'_>> {
        let least = self.viewport().map_or(0.0, Rect::area) / 8.0;
        let is_large = |node: &Node<'_>| {
            node.visible_bounds()
                .is_some_and(|area| area.area() > least)
        };
        self.nodes()
            .filter(|node| node.children().next().is_none() && is_large(node))
            .collect()
    }

    /// Whether this iOS source was captured without the `visible` attribute, and needs it.
    ///
    /// It does if some view lies over the centre of a text or a control, since only the device knows whether that view
    /// is painted.
    pub(crate) fn needs_visible_attribute(&self) -> bool {
        let has_visible_attribute = ["visible", "isVisible"]
            .iter()
            .any(|name| self.arena().names.id(name).is_some());
        let is_in_doubt = |node: Node<'_>| {
            let middle = node.visible_bounds().map(Rect::centre);
            let mut over = node.overlays().over(node, OverlayEffect::Unknown);
            !node.is_obscured()
                && over.any(|overlay| {
                    !overlay.is_certain
                        && middle.is_some_and(|middle| overlay.area.contains(middle))
                })
        };
        // Only views of the same window count, since iOS keeps transparent windows over every app.
        let large_empty_views = OnceCell::new();
        let is_under_empty_view = |node: Node<'_>| {
            let is_over = |view: &Node<'_>| {
                let middle = node.visible_bounds().map(Rect::centre);
                view.index > node.index
                    && view
                        .bounds()
                        .zip(middle)
                        .is_some_and(|(area, middle)| area.contains(middle))
                    && view
                        .ancestors()
                        .any(|outer| outer.has_type("Window") && outer.contains(node))
            };
            !node.is_obscured()
                && large_empty_views
                    .get_or_init(|| self.large_empty_views())
                    .iter()
                    .any(is_over)
        };
        let matters = |node: &Node<'_>| {
            is_on_screen(*node)
                && (takes_touch(*node) || (node.children().next().is_none() && has_own_text(*node)))
        };
        self.dialect().platform() == Some(Platform::Ios)
            && !has_visible_attribute
            && self
                .nodes()
                .filter(matters)
                .any(|node| is_in_doubt(node) || is_under_empty_view(node))
    }
}
