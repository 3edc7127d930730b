//! Coverage and an audit of one platform's recorded screens. Neither fails a check.

use std::collections::{BTreeMap, BTreeSet};

use onelook::{Locator, Node, Pages, Platform};

use super::screens::Recorded;
use crate::steps::mentions::Mentions;

fn controls(recorded: &Recorded) -> impl Iterator<Item = Node<'_>> {
    // A control that is a part of another, as the knob of a switch is, is not one of its own.
    let is_part = |node: Node<'_>| {
        node.parent()
            .is_some_and(|outer| outer.is_control() && outer.role() != Some("listitem"))
    };
    let is_row = |node: Node<'_>| node.role() == Some("listitem");
    recorded.screen.snapshot().nodes().filter(move |node| {
        node.is_visible() && node.is_control() && !is_part(*node) && !is_row(*node)
    })
}

fn whose(recorded: &Recorded) -> &str {
    recorded
        .page
        .as_ref()
        .map_or(&recorded.file, |page| &page.name)
}

pub(super) fn coverage(
    pages: &Pages,
    platform: Platform,
    screens: &[&Recorded],
    mentions: &Mentions,
) -> Vec<String> {
    let raw = mentions
        .elements
        .keys()
        .filter(|text| pages.elements_named(text).next().is_none());
    let raw: Vec<Locator> = raw.filter_map(|text| Locator::parse(text).ok()).collect();
    let mut seen: BTreeMap<(&str, String), bool> = BTreeMap::new();
    for recorded in screens {
        let declared = pages
            .iter()
            .filter(|page| recorded.is_of(page))
            .flat_map(|page| &page.elements);
        // With no features, as when the tests are in Rust, being declared is all that can be seen of use.
        let declared = declared.filter(|element| {
            mentions.elements.is_empty() || mentions.elements.contains_key(element.name())
        });
        let by_locator = raw.iter().flat_map(|locator| {
            recorded
                .screen
                .snapshot()
                .find_all(locator)
                .unwrap_or_default()
        });
        let used: Vec<Node<'_>> = declared
            .flat_map(|element| recorded.screen.matches(element))
            .chain(by_locator)
            .collect();
        for control in controls(recorded) {
            let is_used = used
                .iter()
                .any(|node| control.contains(*node) || node.labelled_control() == Some(control));
            *seen
                .entry((whose(recorded), control.to_string()))
                .or_default() |= is_used;
        }
    }
    let unused: Vec<String> = seen
        .iter()
        .filter(|(_, used)| !**used)
        .map(|((page, control), _)| format!("never used: {control} on {page}"))
        .collect();
    let undescribed = screens
        .iter()
        .filter(|it| it.page.is_none())
        .map(|it| format!("no page describes {}", it.file));
    let unseen = pages
        .iter()
        .filter(|page| page.is_on(platform) && !screens.iter().any(|it| it.is_of(page)));
    let unseen = unseen.map(|page| format!("not checked: {} has no screen here", page.name));
    let total = format!(
        "{} of {} controls are used",
        seen.len() - unused.len(),
        seen.len()
    );
    [total]
        .into_iter()
        .chain(unused)
        .chain(undescribed)
        .chain(unseen)
        .collect()
}

/// The least size of a touch target in the screen's own units, and the rule that it comes from.
fn least_size(recorded: &Recorded) -> (f64, &'static str) {
    match (
        recorded.screen.platform(),
        recorded.screen.snapshot().viewport(),
    ) {
        (Platform::Ios, _) => (44.0, "44 points"),
        // A page source has no density, so the screen is taken to be as wide as a usual phone's 411 dp.
        (Platform::Android, screen) => (
            screen.map_or(0.0, |it| 47.0 * it.width.min(it.height) / 411.0),
            "about 48 dp",
        ),
        _ => (24.0, "24 pixels"),
    }
}

fn is_too_small(control: Node<'_>, least: f64) -> bool {
    let in_sentence = control.role() == Some("link")
        && control
            .parent()
            .is_some_and(|outer| outer.role() == Some("paragraph"));
    // Android cuts bounds at the edge of a list.
    let list = control
        .ancestors()
        .find(|outer| outer.is_scrollable())
        .and_then(Node::bounds);
    let is_cut = list
        .zip(control.bounds())
        .is_some_and(|(list, own)| own.y == list.y || own.bottom() == list.bottom());
    let mut areas = [control]
        .into_iter()
        .chain(control.labels())
        .filter_map(Node::bounds)
        .peekable();
    !in_sentence
        && !is_cut
        && areas.peek().is_some()
        && areas.all(|area| area.width.min(area.height) < least)
}

fn duplicate_ids(recorded: &Recorded) -> Vec<&str> {
    let is_web = recorded.screen.platform() == Platform::Web;
    // Native rows share their ids by design, an iOS name may be only a label, and each shadow root has its own.
    let may_repeat = |node: Node<'_>| match is_web {
        true => node.xpath().contains(" >> "),
        false => {
            node.attribute("label") == node.identifier()
                || node.ancestors().any(|outer| outer.role() == Some("list"))
        }
    };
    let mut nodes: BTreeMap<&str, Vec<Node<'_>>> = BTreeMap::new();
    for (id, node) in recorded
        .screen
        .snapshot()
        .nodes()
        .filter_map(|node| Some((node.identifier()?, node)))
    {
        nodes.entry(id).or_default().push(node);
    }
    nodes
        .into_iter()
        .filter(|(_, nodes)| {
            nodes.len() > 1 && nodes.iter().filter(|node| !may_repeat(**node)).count() > 1
        })
        .map(|(id, _)| id)
        .collect()
}

pub(super) fn audit(screens: &[&Recorded]) -> Vec<String> {
    let mut findings = BTreeSet::new();
    for recorded in screens {
        let (page, (least, rule)) = (whose(recorded), least_size(recorded));
        for control in controls(recorded) {
            if control.name().is_none() {
                findings.insert(format!(
                    "no name: {control} at `{}` on {page}",
                    control.locator()
                ));
            }
            if is_too_small(control, least) {
                findings.insert(format!("smaller than {rule}: {control} on {page}"));
            }
        }
        findings.extend(
            duplicate_ids(recorded)
                .into_iter()
                .map(|id| format!("duplicate id: {id} on {page}")),
        );
    }
    findings.into_iter().collect()
}
