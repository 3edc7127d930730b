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

mod arena;
mod builder;
mod cover;
#[doc(hidden)]
pub mod decode;
mod error;
mod geometry;
pub mod limits;
mod locator;
mod node;
mod parse;
mod query;
mod saved;
mod snapshot;
mod suggest;
pub mod text;
mod vocabulary;
#[doc(hidden)]
pub mod widgets;

#[doc(hidden)]
pub use cover::Reach;
pub use error::{LocatorError, ParseError, ParseErrorKind};
pub use geometry::Rect;
#[doc(hidden)]
pub use locator::Clue;
pub use locator::{Locator, ServerStrategy};
pub use node::{Node, NodeId};
#[doc(hidden)]
pub use parse::web::WebCapture;
pub use snapshot::{Dialect, Platform, Snapshot};
pub use widgets::Order;
