//! Fills an arena in document order. Every parser goes through it, so the limits hold for all.

use crate::error::{ParseError, ParseErrorKind};
use crate::limits;
use crate::semantics;
use crate::tree::{
    Arena, Attribute, DOCUMENT, Dialect, LiveText, NameTable, Slot, SlotKind, Snapshot, Span,
};

/// A node whose end has not been reached yet.
struct OpenNode {
    index: u32,
    last_child: u32,
}

/// Takes a tree as a series of opening, leaf and closing events.
pub(crate) struct TreeBuilder {
    pub arena: Arena,
    open: Vec<OpenNode>,
    /// For each name's id, the name that followed it last time. Attributes repeat in the same order from one element to
    /// the next, so guessing from this saves a hash lookup.
    next_names: Vec<u32>,
    last_name: u32,
}

impl TreeBuilder {
    /// `pool` is text that spans may point into, which saves a parser from copying each value.
    pub fn new(dialect: Dialect, pool: String) -> Self {
        let mut names = NameTable::default();
        let tag = names.intern("");
        let document = Slot {
            kind: SlotKind::Document,
            tag,
            parent: DOCUMENT,
            end: 1,
            previous: DOCUMENT,
            scope: DOCUMENT,
            content: Span::default(),
            flags: 0,
            live: 0,
            bounds: None,
        };
        let arena = Arena {
            dialect,
            slots: vec![document],
            attributes: Vec::with_capacity(pool.len() / 20),
            pool,
            names,
            live_text: Default::default(),
            assigned: Default::default(),
            assigned_to: Default::default(),
            inner_roots: Default::default(),
            viewport: None,
            url: None,
            title: None,
            page: None,
            test_id: None,
        };
        let open = vec![OpenNode {
            index: DOCUMENT,
            last_child: DOCUMENT,
        }];
        Self {
            arena,
            open,
            next_names: vec![tag],
            last_name: tag,
        }
    }

    /// How many nodes are open, not counting the document.
    pub fn depth(&self) -> usize {
        self.open.len() - 1
    }

    pub fn current(&self) -> u32 {
        self.open.last().map_or(DOCUMENT, |open| open.index)
    }

    pub fn current_slot(&mut self) -> &mut Slot {
        let index = self.current() as usize;
        &mut self.arena.slots[index]
    }

    pub fn live_text(&mut self) -> &mut LiveText {
        let index = self.current();
        self.arena.live_text.entry(index).or_default()
    }

    /// Copies the text into the pool.
    pub fn store(&mut self, text: &str) -> Span {
        let start = self.arena.pool.len();
        self.arena.pool.push_str(text);
        Span::new(start, self.arena.pool.len())
    }

    /// The id of a tag or an attribute's name.
    pub fn intern(&mut self, name: &str) -> u32 {
        let (likely, mut id) = self.likely_name();
        if likely != name {
            id = self.arena.names.intern(name);
            // A tag can contain `=`. If it were guessed as an attribute's name, the broken `a=b="c"` would parse.
            if !name.contains('=') {
                self.next_names[self.last_name as usize] = id;
            }
            self.next_names
                .resize(self.next_names.len().max(id as usize + 1), 0);
        }
        self.last_name = id;
        id
    }

    /// A guess at the next name, and its id: the one that followed the current name last time.
    pub fn likely_name(&self) -> (&str, u32) {
        let id = self.next_names[self.last_name as usize];
        (self.arena.names.get(id), id)
    }

    fn push(&mut self, kind: SlotKind, tag: u32, content: Span) -> u32 {
        let (index, parent) = (self.arena.slots.len() as u32, self.current());
        let scope = if self.arena.is_element(parent) {
            self.arena.slot(parent).scope
        } else {
            parent
        };
        let previous = match self.open.last_mut() {
            Some(open) if kind == SlotKind::Element => {
                std::mem::replace(&mut open.last_child, index)
            }
            _ => DOCUMENT,
        };
        let end = index + 1;
        let slot = Slot {
            kind,
            tag,
            parent,
            end,
            previous,
            scope,
            content,
            flags: 0,
            live: 0,
            bounds: None,
        };
        self.arena.slots.push(slot);
        index
    }

    fn enter(&mut self, index: u32) -> Result<(), ParseError> {
        self.open.push(OpenNode {
            index,
            last_child: DOCUMENT,
        });
        if self.depth() > limits::DEPTH {
            Err(ParseError::too_deep(limits::DEPTH))
        } else {
            Ok(())
        }
    }

    pub fn open_element(&mut self, tag: &str) -> Result<(), ParseError> {
        let tag = self.intern(tag);
        let first = self.arena.attributes.len();
        let index = self.push(SlotKind::Element, tag, Span::new(first, first));
        self.enter(index)
    }

    /// Opens the shadow root or the frame document of the current element.
    pub fn open_root(&mut self, kind: SlotKind) -> Result<(), ParseError> {
        let owner = self.current();
        if !self.arena.is_element(owner) || self.arena.inner_roots.contains_key(&owner) {
            return Err(ParseError::malformed(
                "a shadow root or frame has no element of its own",
            ));
        }
        let index = self.push(kind, 0, Span::default());
        self.arena.inner_roots.insert(owner, index);
        self.enter(index)
    }

    /// Adds an attribute to the element that was just opened. Its value is in the pool already.
    pub fn attribute_at(&mut self, name: &str, value: Span) -> Result<(), ParseError> {
        let name = self.intern(name);
        self.attribute_by_id(name, value)
    }

    #[inline]
    pub fn attribute_by_id(&mut self, name: u32, value: Span) -> Result<(), ParseError> {
        self.last_name = name;
        self.arena.attributes.push(Attribute { name, value });
        let content = &mut self.current_slot().content;
        content.end += 1;
        if content.range().len() > limits::ATTRIBUTES {
            let message = format!(
                "an element has more attributes than the limit of {}",
                limits::ATTRIBUTES
            );
            return Err(ParseError::new(ParseErrorKind::TooLarge, message));
        }
        Ok(())
    }

    pub fn attribute(&mut self, name: &str, value: &str) -> Result<(), ParseError> {
        let value = self.store(value);
        self.attribute_at(name, value)
    }

    /// Adds a text or a comment whose content is in the pool already.
    pub fn leaf_at(&mut self, kind: SlotKind, content: Span) {
        self.push(kind, 0, content);
    }

    pub fn leaf(&mut self, kind: SlotKind, content: &str) {
        let content = self.store(content);
        self.leaf_at(kind, content);
    }

    pub fn close(&mut self) {
        if self.depth() > 0 {
            self.current_slot().end = self.arena.slots.len() as u32;
            self.open.pop();
        }
    }

    /// Closes what is still open, and derives the flags that depend on the whole tree.
    pub fn finish(mut self) -> Result<Snapshot, ParseError> {
        while self.depth() > 0 {
            self.close();
        }
        self.current_slot().end = self.arena.slots.len() as u32;
        semantics::derive(&mut self.arena)?;
        Ok(Snapshot::new(self.arena))
    }
}

/// Refuses a source that is larger than the limit.
pub(crate) fn check_size(bytes: usize) -> Result<(), ParseError> {
    if bytes > limits::SOURCE_BYTES {
        let message = format!(
            "the source is larger than the limit of {} MiB",
            limits::SOURCE_BYTES >> 20
        );
        return Err(ParseError::new(ParseErrorKind::TooLarge, message));
    }
    Ok(())
}
