//! Deciding whether an element is stable: known not to be moving, so that it can be tapped by its coordinates in the
//! latest snapshot. Such a tap needs no second page source and no search.

use std::time::{Duration, Instant};

use onelook_source::internal::{NodeExt, SnapshotExt};
use onelook_source::{Node, Snapshot};

use crate::Obstacle;

/// How long a snapshot's coordinates are trusted. After that the app may have changed the screen by itself.
const MAX_SNAPSHOT_AGE: Duration = Duration::from_millis(500);

/// The last two snapshots, and what happened between them.
#[derive(Default)]
pub(super) struct StabilityTracker {
    /// How long the server waits for the app to be idle before it returns a page source. Zero if that wait misses some
    /// kinds of movement.
    idle_timeout: Duration,
    previous: Option<Snapshot>,
    latest: Option<Snapshot>,
    /// When `latest` arrived. `None` once an action has been sent since.
    arrived_at: Option<Instant>,
    /// Whether an action was sent between `previous` and `latest`.
    follows_an_action: bool,
    /// Whether `latest` came within `idle_timeout`, which means that the server found the app idle.
    was_idle: bool,
}

impl StabilityTracker {
    pub fn new(idle_timeout: Duration) -> Self {
        Self {
            idle_timeout,
            ..Self::default()
        }
    }

    pub fn record_snapshot(&mut self, source: &Snapshot, took: Duration) {
        self.previous = self.latest.replace(source.clone());
        self.follows_an_action = self.arrived_at.replace(Instant::now()).is_none();
        self.was_idle = took < self.idle_timeout;
    }

    pub fn record_action(&mut self) {
        self.arrived_at = None;
    }

    pub fn latest(&self) -> Option<&Snapshot> {
        self.latest.as_ref()
    }

    /// The latest snapshot, if it is recent and no action has followed it.
    pub fn fresh_snapshot(&self) -> Option<&Snapshot> {
        self.latest().filter(|_| {
            self.arrived_at
                .is_some_and(|it| it.elapsed() < MAX_SNAPSHOT_AGE)
        })
    }

    /// Whether the node is known not to be moving. It must belong to the fresh snapshot.
    ///
    /// Two snapshots with no action between them decide: the node is stable if it has the same place in both, and not
    /// if it moved. Otherwise it is stable only if the server found the app idle and nothing suggests a coming shift.
    pub fn is_stable(&self, node: Node<'_>) -> bool {
        if !self
            .fresh_snapshot()
            .is_some_and(|it| it.is_same(node.snapshot()))
        {
            return false;
        }
        match self
            .previous
            .as_ref()
            .map(|previous| check_unmoved(node, previous))
        {
            // A snapshot from before an action proves nothing, since the movement may not have begun yet.
            Some(Ok(())) if !self.follows_an_action => true,
            Some(Err(Obstacle::Moving(_))) if !self.follows_an_action => false,
            _ => self.was_idle && !may_shift(node),
        }
    }
}

/// Whether the layout may be about to change: a progress bar shows, or the node is in a panel that is over half the
/// screen's height and touches just one of its sides, as a drawer does while it slides in.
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

/// Checks that another snapshot has the node with the same bounds, state and uncovered parts.
pub(super) fn check_unmoved(node: Node<'_>, now: &Snapshot) -> Result<(), Obstacle> {
    let is_alike = |other: &Node<'_>| {
        (other.type_name(), other.identifier()) == (node.type_name(), node.identifier())
            && other.name() == node.name()
    };
    let alike: Vec<_> = now.nodes().filter(is_alike).collect();
    // After a list shifts by one row, another item's "Delete" button has the same bounds, so the row's text must match
    // too.
    let row_text = |it: Node<'_>| {
        it.ancestors()
            .find(|outer| matches!(outer.role(), Some("listitem" | "row")))
            .and_then(Node::text)
    };
    let in_place = alike
        .iter()
        .filter(|other| other.bounds() == node.bounds() && row_text(**other) == row_text(node));
    // A hidden screen of a navigation stack can have an identical node in the same place. The visible one counts.
    match in_place.max_by_key(|other| other.is_visible()) {
        None if alike.is_empty() => Err(Obstacle::Gone),
        None => Err(Obstacle::Moving(None)),
        Some(same) if !same.is_visible() => Err(Obstacle::Hidden),
        Some(same) if same.is_enabled() != node.is_enabled() => Err(Obstacle::Disabled),
        Some(same) if same.tap_area().rects() != node.tap_area().rects() => {
            Err(Obstacle::Moving(None))
        }
        Some(_) => Ok(()),
    }
}
