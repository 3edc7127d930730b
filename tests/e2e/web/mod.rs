//! Real browsers.

mod agreement;
mod engines;
mod flakiness;
mod input;
mod isolation;
mod navigation;
mod serving;
pub mod snapshot;
mod todomvc;
mod verdicts;
