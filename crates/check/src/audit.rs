//! Audits recorded screens for controls without a name, small touch targets and duplicate ids. It never fails a check.

use std::collections::{BTreeMap, BTreeSet};

use onelook::{Node, Platform};

use crate::screens::ScreenFile;

/// In CSS pixels, from WCAG 2.2's success criterion 2.5.8, Target Size (Minimum).
const MIN_WEB_TARGET: f64 = 24.0;
/// In points, from Apple's Human Interface Guidelines.
const MIN_IOS_TARGET: f64 = 44.0;
/// In dp. Android's guidelines ask for 48, and one less allows for the density being an estimate.
const MIN_ANDROID_TARGET: f64 = 47.0;
/// In dp. A page source gives pixels and no density, so the screen is taken to be as wide as a usual phone.
const ASSUMED_ANDROID_WIDTH: f64 = 411.0;

/// The least size of a touch target in the screen's own units, and how a finding words it.
fn min_target_size(screen: &ScreenFile) -> (f64, &'static str) {
    match screen.platform() {
        Platform::Ios => (MIN_IOS_TARGET, "44 points"),
        Platform::Android => {
            let viewport = screen.snapshot().viewport();
            let width = viewport.map_or(0.0, |it| it.width.min(it.height));
            (
                MIN_ANDROID_TARGET * width / ASSUMED_ANDROID_WIDTH,
                "about 48 dp",
            )
        }
        _ => (MIN_WEB_TARGET, "24 pixels"),
    }
}

/// Whether the control and each of its labels, which can be tapped in its place, are all too narrow or too low.
fn is_too_small(control: Node<'_>, min_size: f64) -> bool {
    // WCAG exempts a link within a sentence.
    let is_inline = control.role() == Some("link")
        && control
            .parent()
            .is_some_and(|parent| parent.role() == Some("paragraph"));
    // Android clips bounds at the edge of a list, so a control that touches the edge may be larger than it seems.
    let list = control
        .ancestors()
        .find(|ancestor| ancestor.is_scrollable())
        .and_then(Node::bounds);
    let is_clipped = list
        .zip(control.bounds())
        .is_some_and(|(list, own)| own.y == list.y || own.bottom() == list.bottom());
    let mut areas = [control]
        .into_iter()
        .chain(control.labels())
        .filter_map(Node::bounds)
        .peekable();
    !is_inline
        && !is_clipped
        && areas.peek().is_some()
        && areas.all(|area| area.width.min(area.height) < min_size)
}

fn duplicate_ids(screen: &ScreenFile) -> Vec<&str> {
    let may_repeat = |node: Node<'_>| match screen.platform() {
        // Each shadow root has its own ids.
        Platform::Web => node.xpath().contains(" >> "),
        // On iOS a name that equals the label is only a copy of it, and the rows of a native list share their ids.
        _ => {
            node.attribute("label") == node.identifier()
                || node.ancestors().any(|it| it.role() == Some("list"))
        }
    };
    let mut by_id: BTreeMap<&str, Vec<Node<'_>>> = BTreeMap::new();
    for node in screen.snapshot().nodes() {
        if let Some(id) = node.identifier() {
            by_id.entry(id).or_default().push(node);
        }
    }
    by_id
        .into_iter()
        .filter(|(_, nodes)| {
            nodes.len() > 1 && nodes.iter().filter(|node| !may_repeat(**node)).count() > 1
        })
        .map(|(id, _)| id)
        .collect()
}

/// The findings on one platform's screens, sorted, and each once for its page.
pub(crate) fn audit(screens: &[&ScreenFile]) -> Vec<String> {
    let mut findings = BTreeSet::new();
    for screen in screens {
        let (page, (min_size, size_in_words)) = (screen.label(), min_target_size(screen));
        for control in screen.controls() {
            if control.name().is_none() {
                findings.insert(format!(
                    "no name: {control} at `{}` on {page}",
                    control.locator()
                ));
            }
            if is_too_small(control, min_size) {
                findings.insert(format!("smaller than {size_in_words}: {control} on {page}"));
            }
        }
        findings.extend(
            duplicate_ids(screen)
                .into_iter()
                .map(|id| format!("duplicate id: {id} on {page}")),
        );
    }
    findings.into_iter().collect()
}
