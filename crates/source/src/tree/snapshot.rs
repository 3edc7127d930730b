//! The snapshot: one screen, parsed once.

use std::fmt;
use std::sync::Arc;

use super::arena::Arena;
use super::cache::Caches;
use super::geometry::Rect;
use super::platform::Dialect;

struct Shared {
    arena: Arena,
    caches: Caches,
}

/// An immutable tree of one screen. Clones share it.
///
/// It serialises to the versioned format that [`Snapshot::to_json`] writes and [`Snapshot::parse`] reads.
#[derive(Clone)]
pub struct Snapshot(Arc<Shared>);

impl Snapshot {
    pub(crate) fn new(arena: Arena) -> Self {
        Self(Arc::new(Shared {
            arena,
            caches: Caches::default(),
        }))
    }

    pub(crate) fn arena(&self) -> &Arena {
        &self.0.arena
    }

    pub(crate) fn caches(&self) -> &Caches {
        &self.0.caches
    }

    /// What this was read from.
    pub fn dialect(&self) -> Dialect {
        self.arena().dialect
    }

    /// The URL of a live page.
    pub fn url(&self) -> Option<&str> {
        self.arena().url.as_deref()
    }

    /// The title of a web page.
    pub fn title(&self) -> Option<&str> {
        self.arena().title.as_deref()
    }

    /// The name of the page object that was showing, in a recorded snapshot.
    pub fn page(&self) -> Option<&str> {
        self.arena().page.as_deref()
    }

    /// The screen, or the browser's viewport.
    pub fn viewport(&self) -> Option<Rect> {
        self.arena().viewport
    }

    /// Whether both are clones of one capture.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Snapshot({:?}, {} elements)",
            self.dialect(),
            self.arena().elements().count()
        )
    }
}
