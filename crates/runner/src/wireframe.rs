//! Reduces a snapshot to labelled boxes, which the HTML report draws to show what a step saw.
//!
//! The field names are part of the blob format, and the report's script reads them.

use std::collections::HashSet;
use std::rc::Rc;

use onelook::internal::is_meaningful;
use onelook::{Node, Rect, Snapshot};
use onelook_source::NodeId;
use onelook_source::internal::text::{shorten, tidy};
use serde::{Deserialize, Serialize};

/// Enough boxes for any screen that a person could take in. This and the next two limit the size of a report.
const MAX_BOXES: usize = 400;
/// The most attributes that a box keeps.
const MAX_ATTRIBUTES: usize = 16;
/// The most characters that a box keeps of its text, and of each attribute's value.
const MAX_TEXT_LENGTH: usize = 120;

/// The part of a screen that was in view, as boxes.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Wireframe {
    /// The viewport's width, in the screen's own units.
    pub width: f64,
    /// The viewport's height.
    pub height: f64,
    /// The boxes, in document order.
    pub boxes: Vec<Rc<WireframeBox>>,
}

/// One node of a [`Wireframe`].
#[derive(PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct WireframeBox {
    /// A rectangle relative to the wireframe. It is kept as JSON because floats cannot be hashed.
    bounds: serde_json::Value,
    /// What is drawn in the box.
    text: String,
    /// The node as failures describe it.
    title: String,
    locator: String,
    attributes: Vec<(String, String)>,
    #[serde(rename = "control")]
    is_control: bool,
    /// Whether the step acted on this node or checked it.
    #[serde(rename = "target")]
    is_target: bool,
}

/// Holds each distinct box of a run once. That saves memory, since most steps see nearly the same screen as the last.
#[derive(Default)]
pub(crate) struct BoxInterner(HashSet<Rc<WireframeBox>>);

impl BoxInterner {
    fn intern(&mut self, new: WireframeBox) -> Rc<WireframeBox> {
        let shared = self.0.get(&new).cloned().unwrap_or_else(|| Rc::new(new));
        self.0.insert(shared.clone());
        shared
    }
}

/// A field's value, a checkbox's mark, or else the node's text if no box inside it will show that.
fn drawn_text(node: Node<'_>) -> String {
    let is_leaf = !node
        .children()
        .any(|child| child.is_visible() && is_meaningful(child));
    let value = node
        .value()
        .filter(|value| node.is_editable() && !value.is_empty())
        .map(str::to_owned);
    let mark = node
        .checked()
        .map(|checked| if checked { "☑" } else { "☐" }.to_owned());
    value
        .or(mark)
        .or_else(|| is_leaf.then(|| node.text()).flatten())
        .unwrap_or_default()
}

impl WireframeBox {
    fn new(node: Node<'_>, viewport: Rect, is_target: bool) -> Self {
        let bounds = node.bounds().and_then(|it| {
            Rect::new(
                (it.x - viewport.x).round(),
                (it.y - viewport.y).round(),
                it.width.round(),
                it.height.round(),
            )
        });
        Self {
            bounds: serde_json::json!(bounds),
            text: shorten(&tidy(&drawn_text(node)), MAX_TEXT_LENGTH),
            title: node.to_string(),
            locator: node.locator(),
            attributes: node
                .attributes()
                .filter(|(_, value)| *value != "false")
                .take(MAX_ATTRIBUTES)
                .map(|(name, value)| (name.into(), shorten(value, MAX_TEXT_LENGTH)))
                .collect(),
            is_control: node.is_control(),
            is_target,
        }
    }
}

impl Wireframe {
    /// The snapshot must be redacted already. Gives `None` if it has no viewport.
    pub(crate) fn new(
        snapshot: &Snapshot,
        target: Option<NodeId>,
        interner: &mut BoxInterner,
    ) -> Option<Self> {
        let target = target.and_then(|id| snapshot.node(id));
        let mut viewport = snapshot.viewport()?;
        // The snapshot may be from before the scroll that brought the target into view, so centre the viewport on it.
        if let Some(outside) = target
            .and_then(Node::bounds)
            .filter(|bounds| !bounds.is_empty() && bounds.intersection(viewport).is_none())
        {
            viewport = Rect::new(
                viewport.x,
                outside.centre().1 - viewport.height / 2.0,
                viewport.width,
                viewport.height,
            )?;
        }
        let is_in_view = |node: &Node<'_>| {
            node.bounds()
                .is_some_and(|bounds| bounds.intersection(viewport).is_some())
        };
        let others = snapshot.nodes().filter(|node| {
            node.is_visible() && is_in_view(node) && is_meaningful(*node) && Some(*node) != target
        });
        let mut nodes: Vec<Node<'_>> = others
            .take(MAX_BOXES)
            .chain(target.filter(is_in_view))
            .collect();
        nodes.sort_by_key(|node| node.id());
        let boxes = nodes
            .into_iter()
            .map(|node| interner.intern(WireframeBox::new(node, viewport, Some(node) == target)));
        Some(Self {
            width: viewport.width,
            height: viewport.height,
            boxes: boxes.collect(),
        })
    }
}
