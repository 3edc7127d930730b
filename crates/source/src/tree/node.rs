//! One element of a snapshot: its place in the tree, and its raw data.

use super::arena::{Arena, DOCUMENT};
use super::flag;
use super::geometry::Rect;
use super::snapshot::Snapshot;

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

    /// The node at another index of the same snapshot.
    pub(crate) fn at(self, index: u32) -> Self {
        self.snapshot.at(index)
    }

    /// Whether it has any of these flags.
    pub(crate) fn has(self, flags: u64) -> bool {
        self.arena().has(self.index, flags)
    }

    pub(crate) fn is_web(self) -> bool {
        self.arena().dialect.is_web()
    }

    /// The attribute's value, unless it is absent or only whitespace.
    pub(crate) fn non_blank(self, name: &str) -> Option<&'a str> {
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

    /// Where it is on the screen, unclipped. Static HTML has no bounds.
    pub fn bounds(self) -> Option<Rect> {
        self.arena().slot(self.index).bounds
    }

    /// Its index in the page script's table of elements, after those of the cross-origin frames around it.
    pub(crate) fn live_path(self) -> Vec<u32> {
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

/// The nodes of the tree.
impl Snapshot {
    pub(crate) fn at(&self, index: u32) -> Node<'_> {
        Node {
            snapshot: self,
            index,
        }
    }

    /// The outermost element.
    pub fn root(&self) -> Node<'_> {
        // A source without elements is refused when it is parsed.
        self.at(self.arena().elements().next().unwrap_or(DOCUMENT))
    }

    /// Every element in document order, those in shadow roots and frames included.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> {
        self.arena().elements().map(|index| self.at(index))
    }

    /// The node that has this id in this snapshot.
    pub fn node(&self, id: NodeId) -> Option<Node<'_>> {
        let exists = (id.0 as usize) < self.arena().slots.len() && self.arena().is_element(id.0);
        exists.then(|| self.at(id.0))
    }
}
