//! Storage for what higher layers compute lazily from a snapshot. It is type-erased, so the tree imports none of them.

use std::any::Any;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::OnceLock;

/// The slots that a snapshot keeps for the layers above. Each belongs to exactly one [`Cached`] type.
#[derive(Clone, Copy)]
pub(crate) enum CacheSlot {
    Ids,
    Labels,
    Overlays,
    PageText,
    Parts,
    Layers,
    Tables,
    QueryIndexes,
}

/// The number of [`CacheSlot`]s, from the last of them.
const SLOTS: usize = CacheSlot::QueryIndexes as usize + 1;

/// A value that is computed once for each snapshot. The bounds keep a snapshot safe to share and to unwind past.
pub(crate) trait Cached: Any + Send + Sync + UnwindSafe + RefUnwindSafe {
    const SLOT: CacheSlot;
}

type Erased = Box<dyn Any + Send + Sync + UnwindSafe + RefUnwindSafe>;

/// Everything that has been computed for one snapshot so far.
#[derive(Default)]
pub(crate) struct Caches {
    /// Each node's role. Nearly every rule reads it for every node, so it is stored with no downcast in the way.
    pub roles: OnceLock<Vec<Option<&'static str>>>,
    slots: [OnceLock<Erased>; SLOTS],
}

impl Caches {
    /// The value of this type, which `build` computes on first use. `build` may use other slots, but not its own.
    pub fn get_or_init<T: Cached>(&self, build: impl FnOnce() -> T) -> &T {
        let value: &dyn Any = &**self.slots[T::SLOT as usize].get_or_init(|| Box::new(build()));
        value
            .downcast_ref()
            .expect("each cache slot belongs to one type")
    }
}
