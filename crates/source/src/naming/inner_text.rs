//! The text that a web element shows.
//!
//! It follows the HTML Standard's `innerText`, but reads shadow content as it is drawn, and leaves out what nobody can
//! see.

use std::borrow::Cow;

use crate::semantics::web::rendering::{hides_own_text, is_frame};
use crate::tree::{Arena, Node, Visit, flag, walk};

/// Applies the `text-transform` of the element at `styled_by`. With `mid_word`, the text continues a word.
pub(crate) fn apply_text_transform<'a>(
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

/// Collects text, and collapses whitespace as CSS does.
#[derive(Default)]
struct InnerTextWriter {
    text: String,
    /// Separators wait here until more text follows, so that none leads or trails.
    breaks: usize,
    tabs: usize,
    space: bool,
}

impl InnerTextWriter {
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
        for character in apply_text_transform(arena, styled_by, text, mid_word).chars() {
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

    /// Breaks the line at the start or the end of a block, and leaves a blank line around a paragraph.
    fn block_boundary(&mut self, arena: &Arena, index: u32) {
        if arena.has(index, flag::BLOCK) || arena.tag(index) == "option" {
            self.breaks = self.breaks.max(if arena.tag(index) == "p" { 2 } else { 1 });
            self.tabs = 0;
        }
    }
}

/// The element's text. Like `innerText`, it is the `textContent` for an element that is not rendered.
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
    let mut writer = InnerTextWriter::default();
    walk(arena, node.index, |visit| {
        match *visit {
            Visit::Enter(index) | Visit::Leave(index) if !laid_out(index) => return false,
            Visit::Enter(index) if arena.tag(index) == "br" => writer.push('\n'),
            Visit::Enter(index) => {
                writer.block_boundary(arena, index);
                return !is_frame(arena, index) || index == node.index;
            }
            Visit::Leave(index) if arena.has(index, flag::CELL) => writer.tabs += 1,
            Visit::Leave(index) => writer.block_boundary(arena, index),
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
