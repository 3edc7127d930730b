//! Reads users' files: their encodings, YAML with line numbers, variables and secrets.
//!
//! A [`Config`] resolves to a [`Target`], which holds all that a backend needs to start a session. Most users want
//! the `onelook` crate instead.

mod document;
mod environment;
mod error;
mod files;
#[doc(hidden)]
pub mod internal;
mod keys;
mod paths;
mod secrets;
mod settings;
mod target;
mod variables;
mod yaml;

pub use document::{Config, Selection};
pub use error::{Error, ErrorKind, Result};
pub use secrets::Secrets;
pub use target::{Capabilities, Target};
