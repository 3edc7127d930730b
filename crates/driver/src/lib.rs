//! The traits that a backend implements, and the built-in backends.
//!
//! A [`Config`] resolves to a [`Target`]. The [`DriverFactory`] that the target names turns it into a
//! [`Driver`], which takes snapshots and performs input. Most users want the `onelook` crate instead.
//!
//! A driver may offer more through small optional traits: [`Clock`], [`Console`] and [`DeviceInfo`]. To have checks
//! wait for an app's unfinished work, it implements [`Driver::pending`].

mod ability;
mod ability_call;
mod appium;
mod backends;
mod context_options;
mod driver;
mod input;
#[doc(hidden)]
pub mod internal;
mod key;
mod prefetch;
mod screenless;
mod selenium;
mod traffic;
mod vendor;
mod web;
mod webdriver;

pub use ability::{Clock, Console, DeviceInfo};
pub use async_trait::async_trait;
pub use backends::Backends;
pub use driver::{Awaited, Driver, DriverFactory, Finding, Foreground};
pub use driver::{Command, Orientation};
pub use input::{Direction, Input, Obstacle, Outcome};
pub use key::Key;
pub use onelook_config::{
    Capabilities, Config, Error, ErrorKind, Result, Secrets, Selection, Target,
};
pub use traffic::{ConsoleErrors, DiagnosticsSince};
