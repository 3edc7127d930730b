//! Keeps the latest snapshot, so that consecutive checks can share one capture.

use std::time::Duration;

use tokio::time::Instant;

use crate::Snapshot;

pub(crate) struct SnapshotCache {
    /// How long a snapshot may be reused: the config's `snapshot_max_age`.
    max_age: Duration,
    latest: Option<Snapshot>,
    /// When `latest` arrived, or `None` if something may have changed the screen since.
    valid_since: Option<Instant>,
    /// How long the last capture took.
    capture_time: Duration,
}

impl SnapshotCache {
    pub(super) fn new(max_age: Duration) -> Self {
        Self {
            max_age,
            latest: None,
            valid_since: None,
            capture_time: Duration::ZERO,
        }
    }

    /// The latest snapshot, even if it has been invalidated.
    pub(super) fn latest(&self) -> Option<Snapshot> {
        self.latest.clone()
    }

    /// The latest snapshot at any age, unless it has been invalidated.
    pub(super) fn valid(&self) -> Option<Snapshot> {
        self.valid_since.and_then(|_| self.latest())
    }

    /// The latest snapshot, if it is valid and younger than the maximum age.
    pub fn reusable(&self) -> Option<Snapshot> {
        self.latest().filter(|_| self.is_younger_than(self.max_age))
    }

    /// Whether the snapshot is valid and younger than a tenth of the time that a capture takes.
    ///
    /// If a capture takes 2 s, a new one is hardly more current on arrival than one that arrived 0.1 s ago.
    pub fn is_as_good_as_new(&self) -> bool {
        self.is_younger_than(self.capture_time / 10)
    }

    fn is_younger_than(&self, age: Duration) -> bool {
        self.valid_since.is_some_and(|since| since.elapsed() < age)
    }

    pub(super) fn capture_time(&self) -> Duration {
        self.capture_time
    }

    pub(super) fn set_capture_time(&mut self, time: Duration) {
        self.capture_time = time;
    }

    pub(super) fn store(&mut self, snapshot: Snapshot) {
        (self.latest, self.valid_since) = (Some(snapshot), Some(Instant::now()));
    }

    pub(super) fn invalidate(&mut self) {
        self.valid_since = None;
    }

    /// Forgets the snapshot. The capture time stays, since the device is as slow in the next scenario.
    pub(super) fn clear(&mut self) {
        (self.latest, self.valid_since) = (None, None);
    }
}
