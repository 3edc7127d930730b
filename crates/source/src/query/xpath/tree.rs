//! The arena in XPath's data model, where attributes and namespaces are nodes too.

use std::cmp::Ordering;
use xpath_eval::{ExpandedName, NodeKind};

use crate::tree::{Arena, SlotKind, flag};

const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// Which of a slot's XPath nodes is meant. The variants are in document order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum SlotPart {
    Itself,
    /// The `xml` namespace, which every element of an XML document has.
    Namespace,
    /// The position among the element's attributes.
    Attribute(usize),
}

/// A node of XPath's data model.
#[derive(Clone, Copy)]
pub(super) struct XPathNode<'a> {
    arena: &'a Arena,
    index: u32,
    part: SlotPart,
}

impl<'a> XPathNode<'a> {
    pub fn new(arena: &'a Arena, index: u32) -> Self {
        Self {
            arena,
            index,
            part: SlotPart::Itself,
        }
    }

    pub fn element(self) -> Option<u32> {
        (self.part == SlotPart::Itself && self.arena.is_element(self.index)).then_some(self.index)
    }

    /// Whether it is an attribute, a namespace, a text or a comment.
    pub fn is_content(self) -> bool {
        self.part != SlotPart::Itself
            || matches!(
                self.arena.slot(self.index).kind,
                SlotKind::Text | SlotKind::Comment
            )
    }

    fn name(self) -> Option<&'a str> {
        match self.part {
            SlotPart::Namespace => Some("xml"),
            SlotPart::Attribute(at) => Some(
                self.arena
                    .names
                    .get(self.arena.attributes_of(self.index)[at].name),
            ),
            SlotPart::Itself => self.element().map(|index| self.arena.tag(index)),
        }
    }

    fn stored_value(self) -> Option<&'a str> {
        match self.part {
            SlotPart::Namespace => Some(XML_NAMESPACE),
            SlotPart::Attribute(at) => {
                Some(&self.arena.pool[self.arena.attributes_of(self.index)[at].value.range()])
            }
            SlotPart::Itself => self.is_content().then(|| self.arena.content(self.index)),
        }
    }
}

impl PartialEq for XPathNode<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.index, self.part) == (other.index, other.part)
    }
}

impl Eq for XPathNode<'_> {}

impl<'a> xpath_eval::Node<'a> for XPathNode<'a> {
    fn kind(self) -> NodeKind {
        match self.arena.slot(self.index).kind {
            _ if self.part == SlotPart::Namespace => NodeKind::Namespace,
            _ if self.part != SlotPart::Itself => NodeKind::Attribute,
            SlotKind::Document | SlotKind::ShadowRoot => NodeKind::Root,
            SlotKind::Element => NodeKind::Element,
            SlotKind::Text => NodeKind::Text,
            SlotKind::Comment => NodeKind::Comment,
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
            .take_while(move |_| self.part == SlotPart::Itself);
        children.map(move |index| Self::new(self.arena, index))
    }

    fn attributes(self) -> impl Iterator<Item = Self> + 'a {
        let count = self
            .element()
            .map_or(0, |index| self.arena.attributes_of(index).len());
        (0..count).map(move |at| Self {
            part: SlotPart::Attribute(at),
            ..self
        })
    }

    fn namespaces(self) -> impl Iterator<Item = Self> + 'a {
        // Browsers leave this axis empty.
        let element = self.element().filter(|_| !self.arena.dialect.is_web());
        element
            .map(|_| Self {
                part: SlotPart::Namespace,
                ..self
            })
            .into_iter()
    }

    fn expanded_name(self) -> Option<ExpandedName> {
        let (namespace, name) = match self.name()? {
            "xml:lang" => (Some(XML_NAMESPACE), "lang"),
            name if self.part != SlotPart::Itself || !self.arena.dialect.is_web() => (None, name),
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
            (true, true) => self.part != SlotPart::Itself && name == wanted,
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
