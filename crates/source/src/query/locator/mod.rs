//! The locator syntax, which steps, page files, `#[find]` and `query` all share.

mod ast;
mod literal;
mod parser;
mod parts;
mod role;
mod target_name;

pub(super) use ast::{ElementState, LocatorPart, RoleQuery, Side, TextProperty};
pub use ast::{Locator, ServerStrategy};
pub(super) use literal::quoted;
pub use target_name::TargetName;
