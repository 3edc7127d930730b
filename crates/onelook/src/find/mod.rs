//! Finds elements in a snapshot: what is looked for (`query`), what matches it (`matching`), and which of the matches
//! a step means (`pick`).

mod declaration;
mod locator_set;
mod matching;
pub(crate) mod pick;
mod query;
mod relation;
mod resolve;
mod retry_reason;
mod view;

pub(crate) use declaration::Declaration;
pub use declaration::SourceLocation;
pub(crate) use locator_set::LocatorSet;
pub(crate) use matching::visible;
pub(crate) use query::Query;
pub(crate) use relation::TableRelation;
pub(crate) use retry_reason::RetryReason;
pub(crate) use view::{NameResolver, View};
