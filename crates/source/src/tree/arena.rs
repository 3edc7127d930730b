//! The storage behind a snapshot: slots in document order, with all strings in one pool.

use rustc_hash::FxHashMap;

use super::geometry::Rect;
use super::platform::Dialect;

/// The index of the document, which is its own parent.
pub(crate) const DOCUMENT: u32 = 0;

/// The kinds of node in the tree. Only elements are offered as a `Node`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SlotKind {
    /// The whole snapshot, or the content of a frame.
    Document,
    ShadowRoot,
    Element,
    Text,
    Comment,
}

/// A range in the string pool or in the list of attributes.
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

/// One node. Its descendants are the slots that directly follow it.
#[derive(Debug)]
pub(crate) struct Slot {
    pub kind: SlotKind,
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
    pub flags: u64,
    /// The element's index in the table that the page's script keeps.
    pub live: u32,
    pub bounds: Option<Rect>,
}

/// An attribute, as the id of its name and its value's place in the pool.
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

/// Interns tags and attribute names, so that they compare as numbers.
#[derive(Debug, Default)]
pub(crate) struct NameTable {
    list: Vec<Box<str>>,
    ids: FxHashMap<Box<str>, u32>,
}

impl NameTable {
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

/// All the data of a snapshot. A node is an index into `slots`.
#[derive(Debug)]
pub(crate) struct Arena {
    pub dialect: Dialect,
    pub slots: Vec<Slot>,
    pub attributes: Vec<Attribute>,
    pub pool: String,
    pub names: NameTable,
    pub live_text: FxHashMap<u32, LiveText>,
    /// For each `<slot>` that shows its host's children, those children.
    pub assigned: FxHashMap<u32, Vec<u32>>,
    /// The reverse of `assigned`: the `<slot>` that shows each such child.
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

    /// Whether the node has any of these flags.
    pub fn has(&self, index: u32, flags: u64) -> bool {
        self.slot(index).flags & flags != 0
    }

    pub fn is_element(&self, index: u32) -> bool {
        self.slot(index).kind == SlotKind::Element
    }

    /// The text of a text node or a comment.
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
        self.children(index).filter(|&child| {
            !matches!(
                self.slot(child).kind,
                SlotKind::Document | SlotKind::ShadowRoot
            )
        })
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
            .filter(|&inner| {
                self.slot(inner).kind == SlotKind::Text && self.slot(inner).scope == scope
            })
            .map(|inner| self.content(inner))
            .collect()
    }
}
