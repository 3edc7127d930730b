//! A screen as lines of roles, names and states, without its wrappers, geometry and ids.

mod gather;
mod prune;

use crate::Node;
pub use gather::own_words;

/// One line, and those that are indented under it.
#[derive(Default)]
struct Item {
    role: &'static str,
    name: String,
    states: Vec<String>,
    is_control: bool,
    children: Vec<Item>,
}

impl Item {
    fn text(words: String) -> Self {
        Self {
            role: "text",
            name: words,
            ..Self::default()
        }
    }

    fn write(self, depth: usize, lines: &mut Vec<(usize, String)>) {
        let mut line = self.role.to_owned();
        if !self.name.is_empty() {
            line += &format!(" \"{}\"", self.name);
        }
        if !self.states.is_empty() {
            line += &format!(" [{}]", self.states.join(", "));
        }
        lines.push((depth, line));
        for child in self.children {
            child.write(depth + 1, lines);
        }
    }
}

/// The lines for what is visible of a node, each with its depth.
pub fn lines(root: Node<'_>) -> Vec<(usize, String)> {
    let mut lines = Vec::new();
    for item in prune::all(gather::items(root)) {
        item.write(0, &mut lines);
    }
    lines
}
