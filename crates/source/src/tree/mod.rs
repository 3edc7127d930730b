//! The lowest layer: an immutable tree of tags, attributes and boxes, with no opinion on what they mean.

mod arena;
mod cache;
pub(crate) mod flag;
mod geometry;
mod node;
mod platform;
mod snapshot;
mod text_index;
mod walk;

pub(crate) use arena::{Arena, Attribute, DOCUMENT, LiveText, NameTable, Slot, SlotKind, Span};
pub(crate) use cache::{CacheSlot, Cached};
pub use geometry::Rect;
pub use node::{Node, NodeId};
pub use platform::{Dialect, Platform};
pub use snapshot::Snapshot;
pub(crate) use text_index::TextIndex;
pub(crate) use walk::{Visit, walk};
