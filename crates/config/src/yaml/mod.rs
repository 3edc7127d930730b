//! YAML with line numbers, and scalars as they were written.

mod node;
mod reader;

pub use node::{Entry, Mistake, Node, Value, boolean, unknown};
pub use reader::parse;
