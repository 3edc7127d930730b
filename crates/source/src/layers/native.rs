//! Finds the layers of a native screen: the platform's dialogs and menus, Android's small windows, and drawn alerts.

use super::{Alert, Layer, LayerKind};
use crate::content::{outermost, part_count};
use crate::thresholds::MIN_BAR_LENGTH;
use crate::tree::{Node, Platform, Snapshot};

/// What one of Android's windows is, unless it fills the screen. A popup that holds only a list is a menu.
fn kind_of_window(window: Node<'_>) -> Option<LayerKind> {
    let (area, screen) = (window.bounds()?, window.snapshot.viewport()?);
    let is_popup = area.width < screen.width && area.height < screen.height;
    let is_sheet = area.height < MIN_BAR_LENGTH * screen.height;
    let has_controls = window
        .descendants()
        .any(|it| it.is_control() || it.role() == Some("listitem"));
    let is_only_a_list = [window]
        .into_iter()
        .chain(window.descendants())
        .any(|it| it.role() == Some("list") && part_count(it) == part_count(window));
    match ((is_popup || is_sheet) && has_controls, is_only_a_list) {
        (false, _) => None,
        (true, true) => Some(LayerKind::Menu),
        (true, false) => Some(LayerKind::Dialog),
    }
}

pub(super) fn layers(screen: &Snapshot) -> Vec<Layer> {
    let is_android = screen.dialect().platform() == Some(Platform::Android);
    let alert = Alert::on(screen).map(Alert::node);
    let kind_of = |node: Node<'_>| match node.role() {
        Some("menu") => Some(LayerKind::Menu),
        Some("dialog" | "alertdialog") => Some(LayerKind::Dialog),
        _ if is_android && node.parent() == Some(screen.root()) => {
            kind_of_window(node).or((Some(node) == alert).then_some(LayerKind::Dialog))
        }
        _ => (Some(node) == alert).then_some(LayerKind::Dialog),
    };
    let shown = screen
        .nodes()
        .filter(|it| it.is_visible() && kind_of(*it).is_some());
    let layers = outermost(shown).into_iter().rev().filter_map(|node| {
        Some(Layer {
            index: node.index,
            kind: kind_of(node)?,
            is_modal: true,
            is_in_front: true,
        })
    });
    layers.collect()
}
