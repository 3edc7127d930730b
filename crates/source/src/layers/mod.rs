//! Layers: what has opened in front of the page, with or without a role.

mod alert;
mod native;
mod web;

pub use alert::Alert;

use crate::content::{outwards, prefer};
use crate::tree::{CacheSlot, Cached, Node, Snapshot};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LayerKind {
    /// A menu, or the popup of a list.
    Menu,
    /// A dialog, a drawer or a sheet.
    Dialog,
}

#[derive(Clone, Copy)]
struct Layer {
    index: u32,
    kind: LayerKind,
    /// Whether it keeps input from all that lies behind it.
    is_modal: bool,
    /// Whether it is known to lie over the page. A `<dialog open>` may just stand in it.
    is_in_front: bool,
}

/// The layers of a screen, from the front to the back.
struct Layers(Vec<Layer>);

impl Cached for Layers {
    const SLOT: CacheSlot = CacheSlot::Layers;
}

fn all(screen: &Snapshot) -> &[Layer] {
    let Layers(all) = screen.caches().get_or_init(|| {
        Layers(match screen.dialect().is_web() {
            true => web::layers(screen),
            false => native::layers(screen),
        })
    });
    all
}

/// The open menus or the open dialogs, from the front to the back.
pub(crate) fn open(screen: &Snapshot, kind: LayerKind) -> Vec<Node<'_>> {
    let of_kind = all(screen).iter().filter(|it| it.kind == kind);
    of_kind.map(|it| screen.at(it.index)).collect()
}

/// The layer that a node lies in, unless it lies in the page itself.
pub(crate) fn layer_of(node: Node<'_>) -> Option<(Node<'_>, LayerKind)> {
    let layers = all(node.snapshot)
        .iter()
        .map(|it| (node.at(it.index), it.kind));
    layers
        .filter(|(layer, _)| layer.contains(node))
        .max_by_key(|(layer, _)| layer.index)
}

/// Whether it lies in an open menu, or in the popup of a list.
pub fn is_in_menu(node: Node<'_>) -> bool {
    layer_of(node).is_some_and(|(_, kind)| kind == LayerKind::Menu)
}

/// Whether a person cannot get at it for now: it is inert, or lies behind a modal dialog or a scrim.
pub fn is_shut_off(node: Node<'_>) -> bool {
    if !node.is_web() {
        return node.is_behind_scrim();
    }
    let layers = all(node.snapshot);
    let is_behind = layers
        .iter()
        .position(|it| it.is_modal)
        .is_some_and(|modal| {
            !layers[..=modal]
                .iter()
                .any(|it| node.at(it.index).contains(node))
        });
    is_behind
        || outwards(node).any(|it| {
            it.attribute("inert").is_some() || it.attribute("aria-hidden") == Some("true")
        })
}

/// Of several nodes, those that are not shut off. With a dialog open, its "Save" wins over the page's.
pub fn prefer_reachable(nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    match nodes.len() {
        0 | 1 => nodes,
        _ => prefer(nodes, |it| !is_shut_off(it)),
    }
}

/// Of several nodes, those in the frontmost layer that holds any.
pub fn prefer_frontmost(nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    let nodes = prefer_reachable(nodes);
    let Some(&any) = nodes.get(1) else {
        return nodes;
    };
    let front = all(any.snapshot)
        .iter()
        .filter(|it| it.is_in_front)
        .map(|it| any.at(it.index))
        .find(|layer| nodes.iter().any(|it| layer.contains(*it)));
    prefer(nodes, |it| front.is_some_and(|layer| layer.contains(it)))
}
