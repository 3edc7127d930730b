//! Choosing the point to tap, and checking that the element is still there before the gesture is sent.

use onelook_source::internal::NodeExt;
use onelook_source::{Node, Rect};
use serde_json::Value;

use super::find::ELEMENT_PATH_ATTRIBUTE;
use super::native::NativeScreen;
use super::session::{as_capture_error, if_supported};
use super::stability::check_unmoved;
use crate::input::InputError;
use crate::webdriver::actions::{self, Gesture, Point};
use crate::{Obstacle, Result};

/// A point of a node that nothing covers.
pub(super) struct TapPoint {
    pub point: Point,
    /// Whether the point is the node's centre, which is where WebDriver's Element Click would tap.
    pub can_click_element: bool,
}

impl NativeScreen {
    /// Finds a point of the node that no other view, system bar or keyboard covers. For example, a button half under
    /// the keyboard is tapped in its upper half. If there is no such point, the obstacle names the cover.
    pub(super) async fn aim(&mut self, node: Node<'_>) -> Result<TapPoint, InputError> {
        let (bounds, _) = node
            .bounds()
            .zip(node.visible_bounds())
            .ok_or(Obstacle::OutOfView)?;
        let (mut tap_area, untappable_area) = (node.tap_area(), self.os.untappable_area(node));
        if let Some(area) = untappable_area {
            tap_area.exclude(area);
        }
        let mut cover = tap_area.covered_by().map(|cover| cover.to_string());
        if let Some(finger) = tap_area
            .tap_point()
            .and_then(|point| finger_area(point, bounds))
        {
            let overlays = self
                .overlays
                .near(finger, node, &self.session, self.os)
                .await;
            for overlay in
                overlays.map_err(|error| InputError::before_input(as_capture_error(error)))?
            {
                cover = tap_area
                    .exclude(overlay.area)
                    .then(|| overlay.kind.to_string())
                    .or(cover);
            }
        }
        let covered =
            |cover: Option<String>| cover.map_or(Obstacle::OutOfView, Obstacle::Covered).into();
        let Some(point) = tap_area.tap_point() else {
            // The cover was inferred from the tree's order, which is not always the paint order. If the device reports
            // the element as hittable, the device wins.
            let may_be_free = tap_area.covered_by().is_some()
                && !tap_area.is_cover_certain()
                && untappable_area.is_none();
            return match may_be_free && self.is_hittable(node).await? == Some(true) {
                true => Ok(TapPoint {
                    point: bounds.centre(),
                    can_click_element: true,
                }),
                false => Err(covered(cover)),
            };
        };
        // The point looks free, but a layer that may be transparent lies over it, or the node is a server locator's
        // match and so has no tree around it. The tap is refused only if the device says so.
        let is_server_match = node.attribute(ELEMENT_PATH_ATTRIBUTE).is_some();
        let possible_cover = tap_area
            .possible_cover_at(point)
            .map(|layer| layer.to_string())
            .or_else(|| is_server_match.then(|| "another element".into()));
        if possible_cover.is_some() && self.is_hittable(node).await? == Some(false) {
            return Err(covered(possible_cover));
        }
        Ok(TapPoint {
            point,
            can_click_element: point == bounds.centre(),
        })
    }

    /// Reads XCTest's `hittable` attribute. Returns `None` where the device cannot tell, as on Android.
    async fn is_hittable(&self, node: Node<'_>) -> Result<Option<bool>, InputError> {
        if !self.os.has_hit_test() {
            return Ok(None);
        }
        let element = self.find_element(node).await?.ok_or(Obstacle::Gone)?;
        let answer = if_supported(
            self.session
                .webdriver
                .get(&format!("{element}/attribute/hittable"))
                .await,
        );
        Ok(match answer.map_err(InputError::if_stale)? {
            Value::String(word) => word.parse().ok(),
            other => other.as_bool(),
        })
    }

    /// Takes a new snapshot, and sends the gesture only if every node is still where it was.
    pub(super) async fn touch(
        &mut self,
        nodes: &[Node<'_>],
        gesture: Gesture,
    ) -> Result<(), InputError> {
        // A server locator's match was measured a moment ago, and users choose such locators to avoid page sources.
        if nodes
            .iter()
            .any(|node| node.attribute(ELEMENT_PATH_ATTRIBUTE).is_none())
        {
            let now = self.snapshot().await.map_err(InputError::before_input)?;
            nodes
                .iter()
                .try_for_each(|node| check_unmoved(*node, &now))?;
        }
        Ok(self.gesture(gesture).await?)
    }

    /// Sends a gesture at once, with no check.
    pub(super) async fn gesture(&mut self, gesture: Gesture) -> Result<()> {
        self.stability.record_action();
        self.session
            .webdriver
            .post("actions", actions::pointer(gesture, true))
            .await
            .map(drop)
    }
}

/// A small square around the point, with a side of a fifth of the node's shorter side.
fn finger_area((x, y): Point, bounds: Rect) -> Option<Rect> {
    let radius = bounds.width.min(bounds.height) / 10.0;
    Rect::new(x - radius, y - radius, 2.0 * radius, 2.0 * radius)
}
