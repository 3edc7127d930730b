//! Turns a page source into a tree, and answers questions about it with no round trip.
//!
//! A [`Snapshot`] is an immutable tree. Its [`Node`]s keep their raw tags and attributes, and also answer in
//! one vocabulary for the web, iOS and Android. A [`Locator`] finds nodes. The crate does no I/O.
//!
//! ```
//! use onelook_source::{Locator, Snapshot};
//!
//! let screen = Snapshot::parse(
//!     r#"<hierarchy rotation="0">
//!          <node class="android.widget.Button" text="SIGN IN" resource-id="com.shop:id/login"
//!                enabled="true" bounds="[0,100][200,150]"/>
//!        </hierarchy>"#,
//! )?;
//! let found = screen.find_all(&Locator::parse("Sign in")?)?;
//! assert_eq!(found[0].role(), Some("button"));
//! assert_eq!(found[0].locator(), "id=login");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Layers
//!
//! Each layer uses only those before it in this table, and adds its own methods to [`Node`] and [`Snapshot`].
//!
//! | Module | Answers |
//! |---|---|
//! | `tree` | Tags, attributes, bounds, parents and children |
//! | `semantics` | Roles, labels, values and states |
//! | `parse` | Page sources and saved snapshots, as a tree |
//! | `layout` | What is visible, what covers what, and where to tap |
//! | `naming` | Text and accessible names |
//! | `query` | Locators |
//! | `controls` | Dropdowns, tables, alerts and other controls of several nodes |

mod controls;
mod display;
mod error;
#[doc(hidden)]
pub mod internal;
mod layout;
pub mod limits;
mod naming;
mod parse;
mod query;
mod semantics;
mod strings;
pub mod text;
mod tree;

pub use controls::Order;
pub use error::{LocatorError, ParseError, ParseErrorKind};
pub use query::{Locator, ServerStrategy};
pub use tree::{Dialect, Node, NodeId, Platform, Rect, Snapshot};
