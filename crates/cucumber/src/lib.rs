//! Runs Cucumber features with onelook: the built-in steps, your own beside them, and the reports.
//!
//! ```no_run
//! # async fn test() -> Result<(), onelook_cucumber::Error> {
//! onelook_cucumber::Suite::new().config("config.yml").tags("not @slow").run().await?;
//! # Ok(())
//! # }
//! ```

mod error;
#[doc(hidden)]
pub mod internal;
mod merge;
mod report;
mod run;
mod settings;
mod suite;
mod summary;

/// The crate whose `World`, `given`, `when` and `then` define your own steps.
pub use cucumber;
pub use error::Error;
pub use merge::merge_reports;
pub use report::Report;
pub use suite::{NoWorld, Suite};
pub use summary::Summary;

/// The session of the scenario that is running, for your own steps and hooks.
///
/// # Errors
/// Outside a step or a hook, and in a task that one of them spawned.
pub fn session() -> anyhow::Result<onelook::Session> {
    onelook_steps::current_session()
}

/// The Rust examples of the README and the manual are compiled as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/library.md")]
#[doc = include_str!("../../../docs/pages.md")]
#[doc = include_str!("../../../docs/phrases.md")]
mod manual {}
