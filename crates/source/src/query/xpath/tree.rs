//! The arena in XPath's data model, where attributes and namespaces are nodes too.

use std::cmp::Ordering;

use xpath_eval::{ExpandedName, NodeKind};

use crate::arena::{Arena, Kind, flag};

const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// What an item is of its slot in the arena, in document order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Whole,
    /// The `xml` namespace, which every element of an XML document has.
    Namespace,
    /// The position among the element's attributes.
    Attribute(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    arena: &'a Arena,
    index: u32,
    part: Part,
}

impl<'a> Item<'a> {
    pub fn new(arena: &'a Arena, index: u32) -> Self {
        Self {
            arena,
            index,
            part: Part::Whole,
        }
    }

    pub fn element(self) -> Option<u32> {
        (self.part == Part::Whole && self.arena.is_element(self.index)).then_some(self.index)
    }

    pub fn is_content(self) -> bool {
        self.part != Part::Whole
            || matches!(self.arena.slot(self.index).kind, Kind::Text | Kind::Comment)
    }

    fn name(self) -> Option<&'a str> {
        match self.part {
            Part::Namespace => Some("xml"),
            Part::Attribute(at) => Some(
                self.arena
                    .names
                    .get(self.arena.attributes_of(self.index)[at].name),
            ),
            Part::Whole => self.element().map(|index| self.arena.tag(index)),
        }
    }

    fn stored_value(self) -> Option<&'a str> {
        match self.part {
            Part::Namespace => Some(XML_NAMESPACE),
            Part::Attribute(at) => {
                Some(&self.arena.pool[self.arena.attributes_of(self.index)[at].value.range()])
            }
            Part::Whole => self.is_content().then(|| self.arena.content(self.index)),
        }
    }
}

impl PartialEq for Item<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.index, self.part) == (other.index, other.part)
    }
}

impl Eq for Item<'_> {}

impl<'a> xpath_eval::Node<'a> for Item<'a> {
    fn kind(self) -> NodeKind {
        match self.arena.slot(self.index).kind {
            _ if self.part == Part::Namespace => NodeKind::Namespace,
            _ if self.part != Part::Whole => NodeKind::Attribute,
            Kind::Document | Kind::ShadowRoot => NodeKind::Root,
            Kind::Element => NodeKind::Element,
            Kind::Text => NodeKind::Text,
            Kind::Comment => NodeKind::Comment,
        }
    }

    fn parent(self) -> Option<Self> {
        match self.kind() {
            NodeKind::Root => None,
            NodeKind::Attribute | NodeKind::Namespace => Some(Self::new(self.arena, self.index)),
            _ => Some(Self::new(self.arena, self.arena.slot(self.index).parent)),
        }
    }

    fn children(self) -> impl Iterator<Item = Self> + 'a {
        let children = self
            .arena
            .dom_children(self.index)
            .take_while(move |_| self.part == Part::Whole);
        children.map(move |index| Self::new(self.arena, index))
    }

    fn attributes(self) -> impl Iterator<Item = Self> + 'a {
        let count = self
            .element()
            .map_or(0, |index| self.arena.attributes_of(index).len());
        (0..count).map(move |at| Self {
            part: Part::Attribute(at),
            ..self
        })
    }

    fn namespaces(self) -> impl Iterator<Item = Self> + 'a {
        // Browsers leave this axis empty.
        let element = self.element().filter(|_| !self.arena.dialect.is_web());
        element
            .map(|_| Self {
                part: Part::Namespace,
                ..self
            })
            .into_iter()
    }

    fn expanded_name(self) -> Option<ExpandedName> {
        let (namespace, name) = match self.name()? {
            "xml:lang" => (Some(XML_NAMESPACE), "lang"),
            name if self.part != Part::Whole || !self.arena.dialect.is_web() => (None, name),
            name if self.arena.has(self.index, flag::FOREIGN) => {
                (Some("http://www.w3.org/2000/svg"), name)
            }
            name => (Some("http://www.w3.org/1999/xhtml"), name),
        };
        Some(ExpandedName {
            namespace_uri: namespace.map(str::to_owned),
            local_name: name.to_owned(),
        })
    }

    /// In HTML a plain name matches HTML elements in any case, and no SVG element.
    fn has_expanded_name(self, namespace: Option<&str>, wanted: &str) -> bool {
        let Some(name) = self.name() else {
            return false;
        };
        match (
            self.arena.dialect.is_web(),
            self.arena.has(self.index, flag::FOREIGN),
        ) {
            _ if namespace.is_some() => name == "xml:lang" && wanted == "lang",
            (true, false) => name.eq_ignore_ascii_case(wanted),
            (true, true) => self.part != Part::Whole && name == wanted,
            (false, _) => name == wanted,
        }
    }

    fn string_value(self) -> String {
        self.stored_value()
            .map_or_else(|| self.arena.text_content(self.index), str::to_owned)
    }

    fn with_string_value<R>(self, read: impl FnOnce(&str) -> R) -> R {
        match self.stored_value() {
            Some(value) => read(value),
            None => read(&self.string_value()),
        }
    }

    fn document_order(self, other: Self) -> Ordering {
        (self.index, self.part).cmp(&(other.index, other.part))
    }

    fn is_id_attribute(self) -> bool {
        self.arena.dialect.is_web() && self.name() == Some("id")
    }
}
