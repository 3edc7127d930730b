//! The part of a native element that a tap can reach.

use super::content::{is_on_screen, takes_touch};
use super::overlay::{Overlay, OverlayEffect};
use super::region::Region;
use crate::tree::{Node, Rect};

/// The share of the screen's area from which an overlay is a scrim. It is below 1, as a scrim may leave out the bars.
const MIN_SCRIM_SHARE: f64 = 0.8;

/// A control that fills this share of the area of an element around it, or more, is the same control in a wrapper. A
/// smaller one is a separate control, such as the delete button in a row.
const WRAPPED_CONTROL_SHARE: f64 = 0.4;

/// Where a tap gets through to an element, and what is in the way elsewhere.
#[derive(Clone, Debug)]
pub struct TapArea<'a> {
    node: Node<'a>,
    free: Region,
    cover: Option<&'a Overlay>,
}

impl<'a> Node<'a> {
    /// Whether a scrim blocks its touches: an overlay over most of the screen, such as the dimming behind a drawer.
    pub(crate) fn is_behind_scrim(self) -> bool {
        let least = self
            .snapshot()
            .viewport()
            .map_or(f64::MAX, |it| MIN_SCRIM_SHARE * it.area());
        let mut over = self.overlays().over(self, OverlayEffect::BlocksTouch);
        over.any(|overlay| overlay.area.area() >= least && !self.at(overlay.node).is_scrollable())
    }

    /// Its visible bounds, minus every overlay that blocks touches.
    pub(crate) fn tap_area(self) -> TapArea<'a> {
        let mut tap_area = TapArea {
            node: self,
            free: Region::of(self.visible_bounds()),
            cover: None,
        };
        for overlay in self
            .overlays()
            .over(self, OverlayEffect::BlocksTouch)
            .filter(|overlay| !self.is_operated_through(overlay))
        {
            if tap_area.free.intersects(overlay.area) {
                tap_area.free.remove(overlay.area);
                tap_area.cover = tap_area.cover.or(Some(overlay));
            }
        }
        tap_area
    }

    /// Whether the overlay is the control that a tap on this text is meant for, and so is not in the way. Examples are
    /// a transparent button over a card's title, and a field over its floating label.
    ///
    /// The control must cover under a third of the screen, and its parent must hold the text.
    fn is_operated_through(self, overlay: &Overlay) -> bool {
        let upper = self.at(overlay.node);
        let is_small = self
            .snapshot
            .viewport()
            .is_some_and(|screen| overlay.area.area() < screen.area() / 3.0);
        let shares_a_card = || {
            let card = upper.parent().filter(|card| card.contains(self));
            let own_control = self.ancestors().find(|outer| takes_touch(*outer));
            card.is_some() && own_control.is_none_or(|control| control.contains(upper))
        };
        overlay.effect == OverlayEffect::BlocksTouch
            && is_small
            && takes_touch(upper)
            && !takes_touch(self)
            && shares_a_card()
    }
}

impl<'a> TapArea<'a> {
    /// Takes out an area that is not in the tree, such as Android's keyboard. Returns whether it was in the way.
    pub fn exclude(&mut self, area: Rect) -> bool {
        let intersects = self.free.intersects(area);
        self.free.remove(area);
        intersects
    }

    /// The rectangles that are free. They may overlap.
    pub fn rects(&self) -> &[Rect] {
        self.free.rects()
    }

    /// The largest free rectangle, unless all are too small to tap.
    pub fn largest_rect(&self) -> Option<Rect> {
        self.free
            .largest_at_least(self.node.overlays().min_size(self.node.bounds()?))
    }

    /// Where to tap: the centre if that is free. Where there is a choice, it avoids the controls inside the element and
    /// the overlays whose effect is unknown.
    pub fn tap_point(&self) -> Option<(f64, f64)> {
        let (node, bounds) = (self.node, self.node.bounds()?);
        let (least, mut best) = (node.overlays().min_size(bounds), self.free.clone());
        let mut point = best.point(bounds.centre(), least)?;
        // Only separate controls are avoided, and not the one that this element wraps.
        let inner = node
            .descendants()
            .filter(|inner| is_on_screen(*inner) && takes_touch(*inner));
        let inner = inner
            .filter_map(Node::bounds)
            .filter(|inner| inner.area() < WRAPPED_CONTROL_SHARE * bounds.area());
        for area in inner.chain(
            node.overlays()
                .over(node, OverlayEffect::Unknown)
                .map(|overlay| overlay.area),
        ) {
            let mut narrower = best.clone();
            narrower.remove(area);
            if let Some(better) = narrower.point(bounds.centre(), least) {
                (best, point) = (narrower, better);
            }
        }
        Some(point)
    }

    /// The topmost element that blocks touches on some of it.
    pub fn covered_by(&self) -> Option<Node<'a>> {
        self.cover.map(|overlay| self.node.at(overlay.node))
    }

    /// Whether that element is one that the platform always paints on top: a bar, the keyboard or an alert.
    pub fn is_cover_certain(&self) -> bool {
        self.cover.is_some_and(|overlay| overlay.is_certain)
    }

    /// An element over the point that may or may not let a touch through. The tree cannot tell.
    pub fn possible_cover_at(&self, point: (f64, f64)) -> Option<Node<'a>> {
        let mut over = self.node.overlays().over(self.node, OverlayEffect::Unknown);
        let overlay = over.find(|overlay| {
            overlay.effect == OverlayEffect::Unknown && overlay.area.contains(point)
        });
        overlay.map(|overlay| self.node.at(overlay.node))
    }
}
