//! What an app's own views cover: its controls, its lists, and panels such as a snackbar or a bottom sheet.

use super::content::{has_own_words, is_apple, is_on_screen, takes_touch};
use super::order::{drawing_order, is_ios_bar};
use super::sheet::{Effect, Sheet};
use super::survey::Survey;
use crate::{Node, Rect};

/// A container that leaves no more of its parent free than this may be a clear layer, and not a panel.
const LARGEST_PANEL: f64 = 0.85;

pub(super) fn sheets(survey: &Survey<'_>) -> Vec<Sheet> {
    let (mut sheets, mut bar_end) = (Vec::new(), 0);
    for node in survey.snapshot.nodes().filter(|node| is_on_screen(*node)) {
        // What lies in these is under their own sheet already.
        if is_ios_bar(node) || node.has_type("Keyboard") {
            bar_end = bar_end.max(node.arena().slot(node.index).end);
        }
        if node.index >= bar_end
            && !is_muted(survey, node)
            && let Some(area) = node.visible_bounds()
        {
            let sheet = if takes_touch(node) {
                Some(control(survey, node, area))
            } else {
                container(survey, node, area)
            };
            sheets.extend(sheet);
        }
    }
    sheets
}

/// Whether it belongs to a screen that is not in use.
fn is_muted(survey: &Survey<'_>, node: Node<'_>) -> bool {
    let is_idle = |screen: Node<'_>| {
        let overlaps =
            |other: Node<'_>| survey.is_screen_sized(other) && survey.of(other).is_announced;
        survey.is_screen_sized(screen)
            && screen
                .parent()
                .is_some_and(|parent| parent.children().any(overlaps))
    };
    let muted = [node]
        .into_iter()
        .chain(node.ancestors())
        .take_while(|outer| !survey.of(*outer).is_announced);
    muted.last().is_some_and(is_idle)
}

fn is_in_web_page(node: Node<'_>) -> bool {
    node.ancestors()
        .any(|outer| outer.role() == Some("document"))
}

fn control(survey: &Survey<'_>, node: Node<'_>, area: Rect) -> Sheet {
    let content = survey.of(node);
    let is_leaf = content.filled_children == 0;
    let is_painted = if is_apple(node) {
        // A label alone is also what a clear button over a card has. The device's own flag speaks for the rest.
        !is_leaf && content.has_words && !node.is_scrollable()
    } else {
        let is_widget = node.type_name().ends_with("Button") || node.checked().is_some();
        // A dimmed backdrop is often described, as "Close" or "Scrim".
        let is_backdrop =
            is_leaf && node.filled("text").is_none() && area.area() > survey.screen.area() / 8.0;
        (content.has_words || is_widget) && !is_backdrop
    };
    // A link that wraps has the box of all its lines.
    let in_page = is_in_web_page(node);
    let effect = if is_painted && !node.is_editable() && !in_page {
        Effect::Opaque
    } else {
        Effect::Sheer
    };
    let mut sheet = survey.sheet(node, area, effect);
    // With no order to go by, a wordless picture among its siblings is their background.
    let is_background = !is_apple(node)
        && drawing_order(node).is_none()
        && node.type_name().ends_with("ImageView")
        && !has_own_words(node)
        && node.filled("content-desc").is_none();
    if let Some(parent) = node.parent().filter(|_| in_page || is_background) {
        sheet.over.end = survey.turns(parent).start;
    }
    sheet
}

fn container(survey: &Survey<'_>, node: Node<'_>, area: Rect) -> Option<Sheet> {
    let content = survey.of(node);
    if node.is_scrollable() && drawing_order(node).is_some() {
        return Some(survey.sheet(node, area, Effect::Sheer));
    }
    if content.filled_children == 0 {
        let is_picture =
            is_apple(node) && node.role() == Some("img") && node.filled("label").is_some();
        return (is_picture || node.role() == Some("progressbar"))
            .then(|| survey.sheet(node, area, Effect::Unknown));
    }
    // Layers inside one card or row are made to be seen together.
    let mut around = [node].into_iter().chain(node.ancestors());
    let part = around.find(|it| {
        it.parent()
            .is_none_or(|parent| survey.is_screen_sized(parent))
    })?;
    let stage = part.parent().and_then(Node::bounds)?;
    let is_wrapper =
        content.filled_children == 1 && !node.children().any(|child| survey.of(child).is_piece);
    let is_panel =
        content.has_loose_words && !is_wrapper && area.area() < LARGEST_PANEL * stage.area();
    let effect = match is_panel {
        true if is_apple(node) || is_in_web_page(node) => Effect::Sheer,
        true => Effect::Opaque,
        false
            if is_wrapper
                || node
                    .descendants()
                    .all(|it| !survey.of(it).is_piece || it.ancestors().any(is_ios_bar)) =>
        {
            return None;
        }
        false => Effect::Unknown,
    };
    Some(Sheet {
        over: 0..survey.turns(part).start,
        ..survey.sheet(node, area, effect)
    })
}
