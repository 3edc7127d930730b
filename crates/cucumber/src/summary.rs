//! The totals that a run returns.

use std::fmt;

use onelook::Usage;
use onelook_runner::{RunResults, Status, Totals};

/// The totals of a run.
#[derive(Clone, Default)]
pub struct Summary(Totals);

impl Summary {
    pub(crate) fn new(results: &RunResults) -> Self {
        Self(Totals::new(results))
    }

    /// The scenarios that passed at the first try.
    pub fn passed(&self) -> usize {
        self.0.count(Status::Passed)
    }

    /// The scenarios that passed only on a retry.
    pub fn flaky(&self) -> usize {
        self.0.count(Status::Flaky)
    }

    /// The scenarios that failed or have an undefined step.
    pub fn failed(&self) -> usize {
        self.0.failed()
    }

    /// The scenarios that did not run.
    pub fn skipped(&self) -> usize {
        self.0.count(Status::Skipped)
    }

    /// The queries and requests of all steps.
    pub fn usage(&self) -> Usage {
        self.0.usage
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

/// Shows the fields as this type's own, so that no type of an unreleased crate appears.
impl fmt::Debug for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Summary")
            .field("scenarios", &self.0.scenarios)
            .field("steps", &self.0.steps)
            .field("duration", &self.0.duration)
            .field("usage", &self.0.usage)
            .finish()
    }
}
