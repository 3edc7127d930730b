//! The lookup tables that answer locators. Each is built the first time that it is needed.

use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, OnceLock};

use super::locator::TextProperty;
use crate::naming::{PageText, accessible_name, screen_reader, undecorated_names};
use crate::semantics::{ids, native};
use crate::tree::{CacheSlot, Cached, Node, Platform, Snapshot, TextIndex};

/// The lookup tables of one snapshot.
#[derive(Default)]
pub(super) struct QueryIndexes {
    roles: OnceLock<FxHashMap<&'static str, Vec<u32>>>,
    names: OnceLock<TextIndex>,
    aliases: OnceLock<TextIndex>,
    /// One for each [`TextProperty`].
    properties: [OnceLock<TextIndex>; 7],
    /// The matches of the locators that suggestions have tried.
    pub suggested: Mutex<FxHashMap<String, Arc<[u32]>>>,
}

impl Cached for QueryIndexes {
    const SLOT: CacheSlot = CacheSlot::QueryIndexes;
}

impl QueryIndexes {
    pub fn of(snapshot: &Snapshot) -> &Self {
        snapshot.caches().get_or_init(Self::default)
    }

    /// The nodes with this role, in document order. Those that have none are listed under `generic`.
    pub fn with_role(&self, snapshot: &Snapshot, role: &str) -> &[u32] {
        let roles = self.roles.get_or_init(|| {
            let mut roles: FxHashMap<_, Vec<u32>> = FxHashMap::default();
            for node in snapshot.nodes() {
                roles
                    .entry(node.role().unwrap_or("generic"))
                    .or_default()
                    .push(node.index);
            }
            roles
        });
        roles.get(role).map_or(&[], Vec::as_slice)
    }

    /// The nodes by their accessible name.
    pub fn names(&self, snapshot: &Snapshot) -> &TextIndex {
        self.names.get_or_init(|| index_by(snapshot, Node::name))
    }

    /// The nodes by the shorter names that they also go by: without decoration, or one text of a merged label.
    pub fn aliases(&self, snapshot: &Snapshot) -> &TextIndex {
        self.aliases
            .get_or_init(|| match snapshot.dialect().is_web() {
                true => index_by(snapshot, undecorated_names),
                false => index_by(snapshot, screen_reader::aliases),
            })
    }

    /// The nodes by what a prefix such as `label=` compares.
    pub fn property<'a>(&'a self, snapshot: &'a Snapshot, property: TextProperty) -> &'a TextIndex {
        let index = &self.properties[property as usize];
        let is_android = snapshot.dialect().platform() == Some(Platform::Android);
        match (property, snapshot.dialect().is_web()) {
            (TextProperty::Id, _) | (TextProperty::TestId, false) => ids(snapshot),
            (TextProperty::TestId, true) => index.get_or_init(|| index_by(snapshot, Node::test_id)),
            (TextProperty::Text, true) => index.get_or_init(|| PageText::of(snapshot).to_index()),
            (TextProperty::Text, false) => index.get_or_init(|| index_by(snapshot, native_text)),
            (TextProperty::Label, true) => {
                index.get_or_init(|| index_by(snapshot, accessible_name::labels))
            }
            (TextProperty::Label, false) => index.get_or_init(|| {
                // On Android, Flutter and Material fields carry their label as the hint.
                index_by(snapshot, |node| {
                    either(
                        native::label(node),
                        node.placeholder().filter(|_| is_android),
                    )
                })
            }),
            (TextProperty::Placeholder, _) => {
                index.get_or_init(|| index_by(snapshot, Node::placeholder))
            }
            (TextProperty::AccessibilityId, true) => {
                index.get_or_init(|| index_by(snapshot, |node| node.non_blank("aria-label")))
            }
            (TextProperty::AccessibilityId, false) => {
                index.get_or_init(|| index_by(snapshot, native::accessibility_id))
            }
            (TextProperty::Name, _) => index.get_or_init(|| {
                index_by(snapshot, |node| match is_android {
                    true => either(native::label(node), native::own_text(node)),
                    false => either(node.non_blank("name"), node.non_blank("Name")),
                })
            }),
        }
    }
}

/// Indexes every node under each of the texts that `texts` gives for it.
fn index_by<'a, T>(snapshot: &'a Snapshot, texts: impl Fn(Node<'a>) -> T) -> TextIndex
where
    T: IntoIterator<Item: AsRef<str>>,
{
    let entries = |node: Node<'a>| texts(node).into_iter().map(move |text| (node.index, text));
    TextIndex::new(snapshot.nodes().flat_map(entries))
}

/// Two texts, either of which finds the node.
fn either<'a>(a: Option<&'a str>, b: Option<&'a str>) -> impl Iterator<Item = &'a str> {
    a.into_iter().chain(b)
}

/// The text by which a native node is found. A control has that of its children too, since Compose and list rows put
/// it there.
pub(super) fn native_text(node: Node<'_>) -> Option<String> {
    if node.is_control() {
        node.text()
    } else {
        native::own_text(node).map(str::to_owned)
    }
}
