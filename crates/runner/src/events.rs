//! What a run reports while it is in progress.

use onelook_steps::gherkin::Scenario;

use crate::results::{Attempt, RunResults};

/// Something that has just happened in a run. Its text may hold secrets, which the observer must mask.
#[derive(Clone, Copy)]
pub enum RunEvent<'a> {
    /// A remark that changes no verdict, such as that a device has left the pool.
    Notice(&'a str),
    /// A step has been waiting for two seconds.
    StillWaiting {
        /// Its file and line.
        location: &'a str,
        /// What it is waiting for, and why.
        reason: &'a str,
    },
    /// An attempt at a scenario has ended. With several workers, these come in no fixed order.
    AttemptFinished {
        /// The scenario.
        scenario: &'a Scenario,
        /// All its attempts so far, of which the last is the new one.
        attempts: &'a [Attempt],
    },
    /// The run is over. It has no results to show if a fatal error came before any scenario ran.
    RunFinished(Option<&'a RunResults>),
}

/// Receives the events of a run.
pub trait Observer {
    /// Handles one event. All workers wait until it returns.
    fn on_event(&self, event: RunEvent<'_>);

    /// Handles each of these as a [`RunEvent::Notice`].
    fn on_notices(&self, notices: &[String]) {
        for notice in notices {
            self.on_event(RunEvent::Notice(notice));
        }
    }
}
