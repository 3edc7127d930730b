//! The saved snapshot: JSON with a format version, and one node a line so that it diffs well.
//!
//! Only what the screen reported is stored. Roles, names and visibility are worked out again on reading, so a later
//! release can correct them for old recordings too.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value};

use super::builder::TreeBuilder;
use crate::error::{ParseError, ParseErrorKind};
use crate::tree::{DOCUMENT, Dialect, Rect, SlotKind, Snapshot, flag};

pub(crate) const VERSION_KEY: &str = "onelook_snapshot";
const VERSION: u64 = 1;
const MASK: &str = "••••••";

#[derive(Serialize, Deserialize)]
struct SavedSnapshot {
    onelook_snapshot: u64,
    dialect: Dialect,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    platform: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    page: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    url: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    title: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    viewport: Option<[f64; 4]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    testid: Option<String>,
    nodes: Vec<SavedNode>,
}

/// One node, in document order. It has exactly one of `tag`, `text`, `comment` and `root`.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct SavedNode {
    depth: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    tag: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    comment: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    root: Option<SavedRoot>,
    #[serde(skip_serializing_if = "Map::is_empty")]
    attributes: Map<String, Value>,
    #[serde(skip_serializing_if = "String::is_empty")]
    state: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    bounds: Option<[f64; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    before: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    after: Option<String>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedRoot {
    Shadow,
    Frame,
}

fn numbers(rect: Rect) -> [f64; 4] {
    [rect.x, rect.y, rect.width, rect.height]
}

fn rect([x, y, width, height]: [f64; 4]) -> Option<Rect> {
    Rect::new(x, y, width, height)
}

impl SavedSnapshot {
    fn of(snapshot: &Snapshot) -> Self {
        let arena = snapshot.arena();
        let mut depths = vec![0; arena.slots.len()];
        let rows = (1..arena.slots.len() as u32).map(|index| {
            let parent = arena.slot(index).parent;
            depths[index as usize] = if parent == DOCUMENT {
                0
            } else {
                depths[parent as usize] + 1
            };
            SavedNode::of(snapshot, index, depths[index as usize])
        });
        Self {
            nodes: rows.collect(),
            onelook_snapshot: VERSION,
            dialect: arena.dialect,
            platform: arena
                .dialect
                .platform()
                .map(|platform| platform.to_string()),
            page: arena.page.clone(),
            url: arena.url.clone(),
            title: arena.title.clone(),
            viewport: arena.viewport.map(numbers),
            testid: arena.test_id.clone(),
        }
    }

    fn build(self) -> Result<Snapshot, ParseError> {
        if self.onelook_snapshot != VERSION {
            return Err(version_error(&self.onelook_snapshot.into()));
        }
        let mut builder = TreeBuilder::new(self.dialect, String::new());
        let arena = &mut builder.arena;
        (arena.page, arena.url, arena.title) = (self.page, self.url, self.title);
        (arena.viewport, arena.test_id) = (self.viewport.and_then(rect), self.testid);
        for (position, row) in self.nodes.into_iter().enumerate() {
            if row.depth > builder.depth() {
                return Err(ParseError::malformed(format!(
                    "node {} has no parent",
                    position + 1
                )));
            }
            while builder.depth() > row.depth {
                builder.close();
            }
            row.add_to(&mut builder)?;
        }
        builder.finish()
    }
}

impl SavedNode {
    fn of(snapshot: &Snapshot, index: u32, depth: usize) -> Self {
        let arena = snapshot.arena();
        let slot = arena.slot(index);
        let mut row = Self {
            depth,
            ..Self::default()
        };
        match slot.kind {
            SlotKind::Text => row.text = Some(arena.content(index).to_owned()),
            SlotKind::Comment => row.comment = Some(arena.content(index).to_owned()),
            SlotKind::ShadowRoot => row.root = Some(SavedRoot::Shadow),
            SlotKind::Document => row.root = Some(SavedRoot::Frame),
            SlotKind::Element => {
                row.tag = Some(arena.tag(index).to_owned());
                for (name, value) in snapshot.at(index).attributes() {
                    row.attributes.entry(name).or_insert_with(|| value.into());
                }
                let states = flag::NAMES.iter().filter(|(bit, _)| slot.flags & bit != 0);
                row.state = states.map(|(_, name)| *name).collect::<Vec<_>>().join(" ");
                row.bounds = slot.bounds.filter(|_| arena.dialect.is_web()).map(numbers);
                let live = arena.live_text.get(&index).cloned().unwrap_or_default();
                (row.value, row.before, row.after) = (live.value, live.before, live.after);
            }
        }
        row
    }

    fn add_to(self, builder: &mut TreeBuilder) -> Result<(), ParseError> {
        match (self.tag, self.text, self.comment, self.root) {
            (None, Some(text), None, None) => builder.leaf(SlotKind::Text, &text),
            (None, None, Some(comment), None) => builder.leaf(SlotKind::Comment, &comment),
            (None, None, None, Some(SavedRoot::Shadow)) => {
                builder.open_root(SlotKind::ShadowRoot)?
            }
            (None, None, None, Some(SavedRoot::Frame)) => builder.open_root(SlotKind::Document)?,
            (Some(tag), None, None, None) => {
                builder.open_element(&tag)?;
                for (name, value) in &self.attributes {
                    let text = value
                        .as_str()
                        .map_or_else(|| value.to_string(), str::to_owned);
                    builder.attribute(name, &text)?;
                }
                let slot = builder.current_slot();
                let states = flag::NAMES
                    .iter()
                    .filter(|(_, name)| self.state.split(' ').any(|s| s == *name));
                slot.flags = states.map(|(bit, _)| bit).sum();
                slot.bounds = self.bounds.and_then(rect);
                if self.value.is_some() || self.before.is_some() || self.after.is_some() {
                    let live = builder.live_text();
                    (live.value, live.before, live.after) = (self.value, self.before, self.after);
                }
            }
            _ => {
                return Err(ParseError::malformed(
                    "a node needs one of `tag`, `text`, `comment` and `root`",
                ));
            }
        }
        Ok(())
    }

    /// Passes all of its text through `change`, except structural attributes.
    fn rewrite(&mut self, change: &dyn Fn(&str) -> String) {
        let values = self
            .attributes
            .iter_mut()
            .filter_map(|(name, value)| match value {
                Value::String(text) if !is_structural(name, text, self.tag.as_deref()) => {
                    Some(text)
                }
                _ => None,
            });
        let others = [
            &mut self.text,
            &mut self.comment,
            &mut self.value,
            &mut self.before,
            &mut self.after,
        ];
        for text in values.chain(others.into_iter().flatten()) {
            *text = change(text);
        }
    }
}

/// Whether the attribute is one by which code finds the element, and holds only letters and separators. Redaction skips
/// these: if the password is "admin", `id="admin"` must still match its locator.
fn is_structural(name: &str, value: &str, tag: Option<&str>) -> bool {
    const NAMES: &str = "id class type role for autocomplete data-testid aria-labelledby aria-describedby aria-controls \
        resource-id package";
    let is_field_name = name == "name" && matches!(tag, Some("input" | "select" | "textarea"));
    (is_field_name || NAMES.split(' ').any(|it| it == name))
        && value
            .chars()
            .all(|it| it.is_ascii_alphabetic() || " -_.:/".contains(it))
}

fn version_error(version: &Value) -> ParseError {
    if version.as_u64() < Some(VERSION) {
        return ParseError::malformed(format!(
            "`{VERSION_KEY}` must be a whole number from 1, and is {version}"
        ));
    }
    let message = format!(
        "the snapshot has format {version}, and this release reads {VERSION}: update onelook"
    );
    ParseError::new(ParseErrorKind::NewerFormat, message)
}

/// Reads a JSON object that has the `VERSION_KEY`.
pub(crate) fn read(object: Map<String, Value>) -> Result<Snapshot, ParseError> {
    // Checked first, since a later format need not have today's fields.
    if let Some(version) = object
        .get(VERSION_KEY)
        .filter(|version| version.as_u64() != Some(VERSION))
    {
        return Err(version_error(version));
    }
    let broken = |error| ParseError::malformed(format!("the saved snapshot is broken: {error}"));
    serde_json::from_value::<SavedSnapshot>(Value::Object(object))
        .map_err(broken)?
        .build()
}

/// Saving.
impl Snapshot {
    /// The saved form, which [`Snapshot::parse`] reads back.
    pub fn to_json(&self) -> String {
        let mut saved = SavedSnapshot::of(self);
        let rows = std::mem::take(&mut saved.nodes);
        let rows: Vec<String> = rows
            .iter()
            .map(|row| serde_json::to_string(row).unwrap_or_default())
            .collect();
        let head = serde_json::to_string(&saved).unwrap_or_default();
        format!(
            "{}\n{}\n]}}\n",
            head.trim_end_matches("]}"),
            rows.join(",\n")
        )
    }

    /// A copy fit for storing: password fields are masked, and `redact` has rewritten all other text.
    ///
    /// `page` becomes its [`Snapshot::page`].
    pub fn redacted(
        &self,
        page: Option<&str>,
        redact: &dyn Fn(&str) -> String,
    ) -> Result<Self, ParseError> {
        let mut saved = SavedSnapshot::of(self);
        saved.page = page.map(str::to_owned);
        for text in [&mut saved.url, &mut saved.title].into_iter().flatten() {
            *text = redact(text);
        }
        for (index, row) in (1..).zip(&mut saved.nodes) {
            let node = self.at(index);
            if row.tag.is_some() && node.holds_a_secret() {
                let held = [
                    node.value(),
                    node.attribute("value").filter(|_| node.is_web()),
                    node.attribute("content"),
                ];
                let is_held = |text: &str| !text.is_empty() && held.contains(&Some(text));
                let attributes = row
                    .attributes
                    .iter_mut()
                    .filter(|(name, _)| matches!(&***name, "value" | "text" | "content"));
                for (_, value) in
                    attributes.filter(|(_, value)| value.as_str().is_some_and(is_held))
                {
                    *value = MASK.into();
                }
                row.value = row
                    .value
                    .take()
                    .map(|value| if value.is_empty() { value } else { MASK.into() });
            }
            row.rewrite(redact);
        }
        saved.build()
    }
}

impl Serialize for Snapshot {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        SavedSnapshot::of(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Snapshot {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        SavedSnapshot::deserialize(deserializer)?
            .build()
            .map_err(serde::de::Error::custom)
    }
}
