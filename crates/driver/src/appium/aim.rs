//! Where a finger goes. It never lands on something else, nor on old coordinates.

use onelook_source::{Node, Rect};
use serde_json::Value;

use super::find::LIVE_PATH;
use super::native::Native;
use super::remote::{as_capture, if_supported};
use super::rest::check_in_place;
use crate::input::Halt;
use crate::wire::actions::{self, Gesture, Point};
use crate::{Obstacle, Result};

/// A free point of a node.
pub(super) struct Aim {
    pub point: Point,
    /// Whether a click on the live element would do as well.
    pub suits_a_click: bool,
}

impl Native {
    pub(super) async fn aim(&mut self, node: Node<'_>) -> Result<Aim, Halt> {
        let (bounds, _) = node
            .bounds()
            .zip(node.visible_bounds())
            .ok_or(Obstacle::OutOfView)?;
        let (mut reach, dead_area) = (node.reach(), self.system.dead_area(node));
        if let Some(area) = dead_area {
            reach.avoid(area);
        }
        let mut cover = reach.cover().map(|cover| cover.to_string());
        if let Some(place) = reach.point().and_then(|point| around(point, bounds)) {
            let overlays = self
                .overlays
                .near(place, node, &self.remote, self.system)
                .await;
            for overlay in overlays.map_err(|error| Halt::before_input(as_capture(error)))? {
                cover = reach.avoid(overlay.area).then_some(overlay.name).or(cover);
            }
        }
        let covered =
            |cover: Option<String>| cover.map_or(Obstacle::OutOfView, Obstacle::Covered).into();
        let Some(point) = reach.point() else {
            // The tree's order may not be the paint order, where the device knows better.
            let may_be_free =
                reach.cover().is_some() && !reach.is_cover_certain() && dead_area.is_none();
            return match may_be_free && self.is_hittable(node).await? == Some(true) {
                true => Ok(Aim {
                    point: bounds.centre(),
                    suits_a_click: true,
                }),
                false => Err(covered(cover)),
            };
        };
        let is_remote = node.attribute(LIVE_PATH).is_some();
        let doubt = reach
            .doubt_at(point)
            .map(|layer| layer.to_string())
            .or_else(|| is_remote.then(|| "another element".into()));
        if doubt.is_some() && self.is_hittable(node).await? == Some(false) {
            return Err(covered(doubt));
        }
        Ok(Aim {
            point,
            suits_a_click: point == bounds.centre(),
        })
    }

    async fn is_hittable(&self, node: Node<'_>) -> Result<Option<bool>, Halt> {
        if !self.system.has_hit_test() {
            return Ok(None);
        }
        let element = self.live(node).await?.ok_or(Obstacle::Gone)?;
        let answer = if_supported(
            self.remote
                .wire
                .get(&format!("{element}/attribute/hittable"))
                .await,
        );
        Ok(match answer.map_err(Halt::if_stale)? {
            Value::String(word) => word.parse().ok(),
            other => other.as_bool(),
        })
    }

    /// Sends a gesture, once a new page source shows the nodes where they were.
    pub(super) async fn touch(&mut self, nodes: &[Node<'_>], gesture: Gesture) -> Result<(), Halt> {
        // A server locator's match was measured a moment ago, and must cost no page source.
        if nodes.iter().any(|node| node.attribute(LIVE_PATH).is_none()) {
            let now = self.snapshot().await.map_err(Halt::before_input)?;
            nodes
                .iter()
                .try_for_each(|node| check_in_place(*node, &now))?;
        }
        Ok(self.gesture(gesture).await?)
    }

    pub(super) async fn gesture(&mut self, gesture: Gesture) -> Result<()> {
        self.rest.note_action();
        self.remote
            .wire
            .post("actions", actions::pointer(gesture, true))
            .await
            .map(drop)
    }
}

/// The place that a finger takes at a point.
fn around((x, y): Point, bounds: Rect) -> Option<Rect> {
    let radius = bounds.width.min(bounds.height) / 10.0;
    Rect::new(x - radius, y - radius, 2.0 * radius, 2.0 * radius)
}
