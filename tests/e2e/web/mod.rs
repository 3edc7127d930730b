//! Real browsers.

mod agreement;
mod flakiness;
mod input;
mod isolation;
mod snapshot;
mod todomvc;
