//! Lookup tables that a snapshot builds the first time each is needed.

use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::column::Column;
use super::reading::Reading;
use crate::cover::Layers;
use crate::locator::Field;
use crate::vocabulary::{native, web};
use crate::{Node, Platform, Snapshot};

pub(crate) struct Roles {
    by_node: Vec<Option<&'static str>>,
    nodes: FxHashMap<&'static str, Vec<u32>>,
}

impl Roles {
    pub fn of(&self, index: u32) -> Option<&'static str> {
        self.by_node[index as usize]
    }

    pub fn nodes(&self, role: &str) -> &[u32] {
        self.nodes.get(role).map_or(&[], Vec::as_slice)
    }
}

#[derive(Default)]
pub(crate) struct Indexes {
    roles: OnceLock<Roles>,
    labels: OnceLock<FxHashMap<u32, Vec<u32>>>,
    reading: OnceLock<Reading>,
    names: OnceLock<Column>,
    merged_texts: OnceLock<Column>,
    bare_names: OnceLock<Column>,
    layers: OnceLock<Layers>,
    fields: [OnceLock<Column>; 7],
    /// The matches of the locators that suggestions have tried.
    pub suggested: Mutex<FxHashMap<String, Arc<[u32]>>>,
}

impl Indexes {
    pub fn roles(&self, snapshot: &Snapshot) -> &Roles {
        self.roles.get_or_init(|| {
            let mut roles = Roles {
                by_node: vec![None; snapshot.arena().slots.len()],
                nodes: FxHashMap::default(),
            };
            for node in snapshot.nodes() {
                let parent = roles.of(node.arena().slot(node.index).parent);
                let role = if node.is_web() {
                    web::role::of(node)
                } else {
                    native::role::of(node, parent)
                };
                roles.by_node[node.index as usize] = role;
                roles
                    .nodes
                    .entry(role.unwrap_or("generic"))
                    .or_default()
                    .push(node.index);
            }
            roles
        })
    }

    /// For each web control, its `<label>` elements.
    pub fn labels(&self, snapshot: &Snapshot) -> &FxHashMap<u32, Vec<u32>> {
        self.labels.get_or_init(|| {
            let mut labels: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
            for label in snapshot.nodes().filter(|node| node.tag() == "label") {
                if let Some(control) = web::name::control_of(label) {
                    labels.entry(control.index).or_default().push(label.index);
                }
            }
            labels
        })
    }

    pub fn reading(&self, snapshot: &Snapshot) -> &Reading {
        self.reading.get_or_init(|| Reading::of(snapshot))
    }

    pub fn names(&self, snapshot: &Snapshot) -> &Column {
        self.names.get_or_init(|| {
            Column::of(
                snapshot
                    .nodes()
                    .filter_map(|node| Some((node.index, node.name()?))),
            )
        })
    }

    /// The separate texts inside the labels of a native tree.
    pub fn merged_texts(&self, snapshot: &Snapshot) -> &Column {
        let of = |node: Node<'_>| {
            let index = node.index;
            native::spoken::merged_texts(node)
                .into_iter()
                .map(move |text| (index, text))
        };
        self.merged_texts
            .get_or_init(|| Column::of(snapshot.nodes().flat_map(of)))
    }

    /// The names and labels of a web page without their marks.
    pub fn bare_names(&self, snapshot: &Snapshot) -> &Column {
        let of = |node: Node<'_>| {
            let index = node.index;
            web::marks::bare_names(node)
                .into_iter()
                .map(move |name| (index, name))
        };
        self.bare_names
            .get_or_init(|| Column::of(snapshot.nodes().flat_map(of)))
    }

    pub fn layers(&self, snapshot: &Snapshot) -> &Layers {
        self.layers.get_or_init(|| Layers::of(snapshot))
    }

    pub fn ids(&self, snapshot: &Snapshot) -> &Column {
        self.field(snapshot, Field::Id)
    }

    pub fn field(&self, snapshot: &Snapshot, field: Field) -> &Column {
        self.fields[field as usize].get_or_init(|| match (field, snapshot.dialect().is_web()) {
            (Field::Text, true) => self.reading(snapshot).column(),
            (Field::Label, true) => Column::of(snapshot.nodes().flat_map(|node| {
                web::name::labels(node)
                    .into_iter()
                    .map(move |l| (node.index, l))
            })),
            (Field::Text, false) => Column::of(snapshot.nodes().filter_map(|node| {
                // Compose and list rows put a control's text on its children.
                let text = if node.is_control() {
                    node.text()
                } else {
                    native::own_text(node).map(str::to_owned)
                };
                Some((node.index, text?))
            })),
            _ => Column::of(snapshot.nodes().flat_map(|node| {
                values(node, field)
                    .into_iter()
                    .flatten()
                    .map(move |v| (node.index, v))
            })),
        })
    }
}

/// The spellings under which a node is found in a field.
fn values(node: Node<'_>, field: Field) -> [Option<&str>; 2] {
    let android = node.arena().dialect.platform() == Some(Platform::Android);
    let id = node.identifier();
    match (field, node.is_web()) {
        (Field::Placeholder, _) => [node.placeholder(), None],
        (Field::TestId, true) => [node.test_id(), None],
        (Field::AccessibilityId, true) => [node.filled("aria-label"), None],
        (Field::Id | Field::TestId, _) => [id, id.filter(|_| android).map(native::short_id)],
        (Field::AccessibilityId, false) => [native::accessibility_id(node), None],
        (Field::Name, _) if android => [native::label(node), native::own_text(node)],
        (Field::Name, _) => [node.filled("name"), node.filled("Name")],
        // Flutter and Material fields carry their label as the hint.
        (Field::Label | Field::Text, _) => {
            [native::label(node), node.placeholder().filter(|_| android)]
        }
    }
}
