//! Page objects, in Rust and in page files.

mod derived;
mod examples;
mod files;
mod library;
