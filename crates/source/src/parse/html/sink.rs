//! The mutable tree that html5ever builds. Its algorithm moves nodes, so the arena is filled afterwards.

use html5ever::tendril::StrTendril;
use html5ever::tree_builder::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::{Attribute, QualName, local_name, ns};
use std::borrow::Cow;
use std::cell::{Cell, Ref, RefCell};

/// An index into the sink's entries.
pub(super) type Handle = usize;

pub(super) enum NodeData {
    Fragment,
    Element {
        name: QualName,
        attributes: Vec<Attribute>,
        template: Handle,
    },
    Text(String),
    Comment(String),
}

struct Entry {
    data: NodeData,
    parent: Option<Handle>,
    children: Vec<Handle>,
    depth: usize,
}

/// Receives the tree, and records the number of parse errors and the greatest depth.
pub(super) struct Sink {
    entries: RefCell<Vec<Entry>>,
    errors: Cell<usize>,
    deepest: Cell<usize>,
}

impl Sink {
    pub fn new() -> Self {
        let sink = Self {
            entries: RefCell::default(),
            errors: Cell::new(0),
            deepest: Cell::new(0),
        };
        sink.create(NodeData::Fragment);
        sink
    }

    pub fn errors(&self) -> usize {
        self.errors.get()
    }

    pub fn deepest(&self) -> usize {
        self.deepest.get()
    }

    pub fn data(&self, handle: Handle) -> Ref<'_, NodeData> {
        Ref::map(self.entries.borrow(), |entries| &entries[handle].data)
    }

    pub fn children(&self, handle: Handle) -> Vec<Handle> {
        self.entries.borrow()[handle].children.clone()
    }

    fn create(&self, data: NodeData) -> Handle {
        let mut entries = self.entries.borrow_mut();
        entries.push(Entry {
            data,
            parent: None,
            children: Vec::new(),
            depth: 0,
        });
        entries.len() - 1
    }

    fn insert(&self, parent: Handle, position: usize, child: NodeOrText<Handle>) {
        let child = match child {
            NodeOrText::AppendNode(node) => node,
            NodeOrText::AppendText(text) => {
                let mut entries = self.entries.borrow_mut();
                let before = position
                    .checked_sub(1)
                    .map(|at| entries[parent].children[at]);
                if let Some(NodeData::Text(existing)) =
                    before.map(|handle| &mut entries[handle].data)
                {
                    existing.push_str(&text);
                    return;
                }
                drop(entries);
                self.create(NodeData::Text(text.to_string()))
            }
        };
        let mut entries = self.entries.borrow_mut();
        let depth = entries[parent].depth + 1;
        entries[parent].children.insert(position, child);
        (entries[child].parent, entries[child].depth) = (Some(parent), depth);
        if let NodeData::Element { template, .. } = entries[child].data {
            entries[template].depth = depth;
            self.deepest.set(self.deepest.get().max(depth));
        }
    }

    /// A node's parent, and its position among that parent's children.
    fn place_of(&self, child: Handle) -> Option<(Handle, usize)> {
        let entries = self.entries.borrow();
        let parent = entries[child].parent?;
        Some((
            parent,
            entries[parent]
                .children
                .iter()
                .rposition(|&handle| handle == child)?,
        ))
    }
}

static NO_NAME: QualName = QualName {
    prefix: None,
    ns: ns!(),
    local: local_name!(""),
};

impl TreeSink for Sink {
    type Handle = Handle;
    type Output = Self;
    type ElemName<'a> = Ref<'a, QualName>;

    fn finish(self) -> Self {
        self
    }

    fn parse_error(&self, _: Cow<'static, str>) {
        self.errors.set(self.errors.get() + 1);
    }

    fn get_document(&self) -> Handle {
        0
    }

    fn elem_name<'a>(&'a self, target: &'a Handle) -> Ref<'a, QualName> {
        Ref::map(self.data(*target), |data| match data {
            NodeData::Element { name, .. } => name,
            _ => &NO_NAME,
        })
    }

    fn create_element(
        &self,
        name: QualName,
        attributes: Vec<Attribute>,
        flags: ElementFlags,
    ) -> Handle {
        // Only a `<template>` has separate contents. Any other element points at itself.
        let template = if flags.template {
            self.create(NodeData::Fragment)
        } else {
            self.entries.borrow().len()
        };
        self.create(NodeData::Element {
            name,
            attributes,
            template,
        })
    }

    fn create_comment(&self, text: StrTendril) -> Handle {
        self.create(NodeData::Comment(text.to_string()))
    }

    fn create_pi(&self, _: StrTendril, data: StrTendril) -> Handle {
        self.create_comment(data)
    }

    fn append(&self, parent: &Handle, child: NodeOrText<Handle>) {
        let end = self.entries.borrow()[*parent].children.len();
        self.insert(*parent, end, child);
    }

    fn append_based_on_parent_node(
        &self,
        element: &Handle,
        previous: &Handle,
        child: NodeOrText<Handle>,
    ) {
        match self.place_of(*element) {
            Some(_) => self.append_before_sibling(element, child),
            None => self.append(previous, child),
        }
    }

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    fn get_template_contents(&self, target: &Handle) -> Handle {
        match *self.data(*target) {
            NodeData::Element { template, .. } => template,
            _ => *target,
        }
    }

    fn same_node(&self, a: &Handle, b: &Handle) -> bool {
        a == b
    }

    fn set_quirks_mode(&self, _: QuirksMode) {}

    fn append_before_sibling(&self, sibling: &Handle, child: NodeOrText<Handle>) {
        if let NodeOrText::AppendNode(node) = &child {
            self.remove_from_parent(node);
        }
        if let Some((parent, position)) = self.place_of(*sibling) {
            self.insert(parent, position, child);
        }
    }

    fn add_attrs_if_missing(&self, target: &Handle, added: Vec<Attribute>) {
        if let NodeData::Element { attributes, .. } = &mut self.entries.borrow_mut()[*target].data {
            for attribute in added {
                if attributes
                    .iter()
                    .all(|existing| existing.name != attribute.name)
                {
                    attributes.push(attribute);
                }
            }
        }
    }

    fn remove_from_parent(&self, target: &Handle) {
        if let Some((parent, position)) = self.place_of(*target) {
            let mut entries = self.entries.borrow_mut();
            entries[parent].children.remove(position);
            entries[*target].parent = None;
        }
    }

    fn reparent_children(&self, node: &Handle, new_parent: &Handle) {
        let moved = std::mem::take(&mut self.entries.borrow_mut()[*node].children);
        for child in moved {
            self.append(new_parent, NodeOrText::AppendNode(child));
        }
    }

    fn allow_declarative_shadow_roots(&self, _: &Handle) -> bool {
        false
    }
}
