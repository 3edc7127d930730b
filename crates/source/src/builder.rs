//! Fills an arena in document order. Every parser goes through it, so the limits hold for all.

use crate::arena::{Arena, Attribute, DOCUMENT, Kind, LiveText, Names, Slot, Span};
use crate::{Dialect, ParseError, ParseErrorKind, Snapshot, limits, vocabulary};

struct Open {
    index: u32,
    last_child: u32,
}

pub(crate) struct Builder {
    pub arena: Arena,
    open: Vec<Open>,
    /// For each name, the one that came next last time. Attributes repeat in order, so this saves a hash.
    followers: Vec<u32>,
    last_name: u32,
}

impl Builder {
    /// `pool` is text that spans may point into, which saves a parser from copying each value.
    pub fn new(dialect: Dialect, pool: String) -> Self {
        let mut names = Names::default();
        let tag = names.intern("");
        let document = Slot {
            kind: Kind::Document,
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
        let open = vec![Open {
            index: DOCUMENT,
            last_child: DOCUMENT,
        }];
        Self {
            arena,
            open,
            followers: vec![tag],
            last_name: tag,
        }
    }

    /// How many nodes are open, the document aside.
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

    pub fn store(&mut self, text: &str) -> Span {
        let start = self.arena.pool.len();
        self.arena.pool.push_str(text);
        Span::new(start, self.arena.pool.len())
    }

    pub fn intern(&mut self, name: &str) -> u32 {
        let (likely, mut id) = self.likely_name();
        if likely != name {
            id = self.arena.names.intern(name);
            // A tag can hold `=`, and would be foretold in a broken attribute such as `a=b="c"`.
            if !name.contains('=') {
                self.followers[self.last_name as usize] = id;
            }
            self.followers
                .resize(self.followers.len().max(id as usize + 1), 0);
        }
        self.last_name = id;
        id
    }

    /// The name that came next last time, and its id.
    pub fn likely_name(&self) -> (&str, u32) {
        let id = self.followers[self.last_name as usize];
        (self.arena.names.get(id), id)
    }

    fn push(&mut self, kind: Kind, tag: u32, content: Span) -> u32 {
        let (index, parent) = (self.arena.slots.len() as u32, self.current());
        let scope = if self.arena.is_element(parent) {
            self.arena.slot(parent).scope
        } else {
            parent
        };
        let previous = match self.open.last_mut() {
            Some(open) if kind == Kind::Element => std::mem::replace(&mut open.last_child, index),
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
        self.open.push(Open {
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
        let index = self.push(Kind::Element, tag, Span::new(first, first));
        self.enter(index)
    }

    /// Opens the shadow root or the frame document of the current element.
    pub fn open_root(&mut self, kind: Kind) -> Result<(), ParseError> {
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

    /// Adds to the element that was just opened.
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

    pub fn leaf_at(&mut self, kind: Kind, content: Span) {
        self.push(kind, 0, content);
    }

    pub fn leaf(&mut self, kind: Kind, content: &str) {
        let content = self.store(content);
        self.leaf_at(kind, content);
    }

    pub fn close(&mut self) {
        if self.depth() > 0 {
            self.current_slot().end = self.arena.slots.len() as u32;
            self.open.pop();
        }
    }

    pub fn finish(mut self) -> Result<Snapshot, ParseError> {
        while self.depth() > 0 {
            self.close();
        }
        self.current_slot().end = self.arena.slots.len() as u32;
        vocabulary::derive(&mut self.arena)?;
        Ok(Snapshot::new(self.arena))
    }
}
