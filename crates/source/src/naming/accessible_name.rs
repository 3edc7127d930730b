//! The accessible names of web elements.
//!
//! It follows the W3C's "Accessible Name and Description Computation" (accname), and HTML-AAM for what each tag adds.

use rustc_hash::FxHashSet;

use super::inner_text::apply_text_transform;
use crate::semantics::aria::is_checkable_role;
use crate::semantics::web::labels::by_id;
use crate::semantics::web::rendering::{hides_own_text, is_frame, is_shown};
use crate::semantics::web::state::{input_type, is_editable, selected_options};
use crate::strings::tidy;
use crate::tree::{Node, SlotKind, flag};

/// The most levels of recursion. Labels can refer to one another, and slots to slots, so the tree's depth alone does
/// not bound it.
const MAX_DEPTH: usize = 150;

/// The accessible name, or `""` if it has none.
pub(crate) fn of(node: Node<'_>) -> String {
    tidy(&NameComputation::new(node).name(node, Traversal::Root))
}

/// What `label=` matches: the text of `aria-labelledby`, `aria-label` and each `<label>`.
pub(crate) fn labels(node: Node<'_>) -> Vec<String> {
    let mut naming = NameComputation::new(node);
    let mut labels: Vec<String> = naming.labelled_by(node).into_iter().collect();
    labels.extend(node.non_blank("aria-label").map(str::to_owned));
    labels.extend(
        node.labels()
            .into_iter()
            .map(|label| NameComputation::new(node).label_text(label)),
    );
    labels
}

/// Whether its role takes a name from the text inside it, as a button does and a form does not.
fn is_named_by_content(node: Node<'_>) -> bool {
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

/// How the computation came to a node.
#[derive(Clone, Copy, PartialEq)]
enum Traversal {
    /// It is the element whose name is wanted.
    Root,
    /// It is a label, or `aria-labelledby` names it.
    ByReference,
    /// It lies inside a node whose content is being read.
    AsContent,
}

/// The state of computing one element's name.
struct NameComputation<'a> {
    root: Node<'a>,
    visited: FxHashSet<u32>,
    /// Whether a label is being read. `aria-labelledby` is not followed from inside one.
    in_reference: bool,
    /// Whether hidden content counts. It does inside a hidden label, and when the root itself is hidden.
    include_hidden: bool,
    depth: usize,
}

fn non_blank(text: String) -> Option<String> {
    (!text.trim().is_empty()).then_some(text)
}

fn is_hidden(node: Node<'_>) -> bool {
    !is_shown(node.arena(), node.index) || node.attribute("aria-hidden") == Some("true")
}

impl<'a> NameComputation<'a> {
    fn new(root: Node<'a>) -> Self {
        Self {
            root,
            visited: FxHashSet::default(),
            in_reference: false,
            include_hidden: is_hidden(root),
            depth: 0,
        }
    }

    /// The first that gives any text: `aria-labelledby`, an embedded control's value, `aria-label`, HTML's own
    /// labelling, the content, and the tooltip or placeholder.
    fn name(&mut self, node: Node<'a>, traversal: Traversal) -> String {
        let repeated = !self.visited.insert(node.index) || node == self.root;
        let skipped = traversal == Traversal::AsContent
            && (repeated || (!self.include_hidden && is_hidden(node)));
        if skipped
            || self.depth > MAX_DEPTH
            || matches!(node.tag(), "script" | "style" | "template")
        {
            return String::new();
        }
        self.depth += 1;
        let name = self
            .labelled_by(node)
            .or_else(|| embedded_value(node).filter(|_| node != self.root))
            .or_else(|| {
                node.non_blank("aria-label")
                    .filter(|_| node.tag() != "slot")
                    .map(str::to_owned)
            })
            .or_else(|| self.host_language_name(node, traversal))
            .map(|name| format!(" {name} "))
            .unwrap_or_else(|| self.content_or_tooltip(node, traversal));
        self.depth -= 1;
        name
    }

    fn label_text(&mut self, label: Node<'a>) -> String {
        let outer = (self.in_reference, self.include_hidden);
        (self.in_reference, self.include_hidden) = (true, is_hidden(label));
        let name = self.name(label, Traversal::ByReference);
        (self.in_reference, self.include_hidden) = outer;
        name
    }

    fn joined_labels(&mut self, labels: impl IntoIterator<Item = Node<'a>>) -> Option<String> {
        non_blank(
            labels
                .into_iter()
                .map(|label| self.label_text(label))
                .collect::<Vec<_>>()
                .join(" "),
        )
    }

    fn labelled_by(&mut self, node: Node<'a>) -> Option<String> {
        let ids = node
            .non_blank("aria-labelledby")
            .filter(|_| !self.in_reference)?;
        self.joined_labels(ids.split_whitespace().filter_map(|id| by_id(node, id)))
    }

    /// The name that HTML gives: a `<label>`, a button's `value`, an image's `alt`, or a child such as `<legend>`.
    fn host_language_name(&mut self, node: Node<'a>, traversal: Traversal) -> Option<String> {
        if let Some(label) = (traversal == Traversal::Root)
            .then(|| self.joined_labels(node.labels()))
            .flatten()
        {
            return Some(label);
        }
        let attribute = |name| node.non_blank(name).map(str::to_owned);
        let caption = match (node.tag(), input_type(node)) {
            (_, Some("submit")) => return attribute("value").or(Some("Submit".into())),
            (_, Some("reset")) => return attribute("value").or(Some("Reset".into())),
            (_, Some("button")) => return attribute("value"),
            (_, Some("image")) | ("img" | "area", _) => return attribute("alt"),
            ("option" | "optgroup", _) => return attribute("label"),
            ("svg", _) => {
                let title = node.children().find(|child| child.tag() == "title")?;
                return non_blank(node.arena().text_content(title.index));
            }
            ("fieldset", _) => "legend",
            ("table", _) => "caption",
            ("figure", _) => "figcaption",
            _ => return None,
        };
        self.joined_labels(
            node.children()
                .find(|child| child.tag() == caption)
                .filter(|_| traversal == Traversal::Root),
        )
    }

    fn content_or_tooltip(&mut self, node: Node<'a>, traversal: Traversal) -> String {
        let from_content = traversal != Traversal::Root || is_named_by_content(node);
        let content = if from_content {
            self.content(node)
        } else {
            String::new()
        };
        let tooltip = node.non_blank("title").or_else(|| node.placeholder());
        match tooltip.filter(|_| content.trim().is_empty()) {
            Some(tooltip) => format!(" {tooltip} "),
            None => content,
        }
    }

    /// The text of its children, between that of its `::before` and `::after`.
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
                SlotKind::Text if !hides_own_text(arena, node.index) => {
                    let mid_word = content.ends_with(char::is_alphanumeric);
                    content +=
                        &apply_text_transform(arena, node.index, arena.content(child), mid_word);
                }
                SlotKind::Element => {
                    let boxed = arena.has(child, flag::BLOCK | flag::CELL | flag::INLINE_BLOCK);
                    let gap = if boxed || arena.tag(child) == "br" {
                        " "
                    } else {
                        ""
                    };
                    content.extend([gap, &self.name(node.at(child), Traversal::AsContent), gap]);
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

/// What a control inside another's label adds to that label: its value, unless that is a password. A checkbox labelled
/// `Keep <select> days` is named "Keep 7 days".
fn embedded_value(node: Node<'_>) -> Option<String> {
    if node.tag() == "select" {
        let texts = selected_options(node)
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
