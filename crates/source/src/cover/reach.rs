//! The part of a native element that a finger can reach.

use super::content::{is_on_screen, takes_touch};
use super::region::Region;
use super::sheet::{Effect, Sheet};
use crate::{Node, Rect};

/// Where a touch gets to an element, and what is in the way elsewhere.
#[derive(Clone, Debug)]
pub struct Reach<'a> {
    node: Node<'a>,
    free: Region,
    cover: Option<&'a Sheet>,
}

#[doc(hidden)]
impl<'a> Node<'a> {
    /// Whether a layer over most of the screen takes its touches, as the one behind a drawer or a sheet does.
    pub fn is_behind_a_scrim(self) -> bool {
        let least = self
            .snapshot()
            .viewport()
            .map_or(f64::MAX, |it| 0.8 * it.area());
        let mut over = self.layers().over(self, Effect::Sheer);
        over.any(|sheet| sheet.area.area() >= least && !self.at(sheet.node).is_scrollable())
    }

    /// Where a touch gets to it on a native screen.
    pub fn reach(self) -> Reach<'a> {
        let mut reach = Reach {
            node: self,
            free: Region::of(self.visible_bounds()),
            cover: None,
        };
        for sheet in self
            .layers()
            .over(self, Effect::Sheer)
            .filter(|sheet| !self.is_worked_through(sheet))
        {
            if reach.free.meets(sheet.area) {
                reach.free.remove(sheet.area);
                reach.cover = reach.cover.or(Some(sheet));
            }
        }
        reach
    }

    /// A clear control over a card's text, or a field over its label, is what a tap on those words is meant for.
    fn is_worked_through(self, sheet: &Sheet) -> bool {
        let upper = self.at(sheet.node);
        let is_small = self
            .snapshot
            .viewport()
            .is_some_and(|screen| sheet.area.area() < screen.area() / 3.0);
        let shares_a_card = || {
            let card = upper.parent().filter(|card| card.contains(self));
            let own_control = self.ancestors().find(|outer| takes_touch(*outer));
            card.is_some() && own_control.is_none_or(|control| control.contains(upper))
        };
        sheet.effect == Effect::Sheer
            && is_small
            && takes_touch(upper)
            && !takes_touch(self)
            && shares_a_card()
    }
}

impl<'a> Reach<'a> {
    /// Takes out something that is not in the tree, such as Android's keyboard. Says whether that was in the way.
    pub fn avoid(&mut self, area: Rect) -> bool {
        let meets = self.free.meets(area);
        self.free.remove(area);
        meets
    }

    /// The rectangles that are free. They may overlap.
    pub fn parts(&self) -> &[Rect] {
        self.free.parts()
    }

    /// The largest of them, unless there is no room for a finger.
    pub fn room(&self) -> Option<Rect> {
        self.free
            .roomiest(self.node.layers().least_of(self.node.bounds()?))
    }

    /// Where to tap: the middle if that is free. It keeps off the controls inside, and off whatever may be painted
    /// above, where there is a choice.
    pub fn point(&self) -> Option<(f64, f64)> {
        let (node, bounds) = (self.node, self.node.bounds()?);
        let (least, mut best) = (node.layers().least_of(bounds), self.free.clone());
        let mut point = best.point(bounds.centre(), least)?;
        // One that fills most of it is the same control, wrapped.
        let inner = node
            .descendants()
            .filter(|inner| is_on_screen(*inner) && takes_touch(*inner));
        let inner = inner
            .filter_map(Node::bounds)
            .filter(|inner| inner.area() < 0.4 * bounds.area());
        for area in inner.chain(
            node.layers()
                .over(node, Effect::Unknown)
                .map(|sheet| sheet.area),
        ) {
            let mut narrower = best.clone();
            narrower.remove(area);
            if let Some(better) = narrower.point(bounds.centre(), least) {
                (best, point) = (narrower, better);
            }
        }
        Some(point)
    }

    /// The topmost thing that takes touches from it.
    pub fn cover(&self) -> Option<Node<'a>> {
        self.cover.map(|sheet| self.node.at(sheet.node))
    }

    /// Whether that is one which the platform always paints on top: a bar, the keyboard or an alert.
    pub fn is_cover_certain(&self) -> bool {
        self.cover.is_some_and(|sheet| sheet.is_certain)
    }

    /// A layer over the point that holds something, and may or may not let a touch through.
    pub fn doubt_at(&self, point: (f64, f64)) -> Option<Node<'a>> {
        let mut over = self.node.layers().over(self.node, Effect::Unknown);
        let sheet =
            over.find(|sheet| sheet.effect == Effect::Unknown && sheet.area.contains(point));
        sheet.map(|sheet| self.node.at(sheet.node))
    }
}
