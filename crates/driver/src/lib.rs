//! Configuration, the two traits that every backend implements, and the built-in backends.
//!
//! A [`Config`] resolves to a [`Target`]. The [`DriverFactory`] that the target names turns it into a
//! [`Driver`], which takes snapshots and performs input. Most users want the `onelook` crate instead.

mod appium;
mod backends;
mod command;
mod config;
mod driver;
mod error;
#[doc(hidden)]
pub mod files;
mod input;
mod key;
#[doc(hidden)]
pub mod poll;
mod process;
mod secrets;
mod selenium;
mod serve;
#[doc(hidden)]
pub mod variables;
mod vendor;
mod web;
mod wire;
#[doc(hidden)]
pub mod yaml;

pub use async_trait::async_trait;
pub use backends::Backends;
pub use command::{Command, Orientation};
pub use config::{Config, Selection, Target};
pub use driver::{Capabilities, Driver, DriverFactory, Finding, Foreground};
pub use error::{Error, ErrorKind, Result};
pub use input::{Direction, Input, Obstacle, Outcome};
pub use key::Key;
pub use secrets::Secrets;
