//! When to ask the device what lies over the app outside its page source: the system's bars and Android's keyboard.
//!
//! Asking costs a request. So it is done only for a place that they could take, and once their sizes are known, only
//! for a place that they have taken.

use onelook_source::{Node, Rect};

use super::remote::Remote;
use super::system::{Overlay, System};
use crate::Result;

/// How much taller one keyboard may be than another, as a share of the screen's height.
const KEYBOARD_SLACK: f64 = 0.08;

/// What was seen on a screen of one size.
#[derive(Default)]
pub(super) struct Overlays {
    screen: Option<Rect>,
    bars: Vec<Rect>,
    keyboard_top: Option<f64>,
}

impl Overlays {
    /// What lies over the app now, or nothing if none of it can be at `place`.
    pub async fn near(
        &mut self,
        place: Rect,
        node: Node<'_>,
        remote: &Remote,
        system: &dyn System,
    ) -> Result<Vec<Overlay>> {
        // A server locator's match comes without a screen. Where there is a hit test, that is asked instead.
        let Some(screen) = node.snapshot().viewport() else {
            return if system.has_hit_test() {
                Ok(Vec::new())
            } else {
                system.overlays(remote, node).await
            };
        };
        // A dialog's source can give a shorter screen, so only a turn makes it another.
        if self.screen.is_none_or(|known| known.width != screen.width) {
            *self = Self {
                screen: Some(screen),
                ..Self::default()
            };
        }
        let meets = |area: &Rect| area.intersection(place).is_some();
        let (bar_zones, keyboard_zone) = system.overlay_zones(node, screen);
        // A bar that was hidden when the others were measured can come later.
        let is_unmeasured = |zone: &Rect| {
            self.bars
                .iter()
                .all(|bar| bar.intersection(*zone).is_none())
        };
        let near_a_bar = bar_zones
            .iter()
            .filter(|zone| meets(zone))
            .any(|zone| is_unmeasured(zone) || self.bars.iter().any(meets));
        let is_low = self
            .keyboard_top
            .is_none_or(|top| place.bottom() > top - KEYBOARD_SLACK * screen.height);
        if !(near_a_bar || (keyboard_zone.as_ref().is_some_and(meets) && is_low)) {
            return Ok(Vec::new());
        }
        let overlays = system.overlays(remote, node).await?;
        for overlay in &overlays {
            if overlay.is_keyboard {
                self.keyboard_top = Some(
                    self.keyboard_top
                        .map_or(overlay.area.y, |top| top.min(overlay.area.y)),
                );
            } else if !self.bars.contains(&overlay.area) {
                self.bars.push(overlay.area);
            }
        }
        Ok(overlays)
    }
}
