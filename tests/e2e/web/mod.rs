//! The Selenium backend, in real browsers.

mod context_options;
mod engines;
mod flakiness;
mod input;
mod isolation;
mod matrix;
mod navigation;
mod serving;
pub mod snapshot;
mod startup;
