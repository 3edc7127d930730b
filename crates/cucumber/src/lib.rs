//! Runs Cucumber features with onelook: the built-in steps, your own beside them, and the reports.
//!
//! ```no_run
//! # async fn test() -> Result<(), onelook_cucumber::Error> {
//! onelook_cucumber::Suite::new().config("config.yml").tags("not @slow").run().await?;
//! # Ok(())
//! # }
//! ```

mod affected;
mod baseline;
mod check;
mod durations;
mod error;
mod gherkin;
mod last_failed;
mod launch;
mod merge;
mod open;
mod options;
mod outline;
mod overlooked;
mod report;
mod run;
mod screenshot;
mod select;
mod steps;
mod suite;

/// The crate whose `World`, `given`, `when` and `then` define your own steps.
pub use cucumber;
pub use error::Error;
pub use merge::merge_reports;
pub use report::Report;
pub use run::Summary;
pub use steps::session;
pub use suite::{NoWorld, Suite};

/// What the `onelook` binary is built from. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::affected::Changes;
    pub use crate::baseline::picture::compare_pictures;
    pub use crate::gherkin::with_scenario;
    pub use crate::outline::{is_listed, outline, outline_of, states};
    pub use crate::report::{printable, terminal::print};
    pub use crate::run::interrupt::Interrupt;
    pub use crate::run::warm::Warm;
    pub use crate::screenshot::take as screenshot;
    pub use crate::steps::desk::{Concealed, Desk, quoted};
    pub use crate::steps::listing::{
        as_json as steps_as_json, as_markdown as steps_as_markdown, as_text as steps_as_text,
    };
}

/// The Rust examples of the README and the manual are compiled as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/library.md")]
#[doc = include_str!("../../../docs/pages.md")]
mod manual {}
