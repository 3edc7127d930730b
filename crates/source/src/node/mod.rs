//! One element of a snapshot: its place in the tree, and its raw data.

mod meaning;
mod show;

use crate::arena::{Arena, flag};
use crate::{Locator, LocatorError, Snapshot, query, suggest};

/// Names a node within its snapshot. Ids sort in document order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u32);

/// An element of a [`Snapshot`]. It displays as a short description, such as `button "Save"`.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(crate) snapshot: &'a Snapshot,
    pub(crate) index: u32,
}

/// The tree.
impl<'a> Node<'a> {
    pub(crate) fn arena(self) -> &'a Arena {
        self.snapshot.arena()
    }

    pub(crate) fn at(self, index: u32) -> Self {
        self.snapshot.at(index)
    }

    pub(crate) fn has(self, flags: u32) -> bool {
        self.arena().has(self.index, flags)
    }

    pub(crate) fn is_web(self) -> bool {
        self.arena().dialect.is_web()
    }

    /// An attribute that is there and not blank.
    pub(crate) fn filled(self, name: &str) -> Option<&'a str> {
        self.attribute(name)
            .filter(|value| !value.trim().is_empty())
    }

    /// The snapshot that this belongs to.
    pub fn snapshot(self) -> &'a Snapshot {
        self.snapshot
    }

    /// A handle that [`Snapshot::node`] turns back into this node.
    pub fn id(self) -> NodeId {
        NodeId(self.index)
    }

    /// The parent. For the top of a shadow root or a frame, that is the host or the frame element.
    pub fn parent(self) -> Option<Self> {
        self.arena()
            .parent_element(self.index)
            .map(|index| self.at(index))
    }

    /// The parent, its parent, and so on.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.parent(), |node| node.parent())
    }

    /// The child elements, those at the top of this element's shadow root or frame included.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let arena = self.arena();
        let inner = arena
            .inner_roots
            .get(&self.index)
            .into_iter()
            .flat_map(move |&root| arena.children(root));
        let mut children: Vec<u32> = inner
            .chain(arena.children(self.index))
            .filter(|&index| arena.is_element(index))
            .collect();
        children.sort_unstable();
        children.into_iter().map(move |index| self.at(index))
    }

    /// Every element below this one, in document order.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> {
        let arena = self.arena();
        arena
            .elements_in(self.index + 1..arena.slot(self.index).end)
            .map(move |index| self.at(index))
    }

    /// Whether `other` is this node or lies below it.
    pub fn contains(self, other: Node<'_>) -> bool {
        (self.index..self.arena().slot(self.index).end).contains(&other.index)
    }

    /// The matches inside this node, as for `this >> locator`.
    pub fn find_all(self, locator: &Locator) -> Result<Vec<Self>, LocatorError> {
        query::find(self.snapshot, self.index, locator)
    }

    /// The tag as the source spells it.
    pub fn tag(self) -> &'a str {
        self.arena().tag(self.index)
    }

    /// An attribute as the source spells it. Absent and empty are kept apart.
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.arena().attribute(self.index, name)
    }

    /// All attributes, in the source's order.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let arena = self.arena();
        let attributes = arena.attributes_of(self.index).iter();
        attributes.map(|attribute| {
            (
                arena.names.get(attribute.name),
                &arena.pool[attribute.value.range()],
            )
        })
    }

    /// An XPath that selects this node alone.
    ///
    /// XPath cannot enter a shadow root or a frame, so a node in one gets `HOST >> xpath=REST`. Either form
    /// is a locator once `xpath=` is put before it.
    pub fn xpath(self) -> String {
        suggest::xpath(self)
    }

    /// The sturdiest short locator that matches this node alone.
    pub fn locator(self) -> String {
        self.locators().next().unwrap_or_default()
    }

    /// Locators that match this node alone, sturdiest first. There is always at least one.
    pub fn locators(self) -> impl Iterator<Item = String> {
        suggest::locators(self)
    }

    /// Where a live page keeps this element: its table index in each cross-origin frame, outermost first.
    #[doc(hidden)]
    pub fn live_path(self) -> Vec<u32> {
        let frames = self
            .ancestors()
            .filter(|ancestor| ancestor.has(flag::CROSS_ORIGIN));
        let mut path: Vec<u32> = [self]
            .into_iter()
            .chain(frames)
            .map(|node| node.arena().slot(node.index).live)
            .collect();
        path.reverse();
        path
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && self.snapshot.is_same(other.snapshot)
    }
}

impl Eq for Node<'_> {}
