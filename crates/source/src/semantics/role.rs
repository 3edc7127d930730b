//! The role of each node, computed for the whole snapshot on first use.

use super::{native, web};
use crate::tree::{Node, Snapshot};

impl Node<'_> {
    /// The ARIA role. Static text in a native tree has the role `text`.
    pub fn role(self) -> Option<&'static str> {
        let roles = &self.snapshot.caches().roles;
        roles.get_or_init(|| all_roles(self.snapshot))[self.index as usize]
    }
}

/// Each node's role, by its index. Parents come first, since an Android view in a list is a list item.
fn all_roles(snapshot: &Snapshot) -> Vec<Option<&'static str>> {
    let mut roles = vec![None; snapshot.arena().slots.len()];
    for node in snapshot.nodes() {
        roles[node.index as usize] = if node.is_web() {
            web::role::of(node)
        } else {
            native::role::of(node, roles[node.arena().slot(node.index).parent as usize])
        };
    }
    roles
}
