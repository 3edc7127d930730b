//! Swipes that move a list, and start nowhere else.

use onelook_source::widgets::{self, Axis};
use onelook_source::{Node, Rect, Snapshot};

use super::native::Native;
use crate::wire::actions::Gesture;
use crate::{Direction, Result};

/// The longest swipe, as a share of its area. It keeps off the edges, which the system owns.
const LONGEST: f64 = 0.6;
/// The shortest, as a share of the screen's shorter side. Any less could be taken for a tap.
const SHORTEST: f64 = 0.08;

fn axis_of(direction: Direction) -> Axis {
    if matches!(direction, Direction::Up | Direction::Down) {
        Axis::Vertical
    } else {
        Axis::Sideways
    }
}

impl Native {
    async fn free_part<'a>(&mut self, list: Node<'a>) -> Result<onelook_source::Reach<'a>> {
        let mut reach = list.reach();
        if let Some(room) = reach.room() {
            for overlay in self
                .overlays
                .near(room, list, &self.remote, self.system)
                .await?
            {
                reach.avoid(overlay.area);
            }
        }
        Ok(reach)
    }

    /// Where a swipe over a node or the whole screen goes: clear of the bars and the keyboard.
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
                .near(whole, top, &self.remote, self.system)
                .await?;
            let in_tree = screen
                .nodes()
                .filter(|it| it.is_visible() && it.has_type("Keyboard"))
                .filter_map(Node::bounds);
            let keyboard = outside
                .iter()
                .filter(|it| it.is_keyboard)
                .map(|it| it.area)
                .chain(in_tree)
                .next();
            return Ok(keyboard
                .and_then(|keys| Rect::new(0.0, 0.0, whole.width, keys.y))
                .or(Some(whole)));
        };
        Ok(self.free_part(node).await?.room())
    }

    /// Says whether a finger could reach the list.
    pub(super) async fn scroll(&mut self, direction: Direction, list: Node<'_>) -> Result<bool> {
        let reach = self.free_part(list).await?;
        let Some(area) = widgets::swipe_area(list, &reach, axis_of(direction)) else {
            return Ok(false);
        };
        self.gesture(Gesture::Scroll(direction.across(area)))
            .await
            .map(|()| true)
    }

    /// Moves the innermost list that keeps the node away from its free middle, and says whether there is one.
    pub(super) async fn scroll_clear(&mut self, node: Node<'_>) -> Result<bool> {
        let Some(screen) = node.snapshot().viewport() else {
            return Ok(false);
        };
        for list in widgets::lists_around(node).filter(|list| list.is_visible()) {
            let reach = self.free_part(list).await?;
            let (Some(room), Some(place)) = (reach.room(), widgets::place_in(list, node)) else {
                continue;
            };
            for axis in widgets::axes(list) {
                let Some(area) = widgets::swipe_area(list, &reach, axis) else {
                    continue;
                };
                let span = |rect: Rect| match axis {
                    Axis::Vertical => (rect.y, rect.height),
                    Axis::Sideways => (rect.x, rect.width),
                };
                let middle = |rect: Rect| span(rect).0 + span(rect).1 / 2.0;
                let is_inside = span(place).0 > span(room).0
                    && span(place).0 + span(place).1 < span(room).0 + span(room).1;
                let (offset, longest) = (middle(place) - middle(room), LONGEST * span(area).1);
                let shortest = SHORTEST * screen.width.min(screen.height);
                if offset.abs() < shortest
                    || (is_inside && axis == Axis::Sideways)
                    || longest < shortest / 2.0
                {
                    continue;
                }
                let ((x, y), half) = (area.centre(), offset.clamp(-longest, longest) / 2.0);
                let path = match axis {
                    Axis::Vertical => [(x, y + half), (x, y - half)],
                    Axis::Sideways => [(x + half, y), (x - half, y)],
                };
                return self.gesture(Gesture::Scroll(path)).await.map(|()| true);
            }
        }
        Ok(false)
    }
}
