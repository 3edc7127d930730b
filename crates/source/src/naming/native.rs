//! The text and the accessible name of a native element.

use super::screen_reader::without_tab_position;
use crate::semantics::native::{described_text, is_field, label, own_text, placeholder};
use crate::strings::tidy;
use crate::tree::Node;

/// What `read` finds on the node, or else on the outermost descendants for which it finds anything. The hidden
/// descendants of a visible node are skipped.
fn gather<'a>(node: Node<'a>, read: impl Fn(Node<'a>) -> Option<&'a str>) -> Vec<&'a str> {
    let (mut parts, mut resume) = (Vec::new(), node.index);
    for inner in [node].into_iter().chain(node.descendants()) {
        let shown = inner.is_visible() || !node.is_visible();
        if let Some(part) = (inner.index >= resume && shown)
            .then(|| read(inner))
            .flatten()
        {
            parts.push(part);
            resume = inner.arena().slot(inner.index).end;
        }
    }
    parts
}

/// Its own text, or else that of its descendants, one to a line. What is typed into a field inside it is left out.
pub(crate) fn text(node: Node<'_>) -> String {
    let drawn = gather(node, |inner| {
        own_text(inner).filter(|_| inner == node || !is_field(inner))
    });
    let whole = if drawn.is_empty() {
        described_text(node).unwrap_or_default().into()
    } else {
        drawn.join("\n")
    };
    without_tab_position(&whole).into_owned()
}

/// Its label, or else its own text, or a field's placeholder. A control with none of these is named by its content.
pub(crate) fn name(node: Node<'_>) -> String {
    let own = |node| {
        label(node).or_else(|| {
            if is_field(node) {
                placeholder(node)
            } else {
                own_text(node)
            }
        })
    };
    // In Compose and in list rows, the words sit on children of the node that takes the tap.
    let name = if node.is_control() {
        gather(node, own).join(" ")
    } else {
        own(node).unwrap_or_default().into()
    };
    tidy(&name)
}
