//! One entry of an outline.

/// One line, and those that are indented under it.
#[derive(Default)]
pub(super) struct OutlineItem {
    pub(super) role: &'static str,
    pub(super) name: String,
    pub(super) states: Vec<String>,
    pub(super) is_control: bool,
    pub(super) children: Vec<OutlineItem>,
}

impl OutlineItem {
    pub(super) fn text(words: String) -> Self {
        Self {
            role: "text",
            name: words,
            ..Self::default()
        }
    }

    /// Appends its line, such as `checkbox "Offers" [checked]`, and those of its children.
    pub(super) fn write(self, depth: usize, lines: &mut Vec<(usize, String)>) {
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
