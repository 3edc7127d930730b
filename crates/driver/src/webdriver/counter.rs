//! Counts round trips.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// Counts round trips over every channel and session of a driver. Its clones share the count.
#[derive(Clone, Default)]
pub(crate) struct RequestCounter(Arc<AtomicU64>);

impl RequestCounter {
    pub fn add(&self) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }

    pub fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}
