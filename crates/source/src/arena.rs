//! The storage behind a snapshot: slots in document order, with all strings in one pool.

use rustc_hash::FxHashMap;

use crate::{Dialect, Rect};

/// The index of the document, which is its own parent.
pub(crate) const DOCUMENT: u32 = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The whole snapshot, or the content of a frame.
    Document,
    ShadowRoot,
    Element,
    Text,
    Comment,
}

/// Facts about an element. The web values are shared with the script that captures a page.
pub(crate) mod flag {
    pub const RENDERED: u32 = 1;
    pub const CONCEALED: u32 = 1 << 1;
    pub const CHECKED: u32 = 1 << 2;
    pub const SELECTED: u32 = 1 << 3;
    pub const FOCUSED: u32 = 1 << 4;
    pub const INDETERMINATE: u32 = 1 << 5;
    pub const BLOCK: u32 = 1 << 6;
    pub const CELL: u32 = 1 << 7;
    pub const INLINE_BLOCK: u32 = 1 << 8;
    pub const CONTENTS: u32 = 1 << 9;
    pub const KEEPS_SPACES: u32 = 1 << 10;
    pub const KEEPS_LINES: u32 = 1 << 11;
    pub const UPPERCASE: u32 = 1 << 12;
    pub const LOWERCASE: u32 = 1 << 13;
    pub const CAPITALIZE: u32 = 1 << 14;
    pub const FOREIGN: u32 = 1 << 15;
    pub const SKIPS_CONTENT: u32 = 1 << 16;
    pub const INVALID: u32 = 1 << 17;
    pub const CROSS_ORIGIN: u32 = 1 << 18;
    /// Fully transparent, clipped away, or where no scrolling reaches.
    pub const UNSEEN: u32 = 1 << 19;
    /// Its own text has no colour or size, or is pushed out of its box.
    pub const BLANK_TEXT: u32 = 1 << 20;
    /// Space that is no character parts it from the words before or after it.
    pub const GAP_BEFORE: u32 = 1 << 21;
    pub const GAP_AFTER: u32 = 1 << 22;
    /// A block that stands on one line with its siblings.
    pub const IN_A_ROW: u32 = 1 << 23;
    /// A modal `<dialog>`, or a fixed layer over the whole viewport.
    pub const VEIL: u32 = 1 << 24;
    /// A custom element that is a box, a radio button or a switch, with no attribute that says so.
    pub const TOGGLE: u32 = 1 << 25;
    /// What the script may set.
    pub const CAPTURED: u32 = ((1 << 26) - 1) & !CROSS_ORIGIN;
    /// Worked out from the others, and so never saved.
    pub const VISIBLE: u32 = 1 << 28;
    pub const DISABLED: u32 = 1 << 29;
    /// It would be visible, if it were not unseen.
    pub const BOXED: u32 = 1 << 30;

    /// The spellings in a saved snapshot.
    pub const NAMES: [(u32, &str); 26] = [
        (RENDERED, "rendered"),
        (CONCEALED, "concealed"),
        (CHECKED, "checked"),
        (SELECTED, "selected"),
        (FOCUSED, "focused"),
        (INDETERMINATE, "indeterminate"),
        (BLOCK, "block"),
        (CELL, "cell"),
        (INLINE_BLOCK, "inline-block"),
        (CONTENTS, "contents"),
        (KEEPS_SPACES, "keeps-spaces"),
        (KEEPS_LINES, "keeps-lines"),
        (UPPERCASE, "uppercase"),
        (LOWERCASE, "lowercase"),
        (CAPITALIZE, "capitalize"),
        (FOREIGN, "foreign"),
        (SKIPS_CONTENT, "skips-content"),
        (INVALID, "invalid"),
        (CROSS_ORIGIN, "cross-origin"),
        (UNSEEN, "unseen"),
        (BLANK_TEXT, "blank-text"),
        (GAP_BEFORE, "gap-before"),
        (GAP_AFTER, "gap-after"),
        (IN_A_ROW, "in-a-row"),
        (VEIL, "veil"),
        (TOGGLE, "toggle"),
    ];
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Debug)]
pub(crate) struct Slot {
    pub kind: Kind,
    pub tag: u32,
    pub parent: u32,
    /// One past the last descendant.
    pub end: u32,
    /// The previous sibling element, or `DOCUMENT`.
    pub previous: u32,
    /// The nearest document or shadow root, which bounds ids and selectors.
    pub scope: u32,
    /// For an element, its attributes; for text and comments, their content in the pool.
    pub content: Span,
    pub flags: u32,
    /// The position in the capturing script's table of elements.
    pub live: u32,
    pub bounds: Option<Rect>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Attribute {
    pub name: u32,
    pub value: Span,
}

/// What a live page knows about an element beyond its markup.
#[derive(Clone, Debug, Default)]
pub(crate) struct LiveText {
    pub value: Option<String>,
    pub before: Option<String>,
    pub after: Option<String>,
}

#[derive(Debug, Default)]
pub(crate) struct Names {
    list: Vec<Box<str>>,
    ids: FxHashMap<Box<str>, u32>,
}

impl Names {
    pub fn intern(&mut self, name: &str) -> u32 {
        self.id(name).unwrap_or_else(|| {
            let id = self.list.len() as u32;
            self.list.push(name.into());
            self.ids.insert(name.into(), id);
            id
        })
    }

    pub fn id(&self, name: &str) -> Option<u32> {
        self.ids.get(name).copied()
    }

    pub fn get(&self, id: u32) -> &str {
        &self.list[id as usize]
    }
}

#[derive(Debug)]
pub(crate) struct Arena {
    pub dialect: Dialect,
    pub slots: Vec<Slot>,
    pub attributes: Vec<Attribute>,
    pub pool: String,
    pub names: Names,
    pub live_text: FxHashMap<u32, LiveText>,
    /// For each `<slot>` that shows its host's children, those children.
    pub assigned: FxHashMap<u32, Vec<u32>>,
    pub assigned_to: FxHashMap<u32, u32>,
    /// For each host or frame element, its shadow root or document.
    pub inner_roots: FxHashMap<u32, u32>,
    pub viewport: Option<Rect>,
    pub url: Option<String>,
    pub title: Option<String>,
    pub page: Option<String>,
    /// The attribute behind `testid=`, unless it is `data-testid`.
    pub test_id: Option<String>,
}

impl Arena {
    pub fn slot(&self, index: u32) -> &Slot {
        &self.slots[index as usize]
    }

    pub fn tag(&self, index: u32) -> &str {
        self.names.get(self.slot(index).tag)
    }

    pub fn has(&self, index: u32, flags: u32) -> bool {
        self.slot(index).flags & flags != 0
    }

    pub fn is_element(&self, index: u32) -> bool {
        self.slot(index).kind == Kind::Element
    }

    pub fn content(&self, index: u32) -> &str {
        &self.pool[self.slot(index).content.range()]
    }

    pub fn attributes_of(&self, index: u32) -> &[Attribute] {
        if self.is_element(index) {
            &self.attributes[self.slot(index).content.range()]
        } else {
            &[]
        }
    }

    pub fn attribute(&self, index: u32, name: &str) -> Option<&str> {
        let name = self.names.id(name)?;
        let found = self
            .attributes_of(index)
            .iter()
            .find(|attribute| attribute.name == name)?;
        Some(&self.pool[found.value.range()])
    }

    pub fn elements_in(&self, range: std::ops::Range<u32>) -> impl DoubleEndedIterator<Item = u32> {
        range.filter(|&index| self.is_element(index))
    }

    pub fn elements(&self) -> impl DoubleEndedIterator<Item = u32> {
        self.elements_in(0..self.slots.len() as u32)
    }

    /// Children of every kind, a shadow root or a frame's document included.
    pub fn children(&self, index: u32) -> impl Iterator<Item = u32> {
        let end = self.slot(index).end;
        let within = move |child: u32| (child < end).then_some(child);
        std::iter::successors(within(index + 1), move |&child| {
            within(self.slot(child).end)
        })
    }

    /// Children as the DOM has them.
    pub fn dom_children(&self, index: u32) -> impl Iterator<Item = u32> {
        self.children(index)
            .filter(|&child| !matches!(self.slot(child).kind, Kind::Document | Kind::ShadowRoot))
    }

    /// Children as they are drawn: shadow content in place of a host's own, and slots filled.
    pub fn drawn_children(&self, index: u32) -> Vec<u32> {
        if let Some(&root) = self.inner_roots.get(&index) {
            return self.children(root).collect();
        }
        self.assigned
            .get(&index)
            .cloned()
            .unwrap_or_else(|| self.children(index).collect())
    }

    /// The element that this is drawn inside.
    pub fn drawn_parent(&self, index: u32) -> Option<u32> {
        self.assigned_to
            .get(&index)
            .copied()
            .or_else(|| self.parent_element(index))
    }

    pub fn drawn_ancestors(&self, index: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(self.drawn_parent(index), |&ancestor| {
            self.drawn_parent(ancestor)
        })
    }

    /// The parent, looking through a shadow root or a frame's document.
    pub fn parent_element(&self, index: u32) -> Option<u32> {
        let parent = self.slot(index).parent;
        let parent = if self.is_element(parent) {
            parent
        } else {
            self.slot(parent).parent
        };
        (parent != DOCUMENT).then_some(parent)
    }

    /// The DOM's `textContent`.
    pub fn text_content(&self, index: u32) -> String {
        let scope = if self.is_element(index) {
            self.slot(index).scope
        } else {
            index
        };
        (index + 1..self.slot(index).end)
            .filter(|&inner| self.slot(inner).kind == Kind::Text && self.slot(inner).scope == scope)
            .map(|inner| self.content(inner))
            .collect()
    }
}
