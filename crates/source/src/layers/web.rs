//! Finds the layers of a web page, from its roles and from the surfaces that the script has found to be raised.

use super::{Layer, LayerKind};
use crate::content::{
    extent, has_own_words, heading_around, outermost, outwards, part_count, parts, parts_in,
    share_a_column, share_a_line,
};
use crate::thresholds::{MAX_MENU_GAP, MIN_BAR_LENGTH};
use crate::tree::{Node, Rect, Snapshot, flag};

fn is_dialog(node: Node<'_>) -> bool {
    matches!(node.role(), Some("dialog" | "alertdialog"))
}

fn is_menu(node: Node<'_>) -> bool {
    matches!(node.role(), Some("menu" | "listbox")) && node.tag() != "select"
}

/// The node, or else its shadow host if it draws the host's children through a slot.
fn with_slotted_content(node: Node<'_>) -> Node<'_> {
    let is_host = |it: &Node<'_>| it.arena().inner_roots.contains_key(&it.index);
    let has_a_slot =
        !node.arena().assigned.is_empty() && node.descendants().any(|it| it.tag() == "slot");
    node.ancestors()
        .find(is_host)
        .filter(|_| has_a_slot)
        .unwrap_or(node)
}

/// Whether it runs along the screen, as a fixed header or a sidebar does.
fn is_bar(area: Rect, screen: &Snapshot) -> bool {
    screen.viewport().is_some_and(|screen| {
        let is_at_a_side =
            area.x <= screen.x + MAX_MENU_GAP || area.right() >= screen.right() - MAX_MENU_GAP;
        let is_flat = area.height < MIN_BAR_LENGTH * screen.height / 2.0;
        (area.width >= MIN_BAR_LENGTH * screen.width && is_flat)
            || (area.height >= MIN_BAR_LENGTH * screen.height && is_at_a_side)
    })
}

/// The parts that are not the surface's own, with their boxes.
fn parts_outside(surface: Node<'_>) -> impl Iterator<Item = (Node<'_>, Rect)> {
    let others =
        parts(surface.snapshot).filter(move |it| !surface.contains(*it) && !it.contains(surface));
    others.filter_map(|it| Some((it, it.bounds()?)))
}

fn covers_content(surface: Node<'_>, area: Rect) -> bool {
    parts_outside(surface).any(|(_, it)| share_a_line(it, area) && share_a_column(it, area))
}

/// Whether it is only a column of lines to choose from. A title, a text area or buttons side by side make a dialog.
fn looks_like_a_menu(surface: Node<'_>) -> bool {
    let entries = outermost(parts_in(surface).filter_map(|part| {
        let inside = outwards(part).take_while(|it| *it != surface);
        inside
            .filter(|it| it.is_control() || it.has(flag::POINTER) || it.role() == Some("listitem"))
            .last()
    }));
    let is_stacked = |pair: &[Node<'_>]| {
        let boxes = extent(pair[0]).zip(extent(pair[1]));
        boxes.is_some_and(|(a, b)| !share_a_line(a, b))
    };
    let words: Vec<_> = parts_in(surface).filter(|it| has_own_words(*it)).collect();
    let in_entries = words
        .iter()
        .filter(|part| entries.iter().any(|entry| entry.contains(**part)));
    2 * in_entries.count() > words.len()
        && entries.windows(2).all(is_stacked)
        && parts_in(surface).filter(|it| it.is_editable()).count() < 2
        && words
            .first()
            .is_some_and(|it| heading_around(*it).is_none() || entries.len() > 2)
}

/// Whether a sheet over the whole viewport parts this node from the rest of the page.
fn has_backdrop(node: Node<'_>, sheets: &[Node<'_>]) -> bool {
    let holds_nothing_else = |sheet: &Node<'_>| parts_in(*sheet).all(|it| node.contains(it));
    sheets.iter().any(holds_nothing_else) && parts_outside(node).next().is_some()
}

/// What a raised surface is. A fixed bar, a tooltip and a toast with no button are no layers.
fn kind_of_surface(surface: Node<'_>, sheets: &[Node<'_>]) -> Option<LayerKind> {
    let area = surface.bounds()?;
    let holds_all = |it: &Node<'_>| it.is_visible() && 2 * part_count(*it) > part_count(surface);
    let around = outwards(surface)
        .take_while(|it| *it == surface || part_count(*it) == part_count(surface) || is_menu(*it));
    let mut own = around.chain(surface.descendants().filter(holds_all));
    if is_bar(area, surface.snapshot) {
        let is_drawer = sheets
            .iter()
            .any(|it| part_count(*it) == 0 || it.contains(surface))
            && has_backdrop(surface, sheets)
            && covers_content(surface, area);
        return is_drawer.then_some(LayerKind::Dialog);
    }
    if own.any(is_menu) {
        return Some(LayerKind::Menu);
    }
    let is_over_the_page = has_backdrop(surface, sheets) || covers_content(surface, area);
    if looks_like_a_menu(surface) {
        // A menu may open over blank space. A page's own navigation may float there too.
        let is_navigation = || {
            outwards(surface)
                .chain(surface.descendants().filter(holds_all))
                .any(|it| matches!(it.role(), Some("navigation" | "complementary")))
        };
        (is_over_the_page || (part_count(surface) > 1 && !is_navigation()))
            .then_some(LayerKind::Menu)
    } else {
        let is_operable =
            |it: Node<'_>| it.is_visible() && (it.is_control() || it.has(flag::POINTER));
        let is_notice = outwards(surface)
            .chain(surface.descendants().filter(holds_all))
            .any(|it| matches!(it.role(), Some("tooltip" | "status" | "alert")));
        (is_over_the_page && !is_notice && surface.descendants().any(is_operable))
            .then_some(LayerKind::Dialog)
    }
}

/// The dialog that a sheet over the whole viewport makes where no role or raised surface tells: the sheet itself if it
/// has content, and else what follows it.
fn dialog_of_sheet(sheet: Node<'_>) -> Option<Node<'_>> {
    let next = || {
        let mut later = crate::content::parts_after(sheet)
            .next()
            .into_iter()
            .flat_map(outwards);
        later.find(|it| it.parent().is_some_and(|outer| outer.contains(sheet)))
    };
    let dialog = if part_count(sheet) > 0 {
        sheet
    } else {
        next()?
    };
    let is_page = |part: Node<'_>| !outwards(part).any(|it| it.has(flag::RAISED));
    let area = extent(dialog)?;
    let is_covered = |(part, place): (Node<'_>, Rect)| {
        is_page(part)
            && part.index < sheet.index
            && (dialog != sheet || area.intersection(place).is_some())
    };
    let is_apart = dialog == sheet || !is_bar(area, sheet.snapshot);
    (is_apart && parts_outside(dialog).any(is_covered)).then_some(dialog)
}

pub(super) fn layers(screen: &Snapshot) -> Vec<Layer> {
    let sheets: Vec<_> = screen
        .nodes()
        .filter(|it| it.has(flag::MODAL) && it.is_laid_out())
        .collect();
    let shown = |test: fn(Node<'_>) -> bool| {
        let marked = screen
            .nodes()
            .filter(move |it| test(*it) && it.is_visible());
        marked.filter(|it| part_count(with_slotted_content(*it)) > 0)
    };
    let layer = |node: Node<'_>, kind, is_modal, is_in_front| Layer {
        index: with_slotted_content(node).index,
        kind,
        is_modal,
        is_in_front,
    };
    let is_raised = |node: Node<'_>| {
        let same_content = crate::content::with_wrappers(node).chain(node.descendants());
        same_content.into_iter().any(|it| it.has(flag::RAISED))
    };
    let mut found: Vec<(Layer, bool)> = Vec::new();
    let dialogs = shown(|it| is_dialog(it) || it.attribute("aria-modal") == Some("true"));
    for dialog in dialogs {
        // Libraries put the role on a wrapper as well as on the dialog in it.
        if found.last().is_some_and(|(outer, _)| {
            part_count(screen.at(outer.index)) == part_count(dialog)
                && screen.at(outer.index).contains(dialog)
        }) {
            continue;
        }
        let is_modal = dialog.has(flag::MODAL)
            || dialog.attribute("aria-modal") == Some("true")
            || has_backdrop(dialog, &sheets);
        let on_top = is_raised(dialog);
        found.push((
            layer(dialog, LayerKind::Dialog, is_modal, is_modal || on_top),
            on_top,
        ));
    }
    for surface in shown(|it| it.has(flag::RAISED)) {
        let Some(kind) = kind_of_surface(surface, &sheets) else {
            continue;
        };
        let is_its_own = |(outer, _): &(Layer, bool)| {
            let outer = screen.at(outer.index);
            (outer.contains(surface)
                && (kind == LayerKind::Dialog || part_count(outer) == part_count(surface)))
                || (surface.contains(outer) && is_dialog(outer))
        };
        if !found.iter().any(is_its_own) {
            let is_modal = kind == LayerKind::Dialog && has_backdrop(surface, &sheets);
            found.push((layer(surface, kind, is_modal, true), true));
        }
    }
    if found.is_empty() {
        let dialog = sheets.iter().rev().find_map(|it| dialog_of_sheet(*it));
        found.extend(dialog.map(|it| (layer(it, LayerKind::Dialog, true, true), true)));
    }
    // A menu opens from a dialog and never the other way round. Of two alike, the later one is drawn over the other.
    found.sort_by_key(|(it, on_top)| {
        std::cmp::Reverse((it.kind == LayerKind::Menu, *on_top, it.index))
    });
    found.into_iter().map(|it| it.0).collect()
}
