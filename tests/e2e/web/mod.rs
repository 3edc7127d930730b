//! The Selenium backend, in real browsers.

mod agreement;
mod context_options;
mod engines;
mod flakiness;
mod input;
mod isolation;
mod navigation;
mod serving;
pub mod snapshot;
mod startup;
mod todomvc;
