//! Finds elements in a snapshot: what is looked for (`query`), what matches it (`matching`), and which of the matches
//! a step means (`pick`). `naming` goes the other way, from an element to what a step can call it.

mod declaration;
mod intent;
mod locator_set;
mod matching;
mod naming;
pub(crate) mod pick;
mod query;
mod relation;
mod resolve;
mod retry_reason;
mod view;

pub(crate) use declaration::Declaration;
pub use declaration::SourceLocation;
pub(crate) use intent::Intent;
pub(crate) use locator_set::LocatorSet;
pub(crate) use matching::visible;
pub(crate) use naming::Naming;
pub use naming::{ElementName, suggested_name, suggested_phrase};
pub(crate) use query::Query;
pub(crate) use relation::TableRelation;
pub(crate) use retry_reason::RetryReason;
pub(crate) use view::{NameResolver, View};
