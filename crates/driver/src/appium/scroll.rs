//! Scrolling native lists, with swipes that start on an uncovered part of the list itself.

use onelook_source::internal::controls::{self, Axis};
use onelook_source::internal::{NodeExt, TapArea};
use onelook_source::{Node, Rect, Snapshot};

use super::native::NativeScreen;
use super::os::OverlayKind;
use crate::webdriver::actions::Gesture;
use crate::{Direction, Result};

/// The longest swipe, as a share of its area. That keeps it off the edges, where the system's own gestures start.
const MAX_SWIPE_SHARE: f64 = 0.6;
/// The shortest swipe, as a share of the screen's shorter side. A shorter one could be taken for a tap.
const MIN_SWIPE_SHARE: f64 = 0.08;

fn axis_of(direction: Direction) -> Axis {
    if matches!(direction, Direction::Up | Direction::Down) {
        Axis::Vertical
    } else {
        Axis::Horizontal
    }
}

impl NativeScreen {
    /// The part of a list that neither other views nor overlays cover.
    async fn uncovered_part<'a>(&mut self, list: Node<'a>) -> Result<TapArea<'a>> {
        let mut tap_area = list.tap_area();
        if let Some(room) = tap_area.largest_rect() {
            for overlay in self
                .overlays
                .near(room, list, &self.session, self.os)
                .await?
            {
                tap_area.exclude(overlay.area);
            }
        }
        Ok(tap_area)
    }

    /// The area for a swipe: the uncovered part of the node, or with no node the screen above the keyboard.
    pub(super) async fn swipe_area(
        &mut self,
        screen: &Snapshot,
        node: Option<Node<'_>>,
    ) -> Result<Option<Rect>> {
        let Some(node) = node else {
            let (Some(whole), Some(top)) = (screen.viewport(), screen.root().children().next())
            else {
                return Ok(screen.viewport());
            };
            let outside = self
                .overlays
                .near(whole, top, &self.session, self.os)
                .await?;
            let in_tree = screen
                .nodes()
                .filter(|it| it.is_visible() && it.has_type("Keyboard"))
                .filter_map(Node::bounds);
            let keyboard = outside
                .iter()
                .filter(|it| it.kind == OverlayKind::Keyboard)
                .map(|it| it.area)
                .chain(in_tree)
                .next();
            return Ok(keyboard
                .and_then(|keys| Rect::new(0.0, 0.0, whole.width, keys.y))
                .or(Some(whole)));
        };
        Ok(self.uncovered_part(node).await?.largest_rect())
    }

    /// Scrolls a list by one swipe. Returns `false` if no part of it can be touched.
    pub(super) async fn scroll(&mut self, direction: Direction, list: Node<'_>) -> Result<bool> {
        let tap_area = self.uncovered_part(list).await?;
        let Some(area) = controls::swipe_area(list, &tap_area, axis_of(direction)) else {
            return Ok(false);
        };
        self.gesture(Gesture::Scroll(direction.across(area)))
            .await
            .map(|()| true)
    }

    /// Scrolls the node towards the middle of its list's uncovered part, as for a row under the tab bar. It swipes the
    /// innermost list in which the node is off centre, and returns `false` if there is none.
    pub(super) async fn scroll_clear(&mut self, node: Node<'_>) -> Result<bool> {
        let Some(screen) = node.snapshot().viewport() else {
            return Ok(false);
        };
        for list in controls::scroll_ancestors(node).filter(|list| list.is_visible()) {
            let tap_area = self.uncovered_part(list).await?;
            let (Some(room), Some(place)) = (
                tap_area.largest_rect(),
                controls::bounds_in_list(list, node),
            ) else {
                continue;
            };
            for axis in controls::scroll_axes(list) {
                let Some(area) = controls::swipe_area(list, &tap_area, axis) else {
                    continue;
                };
                let span = |rect: Rect| match axis {
                    Axis::Vertical => (rect.y, rect.height),
                    Axis::Horizontal => (rect.x, rect.width),
                };
                let middle = |rect: Rect| span(rect).0 + span(rect).1 / 2.0;
                let is_inside = span(place).0 > span(room).0
                    && span(place).0 + span(place).1 < span(room).0 + span(room).1;
                let (offset, longest) =
                    (middle(place) - middle(room), MAX_SWIPE_SHARE * span(area).1);
                let shortest = MIN_SWIPE_SHARE * screen.width.min(screen.height);
                if offset.abs() < shortest
                    || (is_inside && axis == Axis::Horizontal)
                    || longest < shortest / 2.0
                {
                    continue;
                }
                let ((x, y), half) = (area.centre(), offset.clamp(-longest, longest) / 2.0);
                let path = match axis {
                    Axis::Vertical => [(x, y + half), (x, y - half)],
                    Axis::Horizontal => [(x + half, y), (x - half, y)],
                };
                return self.gesture(Gesture::Scroll(path)).await.map(|()| true);
            }
        }
        Ok(false)
    }
}
