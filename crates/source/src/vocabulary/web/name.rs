//! Accessible names, after the W3C's computation and the HTML accessibility mappings.

use rustc_hash::FxHashSet;

use super::inner_text::{hides_own_text, transformed};
use super::layout::{is_frame, is_shown};
use super::state::{chosen_options, input_type, is_editable};
use crate::Node;
use crate::arena::{Kind, flag};
use crate::text::tidy;
use crate::vocabulary::is_checkable_role;

/// Labels can refer to one another, and slots to slots, so the tree's depth alone does not bound the recursion.
const DEEPEST: usize = 150;

pub(crate) fn of(node: Node<'_>) -> String {
    tidy(&Naming::new(node).name(node, Reached::Root))
}

/// What `label=` matches: the names that an author gave on purpose.
pub(crate) fn labels(node: Node<'_>) -> Vec<String> {
    let mut naming = Naming::new(node);
    let mut labels: Vec<String> = naming.referenced(node).into_iter().collect();
    labels.extend(node.filled("aria-label").map(str::to_owned));
    labels.extend(
        node.labels()
            .into_iter()
            .map(|label| Naming::new(node).referred_to(label)),
    );
    labels
}

pub(crate) fn control_of(label: Node<'_>) -> Option<Node<'_>> {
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

fn by_id<'a>(near: Node<'a>, id: &str) -> Option<Node<'a>> {
    let found = near.snapshot.indexes().ids(near.snapshot).exact(id);
    found
        .into_iter()
        .map(|index| near.at(index))
        .find(|node| same_scope(near, *node))
}

pub(crate) fn is_named_by_content(node: Node<'_>) -> bool {
    node.tag() == "summary"
        || node.role().is_some_and(|role| {
            matches!(
                role,
                "button"
                    | "link"
                    | "heading"
                    | "option"
                    | "tab"
                    | "menuitem"
                    | "treeitem"
                    | "tooltip"
            ) || matches!(
                role,
                "cell" | "gridcell" | "columnheader" | "rowheader" | "row" | "term"
            ) || is_checkable_role(role)
        })
}

#[derive(Clone, Copy, PartialEq)]
enum Reached {
    Root,
    ByReference,
    AsContent,
}

struct Naming<'a> {
    root: Node<'a>,
    visited: FxHashSet<u32>,
    in_reference: bool,
    /// A hidden label counts in full, and so does a hidden element when it is the one asked about.
    include_hidden: bool,
    depth: usize,
}

fn filled(text: String) -> Option<String> {
    (!text.trim().is_empty()).then_some(text)
}

fn is_hidden(node: Node<'_>) -> bool {
    !is_shown(node.arena(), node.index) || node.attribute("aria-hidden") == Some("true")
}

impl<'a> Naming<'a> {
    fn new(root: Node<'a>) -> Self {
        Self {
            root,
            visited: FxHashSet::default(),
            in_reference: false,
            include_hidden: is_hidden(root),
            depth: 0,
        }
    }

    fn name(&mut self, node: Node<'a>, reached: Reached) -> String {
        let repeated = !self.visited.insert(node.index) || node == self.root;
        let skipped = reached == Reached::AsContent
            && (repeated || (!self.include_hidden && is_hidden(node)));
        if skipped || self.depth > DEEPEST || matches!(node.tag(), "script" | "style" | "template")
        {
            return String::new();
        }
        self.depth += 1;
        let name = self
            .referenced(node)
            .or_else(|| embedded_value(node).filter(|_| node != self.root))
            .or_else(|| {
                node.filled("aria-label")
                    .filter(|_| node.tag() != "slot")
                    .map(str::to_owned)
            })
            .or_else(|| self.native(node, reached))
            .map(|name| format!(" {name} "))
            .unwrap_or_else(|| self.content_or_tooltip(node, reached));
        self.depth -= 1;
        name
    }

    fn referred_to(&mut self, label: Node<'a>) -> String {
        let outer = (self.in_reference, self.include_hidden);
        (self.in_reference, self.include_hidden) = (true, is_hidden(label));
        let name = self.name(label, Reached::ByReference);
        (self.in_reference, self.include_hidden) = outer;
        name
    }

    fn all_of(&mut self, labels: impl IntoIterator<Item = Node<'a>>) -> Option<String> {
        filled(
            labels
                .into_iter()
                .map(|label| self.referred_to(label))
                .collect::<Vec<_>>()
                .join(" "),
        )
    }

    fn referenced(&mut self, node: Node<'a>) -> Option<String> {
        let ids = node
            .filled("aria-labelledby")
            .filter(|_| !self.in_reference)?;
        self.all_of(ids.split_whitespace().filter_map(|id| by_id(node, id)))
    }

    fn native(&mut self, node: Node<'a>, reached: Reached) -> Option<String> {
        if let Some(label) = (reached == Reached::Root)
            .then(|| self.all_of(node.labels()))
            .flatten()
        {
            return Some(label);
        }
        let attribute = |name| node.filled(name).map(str::to_owned);
        let caption = match (node.tag(), input_type(node)) {
            (_, Some("submit")) => return attribute("value").or(Some("Submit".into())),
            (_, Some("reset")) => return attribute("value").or(Some("Reset".into())),
            (_, Some("button")) => return attribute("value"),
            (_, Some("image")) | ("img" | "area", _) => return attribute("alt"),
            ("option" | "optgroup", _) => return attribute("label"),
            ("svg", _) => {
                let title = node.children().find(|child| child.tag() == "title")?;
                return filled(node.arena().text_content(title.index));
            }
            ("fieldset", _) => "legend",
            ("table", _) => "caption",
            ("figure", _) => "figcaption",
            _ => return None,
        };
        self.all_of(
            node.children()
                .find(|child| child.tag() == caption)
                .filter(|_| reached == Reached::Root),
        )
    }

    fn content_or_tooltip(&mut self, node: Node<'a>, reached: Reached) -> String {
        let from_content = reached != Reached::Root || is_named_by_content(node);
        let content = if from_content {
            self.content(node)
        } else {
            String::new()
        };
        let tooltip = node.filled("title").or_else(|| node.placeholder());
        match tooltip.filter(|_| content.trim().is_empty()) {
            Some(tooltip) => format!(" {tooltip} "),
            None => content,
        }
    }

    fn content(&mut self, node: Node<'a>) -> String {
        let arena = node.arena();
        let live = arena.live_text.get(&node.index);
        let mut content = live
            .and_then(|live| live.before.clone())
            .unwrap_or_default();
        let children = if is_frame(arena, node.index) {
            Vec::new()
        } else {
            arena.drawn_children(node.index)
        };
        for child in children {
            match arena.slot(child).kind {
                Kind::Text if !hides_own_text(arena, node.index) => {
                    let mid_word = content.ends_with(char::is_alphanumeric);
                    content += &transformed(arena, node.index, arena.content(child), mid_word);
                }
                Kind::Element => {
                    let boxed = arena.has(child, flag::BLOCK | flag::CELL | flag::INLINE_BLOCK);
                    let gap = if boxed || arena.tag(child) == "br" {
                        " "
                    } else {
                        ""
                    };
                    content.extend([gap, &self.name(node.at(child), Reached::AsContent), gap]);
                }
                _ => {}
            }
        }
        content
            + live
                .and_then(|live| live.after.as_deref())
                .unwrap_or_default()
    }
}

/// A control inside another's label contributes what it holds, unless that is a password.
fn embedded_value(node: Node<'_>) -> Option<String> {
    if node.tag() == "select" {
        let texts = chosen_options(node)
            .into_iter()
            .map(|option| node.arena().text_content(option.index));
        return Some(texts.collect::<Vec<_>>().join(" "));
    }
    let holds_text =
        matches!(node.tag(), "input" | "textarea") && is_editable(node) && !node.is_password();
    node.value()
        .filter(|value| holds_text && !value.is_empty())
        .map(str::to_owned)
}
