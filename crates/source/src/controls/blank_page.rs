//! Recognises a web page that has not drawn anything.

use crate::tree::{Node, Snapshot};

/// Whether a web page shows no text, no image or other media, and no control.
pub fn is_blank_page(page: &Snapshot) -> bool {
    let is_content = |node: Node<'_>| {
        let is_picture = matches!(
            node.tag(),
            "img" | "svg" | "canvas" | "video" | "embed" | "object" | "iframe"
        );
        node.is_visible() && (is_picture || node.is_control())
    };
    !page.nodes().any(is_content) && page.root().rendered_text().is_none()
}
