//! What a session keeps between steps. Each part has one job, and [`SessionState`] keeps them consistent.
//!
//! | Part | Job |
//! |---|---|
//! | `DriverHandle` | Calls the driver under a time limit, and knows when the session is lost |
//! | `SnapshotCache` | Keeps the latest snapshot, and says whether it may be reused |
//! | `ScenarioState` | Remembers what this scenario has done. A reset replaces it |
//! | `RunnerSettings`, `Collector` | Hold what a runner or the shell configures, and what it collects |

mod cache;
mod driver_handle;
mod last_action;
mod notes;
mod runner;
mod scenario;
mod session_state;
mod shared;

pub(crate) use runner::Collector;
pub(crate) use scenario::ScenarioState;
pub(crate) use session_state::SessionState;
pub(crate) use shared::SharedSession;
