//! The locator syntax, which steps, page files, `#[find]` and `query` all share.

mod ast;
mod literal;
mod parser;
mod parts;
mod phrase;
mod phrase_reader;
mod role;
mod target_name;

pub(super) use ast::{ElementState, LocatorPart, RoleQuery, Side, TextProperty};
pub use ast::{Locator, ServerStrategy};
pub(super) use literal::quoted;
pub(super) use phrase::{Direction, Ordinal, PlaceKind};
pub use phrase::{Phrase, Place};
pub use target_name::TargetName;
