//! Scrolling on a device, where an element that is out of view is invisible or not in the tree at all.

use crate::driver::Command;
use crate::miss::Miss;
use crate::query::View;
use crate::wait::Wait;
use crate::{Direction, Node, Platform, Rect, Result, Snapshot};

/// A screen can lag behind a gesture, so one scroll that changes nothing is not yet the end.
const STILL_AT_END: usize = 2;

#[derive(Default)]
pub(crate) struct Scroller {
    /// Whether to look through the list for an element that is not in the tree.
    pub searches: bool,
    content: Vec<(Option<Rect>, Option<String>)>,
    unchanged: usize,
    ends_reached: usize,
}

impl Scroller {
    pub fn searching() -> Self {
        Self { searches: true, ..Self::default() }
    }

    /// Notes the miss, and scrolls once where that may help.
    pub async fn after(&mut self, miss: Miss, view: &View, wait: &mut Wait<'_>) -> Result<()> {
        let hidden = if let Miss::Hidden(id) = miss { view.snapshot.node(id) } else { None };
        let plan = match (&miss, hidden.and_then(towards)) {
            _ if view.platforms[0] == Platform::Web => None,
            (_, Some((list, direction))) => Some((list, Some(direction))),
            (Miss::NotFound | Miss::Hidden(_), None) if self.searches && view.found.is_none() => {
                largest_list(&view.snapshot).map(|list| (list, None))
            }
            _ => None,
        };
        let Some((list, known)) = plan else {
            wait.miss(miss);
            return Ok(());
        };
        self.note(list);
        let direction = match (self.ends_reached, known) {
            (0, Some(direction)) => direction,
            (0, None) => Direction::Up,
            (1, None) => Direction::Down,
            _ => {
                wait.miss(if hidden.is_some() { miss } else { Miss::NotInList });
                return Ok(());
            }
        };
        wait.miss(miss);
        wait.command(Command::ScrollPage(direction, list)).await.map(drop)
    }

    fn note(&mut self, list: Node<'_>) {
        let leaves = list.descendants().filter(|node| node.is_visible() && node.children().next().is_none());
        let content: Vec<_> = leaves.map(|node| (node.bounds(), node.name())).collect();
        if content != self.content {
            // A list that grows after both ends were seen is searched again.
            self.ends_reached %= 2;
            (self.content, self.unchanged) = (content, 0);
        } else if self.ends_reached < 2 {
            self.unchanged += 1;
        }
        if self.unchanged == STILL_AT_END {
            (self.unchanged, self.ends_reached) = (0, self.ends_reached + 1);
        }
    }
}

/// The container to scroll and the way for the finger to go, to bring a node into view.
fn towards(node: Node<'_>) -> Option<(Node<'_>, Direction)> {
    let (x, y) = node.bounds().filter(|bounds| !bounds.is_empty())?.centre();
    node.ancestors().filter(|list| list.is_scrollable()).find_map(|list| {
        let area = list.visible_bounds()?;
        let ways = [
            (y >= area.bottom(), Direction::Up),
            (y < area.y, Direction::Down),
            (x >= area.right(), Direction::Left),
            (x < area.x, Direction::Right),
        ];
        ways.into_iter().find(|(needed, _)| *needed).map(|(_, direction)| (list, direction))
    })
}

pub(crate) fn largest_list(snapshot: &Snapshot) -> Option<Node<'_>> {
    let area = |node: &Node<'_>| node.visible_bounds().map_or(0.0, |bounds| bounds.width * bounds.height);
    snapshot
        .nodes()
        .filter(|node| node.is_visible() && node.is_scrollable())
        .max_by(|a, b| area(a).total_cmp(&area(b)))
}
