//! A snapshot as boxes, for the report's timeline.

use std::rc::Rc;

use onelook::source::NodeId;
use onelook::source::text::{shorten, tidy};
use onelook::{Node, Rect, Snapshot};
use serde::{Deserialize, Serialize};

use crate::outline::is_telling;

/// Enough for any screen that a person could take in.
const MOST_BOXES: usize = 400;

#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct Scene {
    pub width: f64,
    pub height: f64,
    pub boxes: Vec<Rc<Part>>,
}

/// Each distinct box of a run once, since most steps see much the same screen.
pub(crate) type Parts = std::collections::HashSet<Rc<Part>>;

#[derive(PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Part {
    /// Relative to the scene.
    bounds: serde_json::Value,
    /// What is drawn in it.
    text: String,
    title: String,
    locator: String,
    attributes: Vec<(String, String)>,
    control: bool,
    target: bool,
}

fn drawn_text(node: Node<'_>) -> String {
    let is_leaf = !node
        .children()
        .any(|child| child.is_visible() && is_telling(child));
    let held = node
        .value()
        .filter(|value| node.is_editable() && !value.is_empty())
        .map(str::to_owned);
    let mark = node
        .checked()
        .map(|checked| if checked { "☑" } else { "☐" }.to_owned());
    held.or(mark)
        .or_else(|| is_leaf.then(|| node.text()).flatten())
        .unwrap_or_default()
}

impl Scene {
    /// The snapshot must be redacted already.
    pub fn of(snapshot: &Snapshot, target: Option<NodeId>, known: &mut Parts) -> Option<Self> {
        let target = target.and_then(|id| snapshot.node(id));
        let mut window = snapshot.viewport()?;
        // The snapshot is from before the scroll that brought the target into view.
        if let Some(outside) = target
            .and_then(Node::bounds)
            .filter(|bounds| !bounds.is_empty() && bounds.intersection(window).is_none())
        {
            window = Rect::new(
                window.x,
                outside.centre().1 - window.height / 2.0,
                window.width,
                window.height,
            )?;
        }
        let in_window = |node: &Node<'_>| {
            node.bounds()
                .is_some_and(|bounds| bounds.intersection(window).is_some())
        };
        let others = snapshot.nodes().filter(|node| {
            node.is_visible() && in_window(node) && is_telling(*node) && Some(*node) != target
        });
        let mut nodes: Vec<Node<'_>> = others
            .take(MOST_BOXES)
            .chain(target.filter(in_window))
            .collect();
        nodes.sort_by_key(|node| node.id());
        let part = |node: Node<'_>| Part {
            bounds: serde_json::json!(node.bounds().and_then(|it| {
                Rect::new(
                    (it.x - window.x).round(),
                    (it.y - window.y).round(),
                    it.width.round(),
                    it.height.round(),
                )
            })),
            text: shorten(&tidy(&drawn_text(node)), 120),
            title: node.to_string(),
            locator: node.locator(),
            attributes: node
                .attributes()
                .filter(|(_, value)| *value != "false")
                .take(16)
                .map(|(name, value)| (name.into(), shorten(value, 120)))
                .collect(),
            control: node.is_control(),
            target: Some(node) == target,
        };
        let shared = |part: Part| {
            let part = known.get(&part).cloned().unwrap_or_else(|| Rc::new(part));
            known.insert(part.clone());
            part
        };
        Some(Self {
            width: window.width,
            height: window.height,
            boxes: nodes.into_iter().map(part).map(shared).collect(),
        })
    }
}
