//! The two traits that every backend implements, and the built-in backends.
//!
//! A [`Config`] resolves to a [`Target`]. The [`DriverFactory`] that the target names turns it into a
//! [`Driver`], which takes snapshots and performs input. Most users want the `onelook` crate instead.

mod appium;
mod backends;
mod command;
mod driver;
mod input;
mod key;
#[doc(hidden)]
pub mod poll;
mod process;
mod profile;
#[doc(hidden)]
pub mod program;
#[doc(hidden)]
pub mod request;
mod screenless;
mod selenium;
mod serve;
mod spare;
#[doc(hidden)]
pub mod traffic;
mod vendor;
mod web;
mod wire;

pub use async_trait::async_trait;
pub use backends::Backends;
pub use command::{Command, Orientation};
#[doc(hidden)]
pub use driver::Awaited;
pub use driver::{Driver, DriverFactory, Finding, Foreground};
pub use input::{Direction, Input, Obstacle, Outcome};
pub use key::Key;
pub use onelook_config::{
    Capabilities, Config, Error, ErrorKind, Result, Secrets, Selection, Target,
};
#[doc(hidden)]
pub use onelook_config::{Environment, files, variables, yaml};
#[doc(hidden)]
pub use screenless::Screenless;
#[doc(hidden)]
pub use selenium::downloads::lack_of_downloads;
#[doc(hidden)]
pub use selenium::reach::{has_one_seat, lack_of_events};
