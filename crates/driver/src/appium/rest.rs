//! Whether the last page source is enough to aim a tap by, so that each input costs one source and no search.

use std::time::{Duration, Instant};

use onelook_source::{Node, Snapshot};

use crate::Obstacle;

/// How long a source tells where things are.
const FRESH: Duration = Duration::from_millis(500);

#[derive(Default)]
pub(super) struct Rest {
    /// How long the server holds a source back for the app to fall idle, where that covers every kind of movement.
    idle_limit: Duration,
    earlier: Option<Snapshot>,
    latest: Option<Snapshot>,
    /// When the latest came, unless something has been done to the screen since.
    arrived: Option<Instant>,
    /// Whether something was done between the two.
    follows_an_action: bool,
    was_idle: bool,
}

impl Rest {
    pub fn new(idle_limit: Duration) -> Self {
        Self {
            idle_limit,
            ..Self::default()
        }
    }

    pub fn note_source(&mut self, source: &Snapshot, took: Duration) {
        self.earlier = self.latest.replace(source.clone());
        self.follows_an_action = self.arrived.replace(Instant::now()).is_none();
        self.was_idle = took < self.idle_limit;
    }

    pub fn note_action(&mut self) {
        self.arrived = None;
    }

    pub fn latest(&self) -> Option<&Snapshot> {
        self.latest.as_ref()
    }

    /// The latest source, if it still shows the screen.
    pub fn current(&self) -> Option<&Snapshot> {
        self.latest()
            .filter(|_| self.arrived.is_some_and(|it| it.elapsed() < FRESH))
    }

    /// Whether the node is known to be standing still.
    pub fn holds(&self, node: Node<'_>) -> bool {
        if !self.current().is_some_and(|it| it.is_same(node.snapshot())) {
            return false;
        }
        match self
            .earlier
            .as_ref()
            .map(|earlier| check_in_place(node, earlier))
        {
            // What an action has set moving may not have started yet.
            Some(Ok(())) if !self.follows_an_action => true,
            Some(Err(Obstacle::Moving(_))) if !self.follows_an_action => false,
            _ => self.was_idle && !may_shift(node),
        }
    }
}

/// Whether the screen is still loading, or the node is on a panel that is only partly in.
fn may_shift(node: Node<'_>) -> bool {
    let Some(screen) = node.snapshot().viewport() else {
        return true;
    };
    let mut panels = node
        .ancestors()
        .filter_map(Node::bounds)
        .filter(|it| it.height > screen.height / 2.0);
    panels.any(|it| (it.x <= screen.x) != (it.right() >= screen.right()))
        || node
            .snapshot()
            .nodes()
            .any(|it| it.role() == Some("progressbar") && it.is_visible())
}

pub(super) fn check_in_place(node: Node<'_>, now: &Snapshot) -> Result<(), Obstacle> {
    let is_alike = |other: &Node<'_>| {
        (other.type_name(), other.identifier()) == (node.type_name(), node.identifier())
            && other.name() == node.name()
    };
    let alike: Vec<_> = now.nodes().filter(is_alike).collect();
    // In a list that has shifted by a row, the same button can stand in the same place for another item.
    let row_text = |it: Node<'_>| {
        it.ancestors()
            .find(|outer| matches!(outer.role(), Some("listitem" | "row")))
            .and_then(Node::text)
    };
    let in_place = alike
        .iter()
        .filter(|other| other.bounds() == node.bounds() && row_text(**other) == row_text(node));
    // An earlier screen of a stack can have its twin in the same place.
    match in_place.max_by_key(|other| other.is_visible()) {
        None if alike.is_empty() => Err(Obstacle::Gone),
        None => Err(Obstacle::Moving(None)),
        Some(same) if !same.is_visible() => Err(Obstacle::Hidden),
        Some(same) if same.is_enabled() != node.is_enabled() => Err(Obstacle::Disabled),
        Some(same) if same.reach().parts() != node.reach().parts() => Err(Obstacle::Moving(None)),
        Some(_) => Ok(()),
    }
}
