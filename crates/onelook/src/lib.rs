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

mod aftermath;
mod connection;
pub mod contract;
mod element;
mod error;
mod expect;
mod explain;
mod find;
mod link;
mod notes;
mod objects;
mod pages;
mod scroll;
mod session;
mod wait;

pub use element::{Element, ScriptValue, Table};
pub use error::{Error, ErrorKind, Result};
pub use expect::Expect;
pub use objects::{List, Page, Part};
/// What it takes to write a backend.
pub use onelook_driver as driver;
pub use onelook_driver::{Backends, Config, Direction, Orientation, Selection, Target};
pub use onelook_macros::Page;
/// The snapshot tree and its locators.
pub use onelook_source as source;
pub use onelook_source::{Locator, Node, Order, Platform, Rect, Snapshot};
pub use pages::Pages;
pub use session::{Cookie, Session, Usage};

/// What the derive macro and the runner are built from. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::element::naming::Use;
    pub use crate::element::whole::{Objection, Shot, Whole};
    pub use crate::explain::nearest;
    pub use crate::find::Place;
    pub use crate::objects::{Field, Scope};
    pub use crate::pages::{Addressed, ElementModel, Flow, FlowStep, Hop, PageModel, Screen};
}
