//! UI tests for browsers, iOS and Android, answered locally from one snapshot of the screen.
//!
//! A [`Session`] drives the target that `config.yml` names. Its [`Element`]s are locators, not handles, so they
//! never go stale, and every action and assertion waits for its own conditions.
//!
//! ```no_run
//! # async fn test() -> onelook::Result<()> {
//! let session = onelook::Session::start("config.yml").await?;
//! session.open("/login.html").await?;
//! session.find("label=User name").type_text("ada").await?;
//! session.find("Sign in").tap().await?;
//! session.find("testid=greeting").should_have_text("Hello, Ada").await?;
//! session.quit().await
//! # }
//! ```

mod baseline;
pub mod contract;
mod element;
mod error;
mod expect;
mod explain;
mod find;
#[doc(hidden)]
pub mod internal;
mod outline;
mod page_object;
mod pages;
mod screenshot;
mod screenshot_diff;
mod scroll;
mod session;
mod sign_in;
mod state;
mod wait;

pub use baseline::Baselines;
pub use element::{Element, ScriptValue, Table};
pub use error::{Candidate, Error, ErrorKind, Result};
pub use expect::Expect;
/// What it takes to write a backend.
pub use onelook_driver as driver;
pub use onelook_driver::{Backends, Config, Direction, Orientation, Selection, Target};
pub use onelook_macros::Page;
/// The snapshot tree and its locators.
pub use onelook_source as source;
pub use onelook_source::{Kind, Locator, Node, Order, Phrase, Place, Platform, Rect, Snapshot};
pub use page_object::{List, Page, Part};
pub use pages::Pages;
pub use screenshot_diff::ScreenshotDiff;
pub use session::{Cookie, Session, Usage};
pub use sign_in::{SignIns, StorageState};
