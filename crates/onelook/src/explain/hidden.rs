//! Explains why a node that matches is not visible.

use onelook_source::internal::NodeExt;
use onelook_source::internal::controls::{bounds_in_list, scroll_ancestors};
use onelook_source::internal::layers::Alert;

use crate::{Node, Platform};

/// Completes a sentence about the node, as "is covered by …" does.
pub(super) fn why_hidden(node: Node<'_>) -> String {
    if node.snapshot().dialect().platform() == Some(Platform::Web) {
        if node.is_laid_out() && node.bounds().is_some_and(|it| !it.is_empty()) {
            return "cannot be read: it is transparent, clipped away, or where no scrolling reaches".into();
        }
        return match node
            .ancestors()
            .take_while(|outer| !outer.is_visible())
            .last()
        {
            Some(outer) => format!("is hidden by {outer}"),
            None if node.bounds().is_some_and(|bounds| bounds.is_empty()) => {
                "is hidden: it has no size".into()
            }
            None => "is hidden".into(),
        };
    }
    // If a visible control was reported as hidden, it is its text that cannot be read, so that is explained.
    let title = node
        .descendants()
        .find(|inner| node.is_visible() && inner.role() == Some("text"));
    let node = title.unwrap_or(node);
    let is_cut_off = node
        .visible_bounds()
        .is_none_or(|part| Some(part) != node.bounds());
    match (node.hidden_by(), scroll_ancestors(node).next()) {
        _ if node.bounds().is_none_or(|bounds| bounds.is_empty()) => {
            "is hidden: it has no size".into()
        }
        (Some(cover), _) => format!("is covered by {cover}"),
        (None, Some(list)) if is_cut_off || bounds_in_list(list, node) != node.bounds() => {
            format!(
                "is scrolled out of view in {}",
                list.role().unwrap_or(list.type_name())
            )
        }
        (None, None) if is_cut_off => "is outside the screen".into(),
        _ => match Alert::on(node.snapshot()) {
            Some(alert) => format!("is behind the alert {:?}", alert.title()),
            None => "is in the page source, but marked invisible".into(),
        },
    }
}
