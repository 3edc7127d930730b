//! Reads every kind of page source into a snapshot, and writes the saved format.

mod builder;
pub(crate) mod decode;
mod detect;
mod html;
mod json;
mod saved;
mod web;
mod xml;

pub use web::WebCapture;
