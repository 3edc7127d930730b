//! Reads users' files: their encodings, YAML with line numbers, variables and secrets.
//!
//! A [`Config`] resolves to a [`Target`], which holds all that a backend needs to start a session. Most users want
//! the `onelook` crate instead.

mod document;
mod dotenv;
mod error;
#[doc(hidden)]
pub mod files;
mod keys;
mod paths;
mod secrets;
mod settings;
mod target;
#[doc(hidden)]
pub mod variables;
#[doc(hidden)]
pub mod yaml;

pub use document::{Config, Selection};
#[doc(hidden)]
pub use dotenv::Environment;
pub use error::{Error, ErrorKind, Result};
pub use secrets::Secrets;
#[doc(hidden)]
pub use settings::{Settings, merge};
pub use target::{Capabilities, Target};
