//! What iOS itself paints over an app: bars, the keyboard and alerts.

use super::content::is_on_screen;
use super::order::is_ios_bar;
use super::sheet::{Effect, Sheet};
use super::survey::Survey;
use crate::{Node, Rect};

/// The most that a status bar or the home indicator leaves between a bar and the screen's edge, in points.
const SAFE_AREA: f64 = 64.0;

pub(super) fn sheets(survey: &Survey<'_>) -> Vec<Sheet> {
    let mut sheets = Vec::new();
    for node in survey.snapshot.nodes().filter(|node| is_on_screen(*node)) {
        let Some(bounds) = node.visible_bounds() else {
            continue;
        };
        let sheet = |area| Sheet {
            is_certain: true,
            ..survey.sheet(node, area, Effect::Opaque)
        };
        if is_ios_bar(node) {
            sheets.push(sheet(to_the_edge(bounds, survey.screen)));
        } else if node.has_type("Alert") || node.has_type("Sheet") {
            sheets.push(sheet(survey.screen));
        } else if node.has_type("Keyboard") {
            sheets.extend(keyboard(survey, node, bounds));
        }
    }
    sheets
}

/// A bar's background runs on under the status bar or the home indicator.
fn to_the_edge(bar: Rect, screen: Rect) -> Rect {
    let top = if bar.y <= SAFE_AREA { 0.0 } else { bar.y };
    let bottom = if screen.bottom() - bar.bottom() <= SAFE_AREA {
        screen.bottom()
    } else {
        bar.bottom()
    };
    Rect::between(bar.x, top, bar.right(), bottom).unwrap_or(bar)
}

/// The `Keyboard` node is only the letters. The suggestions are above it, and the globe and the microphone below.
fn keyboard(survey: &Survey<'_>, keys: Node<'_>, bounds: Rect) -> Vec<Sheet> {
    let is_low = |area: &Rect| area.y > survey.screen.height / 5.0;
    let host = keys
        .ancestors()
        .take_while(|outer| outer.bounds().as_ref().is_some_and(is_low))
        .last();
    let host = host.unwrap_or(keys);
    let whole = host.bounds().map_or(bounds, |area| area.around(bounds));
    // A toolbar over the keys is in a window of its own, which the keyboard's window makes room for.
    let windows = || {
        survey
            .snapshot
            .nodes()
            .filter(|node| node.has_type("Window"))
    };
    let has_field = |window: &Node<'_>| window.descendants().any(Node::is_editable);
    let app = windows().rfind(has_field).or_else(|| windows().next());
    let app_end = app
        .map_or(u32::MAX, |app| survey.turns(app).end)
        .min(survey.turns(host).start);
    let strips = survey
        .snapshot
        .nodes()
        .filter(|it| is_on_screen(*it) && survey.turns(*it).start >= app_end);
    let adjoins = |strip: &Rect| {
        is_low(strip)
            && strip.width >= bounds.width - 1.0
            && (whole.y - 1.0..=bounds.y + 1.0).contains(&strip.bottom())
    };
    let with_strips = strips
        .filter_map(Node::bounds)
        .filter(adjoins)
        .fold(whole, Rect::around);
    let below = Rect::between(whole.x, bounds.y, whole.right(), whole.bottom()).unwrap_or(bounds);
    [(below, survey.turns(host).start), (with_strips, app_end)]
        .map(|(area, end)| Sheet {
            node: keys.index,
            area,
            effect: Effect::Opaque,
            is_certain: true,
            over: 0..end,
        })
        .into()
}
