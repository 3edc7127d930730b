//! Ties each `<label>` to its control.

use rustc_hash::FxHashMap;

use super::state::input_type;
use crate::semantics::ids::ids;
use crate::tree::{CacheSlot, Cached, Node, Snapshot, flag};

/// For each control, its `<label>` elements.
struct Labels(FxHashMap<u32, Vec<u32>>);

impl Cached for Labels {
    const SLOT: CacheSlot = CacheSlot::Labels;
}

impl Labels {
    fn new(snapshot: &Snapshot) -> Self {
        let mut labels: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        for label in snapshot.nodes().filter(|node| node.tag() == "label") {
            if let Some(control) = control_of(label) {
                labels.entry(control.index).or_default().push(label.index);
            }
        }
        Self(labels)
    }
}

impl Node<'_> {
    /// The `<label>` elements of a web control.
    pub fn labels(self) -> Vec<Self> {
        let Labels(all) = self
            .snapshot
            .caches()
            .get_or_init(|| Labels::new(self.snapshot));
        let own = all.get(&self.index).into_iter().flatten();
        own.map(|&index| self.at(index)).collect()
    }

    /// The control that this `<label>`, or the label around this node, stands for.
    pub fn labelled_control(self) -> Option<Self> {
        let label = [self]
            .into_iter()
            .chain(self.ancestors())
            .find(|node| node.tag() == "label")?;
        control_of(label)
    }
}

/// The HTML Standard's "labeled control": the one that `for` names, or else the first one inside the label.
fn control_of(label: Node<'_>) -> Option<Node<'_>> {
    let labelable = |node: &Node<'_>| {
        matches!(
            node.tag(),
            "button" | "select" | "textarea" | "meter" | "output" | "progress"
        ) || input_type(*node).is_some_and(|kind| kind != "hidden")
            || node.has(flag::TOGGLE)
    };
    match label.attribute("for") {
        Some(id) => by_id(label, id).filter(labelable),
        None => label
            .descendants()
            .filter(|inner| same_scope(label, *inner))
            .find(labelable),
    }
}

fn same_scope(a: Node<'_>, b: Node<'_>) -> bool {
    a.arena().slot(a.index).scope == b.arena().slot(b.index).scope
}

/// The first element with this id in the same document or shadow root as `near`.
pub(crate) fn by_id<'a>(near: Node<'a>, id: &str) -> Option<Node<'a>> {
    let found = ids(near.snapshot).exact(id);
    found
        .into_iter()
        .map(|index| near.at(index))
        .find(|node| same_scope(near, *node))
}
