//! Locators: parsing them, answering them from a snapshot, and suggesting one for a node.
//!
//! A set of nodes is a vector of arena indexes, sorted into document order.

mod css;
mod describe;
mod evaluate;
mod find;
mod indexes;
mod inside_text;
mod locator;
mod merge;
mod node_set;
mod node_xpath;
mod pattern;
mod phrase;
mod select;
mod suggest;
mod xpath;

pub use describe::phrases_for;
pub use locator::{Locator, Phrase, Place, ServerStrategy, TargetName};
pub use phrase::{PhraseSearch, PlaceError};
