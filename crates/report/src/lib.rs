//! Presents a run: on the terminal as its events arrive, and as JUnit, JSON, HTML and blob files at its end.
//!
//! Every report is made from the same [`RunResults`](onelook_runner::RunResults). Each masks the secrets in them, and
//! escapes users' text so that it cannot act as markup or as a terminal command.
//!
//! This crate is a part of onelook and may change in any release. The stable API is in `onelook-cucumber`.

mod blob;
mod common;
mod error;
mod format;
mod html;
mod json;
mod junit;
mod merge;
mod terminal;

pub use blob::read_blob;
pub use common::printable;
pub use error::ReportError;
pub use format::{ReportFormat, write_reports};
pub use merge::{MergedRun, merge_blobs};
pub use terminal::{Terminal, Transcript, print};
