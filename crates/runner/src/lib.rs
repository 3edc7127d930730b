//! Selects scenarios and runs them on a pool of sessions, with hooks and retries.
//!
//! A run has three stages. [`LoadedSuite::load`] reads the project, [`LoadedSuite::plan`] decides what runs in which
//! order, and [`run()`] runs it. The runner prints nothing: it sends [`RunEvent`]s to an [`Observer`], and returns the
//! [`RunResults`] from which reports are made. Every deadline and duration uses tokio's clock, so a test can pause it.
//!
//! This crate is a part of onelook and may change in any release. The stable API is in `onelook-cucumber`.

mod app_server;
mod changes;
mod digest;
mod durations;
mod error;
mod events;
mod evidence;
mod filter;
mod interrupt;
mod last_failed;
mod misplaced_files;
mod options;
mod output_folders;
mod paths;
mod plan;
mod pool;
mod project;
mod results;
mod retries;
mod run;
mod run_hooks;
mod scenario_run;
mod schedule;
mod screen_recorder;
mod session_cache;
mod state;
mod step_session;
mod totals;
mod wireframe;

pub use changes::ChangeTracker;
pub use durations::Durations;
pub use error::{RunError, RunErrorKind};
pub use events::{Observer, RunEvent};
pub use filter::{ScenarioFilter, reason_to_skip};
pub use interrupt::Interrupt;
pub use misplaced_files::misplaced_files;
pub use options::{FailureHandler, RunOptions, RustHooks};
pub use plan::{LoadedSuite, RunPlan};
pub use project::{Project, features_folder};
pub use results::{Attempt, Failure, Image, RunResults, ScenarioResult, Status, StepResult};
pub use run::{FinishedRun, run};
pub use session_cache::SessionCache;
pub use step_session::open_step_session;
pub use totals::{Totals, plural};
pub use wireframe::{Wireframe, WireframeBox};
