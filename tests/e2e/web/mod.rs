//! Real browsers.

mod agreement;
mod flakiness;
mod input;
mod isolation;
pub mod snapshot;
mod todomvc;
