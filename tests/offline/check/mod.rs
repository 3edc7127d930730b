//! `onelook check`.

mod mistakes;
pub mod renames;
mod repair;
mod screens;
