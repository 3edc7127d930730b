//! Page objects, in Rust and in page files.

mod derived;
pub mod examples;
mod files;
mod library;
mod library_baselines;
mod screens;
