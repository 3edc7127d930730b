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
//! | `content` | The texts, pictures and controls that a person perceives, and how they are grouped |
//! | `layers` | The menus and dialogs in front of the page |
//! | `controls` | A control's kind, names, popup and value |
//! | `collections` | Tables, lists, rows and cards |
//! | `regions` | Bars, and what a title heads |
//! | `query` | Locators and phrases |
//!
//! `layers`, `controls`, `collections` and `regions` are the model of the screen. `thresholds` has its numbers.

mod collections;
mod content;
mod controls;
mod display;
mod error;
#[doc(hidden)]
pub mod internal;
mod layers;
mod layout;
pub mod limits;
mod naming;
mod parse;
mod query;
mod regions;
mod semantics;
mod strings;
pub mod text;
mod thresholds;
mod tree;

pub use controls::{Kind, Order};
pub use error::{LocatorError, ParseError, ParseErrorKind};
pub use query::{Locator, Phrase, Place, ServerStrategy};
pub use tree::{Dialect, Node, NodeId, Platform, Rect, Snapshot};
