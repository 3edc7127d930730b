//! The part of a native element that an eye can see.

use std::cell::OnceCell;

use super::content::{has_own_words, is_apple, is_on_screen, takes_touch};
use super::layers::Layers;
use super::region::Region;
use super::sheet::Effect;
use crate::arena::flag;
use crate::vocabulary::native;
use crate::{Node, Platform, Rect, Snapshot};

#[doc(hidden)]
impl<'a> Node<'a> {
    pub(super) fn layers(self) -> &'a Layers {
        self.snapshot.indexes().layers(self.snapshot)
    }

    /// What is left in sight, and the first thing that took any of it.
    fn sight(self) -> (Region, Option<u32>) {
        let (mut region, mut hider) = (Region::of(self.visible_bounds()), None);
        let words = native::own_text(self);
        for sheet in self.layers().over(self, Effect::Opaque) {
            // SwiftUI lays a control over its own title.
            let is_copy = words.is_some() && is_apple(self) && !sheet.is_certain && {
                let label = native::label(self.at(sheet.node)).unwrap_or_default();
                label.split(", ").next() == words
            };
            if !is_copy && region.meets(sheet.area) {
                region.remove(sheet.area);
                hider = hider.or(Some(sheet.node));
            }
        }
        (region, hider)
    }

    /// Gives something if no more than a sliver shows: what covers it, unless it is only cut off.
    fn hider(self) -> Option<Option<u32>> {
        let (known, bounds) = (
            self.layers().hiders.get(self.index as usize)?,
            self.bounds()?,
        );
        *known.get_or_init(|| {
            let (region, hider) = self.sight();
            region
                .roomiest(self.layers().least_of(bounds))
                .is_none()
                .then_some(hider)
        })
    }

    pub(crate) fn is_hidden_from_sight(self) -> bool {
        self.hider().is_some()
    }

    /// The rectangles of it that can be seen. They may overlap.
    pub fn parts_in_sight(self) -> Vec<Rect> {
        if self.has(flag::VISIBLE) {
            self.sight().0.parts().to_vec()
        } else {
            Vec::new()
        }
    }

    /// What hides it on a native screen, where the tree tells.
    pub fn hidden_by(self) -> Option<Self> {
        self.hider().flatten().map(|index| self.at(index))
    }

    /// Whether it is visible along with its words. A button's edge can show while its title is under a bar.
    pub fn is_legible(self) -> bool {
        let titles = || {
            self.descendants()
                .filter(|inner| inner.role() == Some("text") && has_own_words(*inner))
        };
        let is_placed = |title: &Node<'_>| title.bounds().is_some_and(|bounds| !bounds.is_empty());
        let is_in_a_list = |title: Node<'_>| title.ancestors().any(Node::is_scrollable);
        // Outside a list, a title beyond the screen only shows that the source has the screen's size wrong.
        let shows = |title: Node<'_>| {
            !title.is_hidden_from_sight() || (title.hidden_by().is_none() && !is_in_a_list(title))
        };
        let mut placed = titles().filter(is_placed).peekable();
        self.is_visible() && (self.is_web() || placed.peek().is_none() || placed.any(shows))
    }
}

#[doc(hidden)]
impl Snapshot {
    /// The large views that hold nothing. One may be a curtain, or air.
    fn blanks(&self) -> Vec<Node<'_>> {
        let least = self.viewport().map_or(0.0, Rect::area) / 8.0;
        let is_large = |node: &Node<'_>| {
            node.visible_bounds()
                .is_some_and(|area| area.area() > least)
        };
        self.nodes()
            .filter(|node| node.children().next().is_none() && is_large(node))
            .collect()
    }

    /// Whether this is an iOS source without `visible`, in which one view lies over the words or controls of another.
    /// Only the device knows whether that view is painted.
    pub fn lacks_needed_visibility(&self) -> bool {
        let is_told = ["visible", "isVisible"]
            .iter()
            .any(|name| self.arena().names.id(name).is_some());
        let is_in_doubt = |node: Node<'_>| {
            let middle = node.visible_bounds().map(Rect::centre);
            let mut over = node.layers().over(node, Effect::Unknown);
            !node.is_hidden_from_sight()
                && over.any(|sheet| {
                    !sheet.is_certain && middle.is_some_and(|middle| sheet.area.contains(middle))
                })
        };
        // Other windows are left out, since iOS keeps clear ones over every app.
        let blanks = OnceCell::new();
        let is_under_a_blank = |node: Node<'_>| {
            let is_over = |blank: &Node<'_>| {
                let middle = node.visible_bounds().map(Rect::centre);
                blank.index > node.index
                    && blank
                        .bounds()
                        .zip(middle)
                        .is_some_and(|(area, middle)| area.contains(middle))
                    && blank
                        .ancestors()
                        .any(|outer| outer.has_type("Window") && outer.contains(node))
            };
            !node.is_hidden_from_sight() && blanks.get_or_init(|| self.blanks()).iter().any(is_over)
        };
        let matters = |node: &Node<'_>| {
            is_on_screen(*node)
                && (takes_touch(*node)
                    || (node.children().next().is_none() && has_own_words(*node)))
        };
        self.dialect().platform() == Some(Platform::Ios)
            && !is_told
            && self
                .nodes()
                .filter(matters)
                .any(|node| is_in_doubt(node) || is_under_a_blank(node))
    }
}
