//! All the overlays of a native screen, computed on first use.

use std::ops::Range;
use std::sync::OnceLock;

use super::native_screen::NativeScreen;
use super::overlay::{Overlay, OverlayEffect};
use super::{android, ios, views};
use crate::tree::{CacheSlot, Cached, Node, Platform, Rect, Snapshot};

/// The smallest strip that can be read or tapped, as a share of the screen's shorter side: about 8 points.
const MIN_SIZE_SHARE: f64 = 0.02;

/// Why too little of a node shows for it to count as visible.
#[derive(Clone, Copy)]
pub(super) enum Obscured {
    /// The screen's edge or a scroll container cuts it off.
    Clipped,
    /// The node at this index covers it.
    CoveredBy(u32),
}

/// The overlays of one snapshot. It is empty for the web and for desktops.
#[derive(Default)]
pub(super) struct Overlays {
    overlays: Vec<Overlay>,
    paint_ranges: Vec<Range<u32>>,
    min_side: f64,
    /// For each node, whether it is obscured, once that has been asked.
    pub(super) obscured: Vec<OnceLock<Option<Obscured>>>,
}

impl Cached for Overlays {
    const SLOT: CacheSlot = CacheSlot::Overlays;
}

impl<'a> Node<'a> {
    /// The overlays of this node's snapshot.
    pub(super) fn overlays(self) -> &'a Overlays {
        self.snapshot
            .caches()
            .get_or_init(|| Overlays::of(self.snapshot))
    }
}

impl Overlays {
    fn of(snapshot: &Snapshot) -> Self {
        let of_platform = match snapshot.dialect().platform() {
            Some(Platform::Ios) => ios::overlays,
            Some(Platform::Android) => android::overlays,
            _ => return Self::default(),
        };
        let Some(viewport) = snapshot.viewport() else {
            return Self::default();
        };
        let screen = NativeScreen::new(snapshot, viewport);
        let mut overlays = [of_platform(&screen), views::overlays(&screen)].concat();
        // Certain overlays come first, and then the topmost. A failure names the first that is in the way.
        overlays.sort_by_key(|overlay| {
            (
                !overlay.is_certain,
                std::cmp::Reverse(screen.paint_ranges[overlay.node as usize].end),
            )
        });
        let obscured = screen
            .paint_ranges
            .iter()
            .map(|_| OnceLock::new())
            .collect();
        Self {
            overlays,
            paint_ranges: screen.paint_ranges,
            min_side: MIN_SIZE_SHARE * viewport.width.min(viewport.height),
            obscured,
        }
    }

    /// The overlays that lie over the node with at least this effect. Its ancestors and descendants never do.
    pub(super) fn over<'s>(
        &'s self,
        node: Node<'s>,
        min_effect: OverlayEffect,
    ) -> impl Iterator<Item = &'s Overlay> {
        let (range, bounds) = (self.paint_ranges.get(node.index as usize), node.bounds());
        self.overlays.iter().filter(move |overlay| {
            overlay.effect >= min_effect
                && range.is_some_and(|range| overlay.over.contains(&range.start))
                && bounds.is_some_and(|bounds| bounds.intersection(overlay.area).is_some())
                && !node.contains(node.at(overlay.node))
                && !node.at(overlay.node).contains(node)
        })
    }

    /// The width and height that must be free for an element of this size to count. A small one needs a third of each
    /// side.
    pub(super) fn min_size(&self, bounds: Rect) -> (f64, f64) {
        (
            self.min_side.min(bounds.width / 3.0),
            self.min_side.min(bounds.height / 3.0),
        )
    }
}
