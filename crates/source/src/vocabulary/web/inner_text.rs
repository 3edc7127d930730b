//! The text that an element shows. It follows `innerText`, but reads shadow content as it is drawn, and leaves out
//! what nobody can see.

use std::borrow::Cow;

use super::layout::is_frame;
use crate::Node;
use crate::arena::{Arena, Kind, flag};

/// A step of a walk through the tree as it is drawn.
pub(crate) enum Visit {
    Enter(u32),
    Leave(u32),
    /// A text node, and the element that gives it its style.
    Text(u32, u32),
}

/// Walks `root` and what is drawn in it. `visit` says whether to go inside an element that it entered.
pub(crate) fn walk(arena: &Arena, root: u32, mut visit: impl FnMut(&Visit) -> bool) {
    let mut pending = vec![Visit::Enter(root)];
    while let Some(step) = pending.pop() {
        let descend = visit(&step);
        let Visit::Enter(index) = step else { continue };
        pending.push(Visit::Leave(index));
        if descend {
            let children = arena.drawn_children(index).into_iter().rev();
            pending.extend(children.filter_map(|child| match arena.slot(child).kind {
                Kind::Element => Some(Visit::Enter(child)),
                Kind::Text => Some(Visit::Text(child, index)),
                _ => None,
            }));
        }
    }
}

/// Whether the text directly inside this element is left undrawn although the element has a box.
pub(crate) fn hides_own_text(arena: &Arena, index: u32) -> bool {
    arena.has(index, flag::SKIPS_CONTENT)
        || match arena.tag(index) {
            "details" => arena.attribute(index, "open").is_none(),
            "textarea" | "canvas" | "video" | "audio" | "iframe" | "progress" | "meter"
            | "noscript" => true,
            _ => false,
        }
}

/// Applies the `text-transform` of the element at `styled_by`.
pub(crate) fn transformed<'a>(
    arena: &Arena,
    styled_by: u32,
    text: &'a str,
    mid_word: bool,
) -> Cow<'a, str> {
    if arena.has(styled_by, flag::UPPERCASE) {
        text.to_uppercase().into()
    } else if arena.has(styled_by, flag::LOWERCASE) {
        text.to_lowercase().into()
    } else if arena.has(styled_by, flag::CAPITALIZE) {
        let (mut capitalised, mut in_word) = (String::new(), mid_word);
        for character in text.chars() {
            if in_word {
                capitalised.push(character)
            } else {
                capitalised.extend(character.to_uppercase())
            }
            in_word =
                character.is_alphanumeric() || (in_word && matches!(character, '\'' | '’' | '_'));
        }
        capitalised.into()
    } else {
        text.into()
    }
}

#[derive(Default)]
struct Writer {
    text: String,
    /// Separators wait here until more text follows, so that none leads or trails.
    breaks: usize,
    tabs: usize,
    space: bool,
}

impl Writer {
    fn push(&mut self, character: char) {
        if !self.text.is_empty() {
            self.text.extend(std::iter::repeat_n('\n', self.breaks));
            self.text.extend(std::iter::repeat_n('\t', self.tabs));
            if self.space && character != '\n' && !self.text.ends_with(['\n', '\t']) {
                self.text.push(' ');
            }
        }
        (self.breaks, self.tabs, self.space) = (0, 0, false);
        self.text.push(character);
    }

    fn write(&mut self, arena: &Arena, styled_by: u32, text: &str) {
        let mid_word = !self.space
            && self.breaks + self.tabs == 0
            && self.text.ends_with(char::is_alphanumeric);
        for character in transformed(arena, styled_by, text, mid_word).chars() {
            let kept = arena.has(
                styled_by,
                if character == '\n' {
                    flag::KEEPS_LINES
                } else {
                    flag::KEEPS_SPACES
                },
            );
            if character.is_ascii_whitespace() && !kept {
                self.space = true
            } else {
                self.push(character)
            }
        }
    }

    fn edge(&mut self, arena: &Arena, index: u32) {
        if arena.has(index, flag::BLOCK) || arena.tag(index) == "option" {
            self.breaks = self.breaks.max(if arena.tag(index) == "p" { 2 } else { 1 });
            self.tabs = 0;
        }
    }
}

pub(crate) fn of(node: Node<'_>) -> String {
    let arena = node.arena();
    if !node.has(flag::RENDERED | flag::CONTENTS) {
        return arena.text_content(node.index).trim().to_owned();
    }
    // The options of a closed list have no boxes, and still count.
    let laid_out = |index| {
        arena.has(index, flag::RENDERED | flag::CONTENTS)
            || (matches!(arena.tag(index), "option" | "optgroup")
                && arena.attribute(index, "hidden").is_none())
    };
    let mut writer = Writer::default();
    walk(arena, node.index, |visit| {
        match *visit {
            Visit::Enter(index) | Visit::Leave(index) if !laid_out(index) => return false,
            Visit::Enter(index) if arena.tag(index) == "br" => writer.push('\n'),
            Visit::Enter(index) => {
                writer.edge(arena, index);
                return !is_frame(arena, index) || index == node.index;
            }
            Visit::Leave(index) if arena.has(index, flag::CELL) => writer.tabs += 1,
            Visit::Leave(index) => writer.edge(arena, index),
            Visit::Text(_, parent)
                if arena.has(parent, flag::CONCEALED) || hides_own_text(arena, parent) => {}
            Visit::Text(_, parent)
                if node.is_visible() && arena.has(parent, flag::UNSEEN | flag::BLANK_TEXT) => {}
            Visit::Text(text, parent) => writer.write(arena, parent, arena.content(text)),
        }
        true
    });
    writer.text
}
