//! Real browsers.

mod agreement;
mod engines;
mod flakiness;
mod input;
mod isolation;
pub mod snapshot;
mod todomvc;
