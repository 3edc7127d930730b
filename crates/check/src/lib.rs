//! Finds the mistakes that show without a browser or a device, for `onelook check` and `onelook run --dry-run`.
//!
//! [`check()`] reads a project's config, page files and features. Given recorded screens, it also tries each locator on
//! them, reports coverage, audits accessibility, and can fix dead locators.
//!
//! This crate is a part of onelook and may change in any release. The stable API is in `onelook-cucumber`.

mod audit;
mod baselines;
mod check;
mod coverage;
mod dry_run;
mod error;
mod findings;
mod locators;
mod repair;
mod screens;
mod targets;

pub use check::{ScreenCheck, check};
pub use dry_run::{DryRun, dry_run};
pub use error::CheckError;
pub use findings::Findings;
