//! The ids of elements, and the index that finds an element by one.

use super::native;
use crate::tree::{CacheSlot, Cached, Node, Platform, Snapshot, TextIndex};

struct Ids(TextIndex);

impl Cached for Ids {
    const SLOT: CacheSlot = CacheSlot::Ids;
}

/// The nodes by their id. On Android, `com.shop:id/login` is also listed as `login`.
pub(crate) fn ids(snapshot: &Snapshot) -> &TextIndex {
    let build = || {
        let spellings = snapshot.nodes().flat_map(|node| {
            let spellings = node.id_spellings().into_iter().flatten();
            spellings.map(move |id| (node.index, id))
        });
        Ids(TextIndex::new(spellings))
    };
    &snapshot.caches().get_or_init(build).0
}

impl<'a> Node<'a> {
    /// The HTML id, the Android resource-id or the iOS identifier.
    pub fn identifier(self) -> Option<&'a str> {
        if self.is_web() {
            self.non_blank("id")
        } else {
            native::identifier(self)
        }
    }

    fn id_spellings(self) -> [Option<&'a str>; 2] {
        let is_android = self.arena().dialect.platform() == Some(Platform::Android);
        let id = self.identifier();
        [id, id.filter(|_| is_android).map(native::short_id)]
    }
}
