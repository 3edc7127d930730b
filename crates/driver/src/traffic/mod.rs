//! A page's requests and console errors, as a channel hears of them, and the rules that answer requests.

mod filter;
mod journal;
mod rule;
mod troubles;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use filter::Filter;
pub(crate) use journal::{Body, Journal, Purpose, Started};
pub use journal::{Errors, Sent};
pub(crate) use rule::Decision;
pub use rule::{Effect, Rule};
pub use troubles::Since;

/// One journal, which the task that reads a socket writes while steps read it.
/// What the recorder's lines in the console start with.
pub(crate) const RECORDER_MARK: &str = "onelook recorder: ";

#[derive(Clone, Default)]
pub(crate) struct Traffic(Arc<Mutex<Journal>>);

impl Traffic {
    pub fn journal(&self) -> MutexGuard<'_, Journal> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
