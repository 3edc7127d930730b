//! A screen as lines of roles, names and states, without its wrappers, geometry and ids.

mod gather;
mod item;
mod prune;

use crate::tree::Node;

pub use gather::own_words;

/// The lines for what is visible of a node, each with its depth.
pub fn lines(root: Node<'_>) -> Vec<(usize, String)> {
    let mut lines = Vec::new();
    for item in prune::prune(gather::items(root)) {
        item.write(0, &mut lines);
    }
    lines
}
