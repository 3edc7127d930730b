//! Finding elements in a snapshot: what is looked for, what matches it, and which match is meant.

mod declaration;
mod matching;
mod miss;
pub(crate) mod pick;
mod query;
mod relation;
mod selector;
mod view;

pub(crate) use declaration::Declaration;
pub use declaration::Place;
pub(crate) use matching::{in_order, visible};
pub(crate) use miss::Miss;
pub(crate) use query::Query;
pub(crate) use relation::Relation;
pub(crate) use selector::Selector;
pub(crate) use view::{Names, View};
