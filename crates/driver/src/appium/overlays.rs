//! Deciding when to ask the device for overlays: the system bars and Android's keyboard, which cover the app but are
//! not in its page source.
//!
//! Asking costs a request, so it is done only for an area that an overlay could cover. Once an overlay has been
//! measured, its real size replaces that guess. A tap in the middle of the screen thus costs nothing extra.

use onelook_source::{Node, Rect};

use super::os::{MobileOs, Overlay, OverlayKind};
use super::session::AppiumSession;
use crate::Result;

/// How much taller one keyboard may be than another, as a share of the screen's height.
const KEYBOARD_SLACK: f64 = 0.08;

/// The overlays measured so far, for one orientation of the screen.
#[derive(Default)]
pub(super) struct OverlayCache {
    screen: Option<Rect>,
    bars: Vec<Rect>,
    /// The top edge of the tallest keyboard seen.
    keyboard_top: Option<f64>,
}

impl OverlayCache {
    /// The current overlays, from the device. Returns none, without a request, if none could intersect `area`.
    pub async fn near(
        &mut self,
        area: Rect,
        node: Node<'_>,
        session: &AppiumSession,
        os: &dyn MobileOs,
    ) -> Result<Vec<Overlay>> {
        // A server locator's match has no viewport to reason with. On iOS, `aim` uses the hit test instead.
        let Some(screen) = node.snapshot().viewport() else {
            return if os.has_hit_test() {
                Ok(Vec::new())
            } else {
                os.overlays(session, node).await
            };
        };
        // A dialog's page source can report a shorter screen, so only a new width counts as a rotation.
        if self.screen.is_none_or(|known| known.width != screen.width) {
            *self = Self {
                screen: Some(screen),
                ..Self::default()
            };
        }
        let intersects = |other: &Rect| other.intersection(area).is_some();
        let (bar_zones, keyboard_zone) = os.overlay_zones(node, screen);
        // A bar that was hidden when the others were measured can come later.
        let is_unmeasured = |zone: &Rect| {
            self.bars
                .iter()
                .all(|bar| bar.intersection(*zone).is_none())
        };
        let near_a_bar = bar_zones
            .iter()
            .filter(|zone| intersects(zone))
            .any(|zone| is_unmeasured(zone) || self.bars.iter().any(intersects));
        let is_low = self
            .keyboard_top
            .is_none_or(|top| area.bottom() > top - KEYBOARD_SLACK * screen.height);
        if !(near_a_bar || (keyboard_zone.as_ref().is_some_and(intersects) && is_low)) {
            return Ok(Vec::new());
        }
        let overlays = os.overlays(session, node).await?;
        for overlay in &overlays {
            if overlay.kind == OverlayKind::Keyboard {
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
