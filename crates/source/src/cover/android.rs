//! What covers an Android screen as a whole: other windows, the system's bars, and the next screen of a stack.

use super::content::is_on_screen;
use super::order::{is_android_window, window_area};
use super::sheet::{Effect, Sheet};
use super::survey::Survey;
use crate::{Node, Rect};

const BAR_BACKGROUNDS: [&str; 2] = [
    "android:id/statusBarBackground",
    "android:id/navigationBarBackground",
];

pub(super) fn sheets(survey: &Survey<'_>) -> Vec<Sheet> {
    let mut sheets = Vec::new();
    for node in survey.snapshot.nodes().filter(|node| is_on_screen(*node)) {
        if is_android_window(node) {
            let area = window_area(node, &survey.content);
            sheets.extend(area.map(|area| survey.sheet(node, area, Effect::Opaque)));
        } else if node
            .identifier()
            .is_some_and(|id| BAR_BACKGROUNDS.contains(&id))
        {
            // An app can draw through a clear bar, but gets no touch there.
            let bar = |area| Sheet {
                over: 0..u32::MAX,
                ..survey.sheet(node, area, Effect::Sheer)
            };
            sheets.extend(node.bounds().map(bar));
        } else if survey.is_screen_sized(node) && survey.of(node).extent.is_some() {
            sheets.extend(over_a_screen(survey, node));
        }
    }
    sheets
}

/// Stacks, tabs and drawers keep the screens that are not in use, and only mute them for screen readers.
fn over_a_screen(survey: &Survey<'_>, screen: Node<'_>) -> Vec<Sheet> {
    let (Some(parent), Some(bounds)) = (screen.parent(), screen.bounds()) else {
        return Vec::new();
    };
    let is_muted = !survey.of(screen).is_announced;
    let mut sheets = Vec::new();
    for other in parent
        .children()
        .filter(|other| *other != screen && survey.of(*other).is_announced)
    {
        let Some(shared) = other.bounds().and_then(|area| area.intersection(bounds)) else {
            continue;
        };
        let sheet = |area, effect| Sheet {
            over: survey.turns(screen),
            ..survey.sheet(other, area, effect)
        };
        if is_muted && shared.area() >= bounds.area() / 4.0 {
            sheets.extend([sheet(shared, Effect::Opaque), sheet(bounds, Effect::Sheer)]);
        } else if survey.is_screen_sized(other)
            && survey.turns(other).start > survey.turns(screen).start
            && is_printed_over(survey, other, screen)
        {
            sheets.push(sheet(shared, Effect::Opaque));
        }
    }
    sheets
}

/// No design prints one text over another, so a layer that would do so has a background. A toast does not count,
/// since it brings its own, and nor does one lone text such as a watermark.
fn is_printed_over(survey: &Survey<'_>, upper: Node<'_>, lower: Node<'_>) -> bool {
    let texts = |layer: Node<'_>| -> Vec<(u32, Rect)> {
        let texts = layer
            .descendants()
            .filter(|it| survey.of(*it).is_piece && survey.of(*it).filled_children == 0);
        texts
            .filter(|it| survey.of(*it).has_words)
            .filter_map(|it| Some((it.index, it.bounds()?)))
            .collect()
    };
    let is_bare = |index: u32| {
        let mut around = upper
            .at(index)
            .ancestors()
            .take_while(|outer| *outer != upper);
        survey.of(upper.at(index)).has_loose_words
            && around.all(|outer| survey.is_screen_sized(outer))
    };
    let (above, below) = (texts(upper), texts(lower));
    let collide = |a: Rect, b: Rect| {
        a.intersection(b)
            .is_some_and(|both| both.area() > a.area().min(b.area()) / 2.0)
    };
    above.len() > 1
        && above.iter().any(|&(index, area)| {
            is_bare(index) && below.iter().any(|other| collide(area, other.1))
        })
}
