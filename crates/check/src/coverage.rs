//! Reports which controls on the recorded screens no step uses. It never fails a check.

use std::collections::BTreeMap;

use onelook::internal::PagesExt;
use onelook::{Locator, Node, Pages, Platform};
use onelook_steps::Mentions;

use crate::screens::ScreenFile;

/// The nodes on this screen that the steps name, through a page's element or with a locator of their own.
fn used_nodes<'a>(
    screen: &'a ScreenFile,
    pages: &Pages,
    step_locators: &[Locator],
    mentions: &Mentions,
) -> Vec<Node<'a>> {
    // If no step names an element, the tests are taken to be in Rust, and every declared element counts as used.
    let elements = pages
        .iter()
        .filter(|page| screen.shows(page))
        .flat_map(|page| &page.elements)
        .filter(|it| mentions.elements.is_empty() || mentions.elements.contains_key(it.name()));
    let by_locator = step_locators
        .iter()
        .flat_map(|locator| screen.snapshot().find_all(locator).unwrap_or_default());
    elements
        .flat_map(|element| screen.screen.matches(element))
        .chain(by_locator)
        .collect()
}

/// The lines of one platform's coverage: the total, the unused controls, screens without a page and pages without a
/// screen.
///
/// A control is used if a step names it, something inside it, or its label, on any screen of its page.
pub(crate) fn coverage(
    pages: &Pages,
    platform: Platform,
    screens: &[&ScreenFile],
    mentions: &Mentions,
) -> Vec<String> {
    let step_locators: Vec<Locator> = mentions
        .elements
        .keys()
        .filter(|text| pages.elements_named(text).next().is_none())
        .filter_map(|text| Locator::parse(text).ok())
        .collect();
    let mut controls: BTreeMap<(&str, String), bool> = BTreeMap::new();
    for screen in screens {
        let used = used_nodes(screen, pages, &step_locators, mentions);
        for control in screen.controls() {
            let is_used = used
                .iter()
                .any(|node| control.contains(*node) || node.labelled_control() == Some(control));
            *controls
                .entry((screen.label(), control.to_string()))
                .or_default() |= is_used;
        }
    }
    let used = controls.values().filter(|is_used| **is_used).count();
    let total = format!("{used} of {} controls are used", controls.len());
    let unused = controls
        .iter()
        .filter(|(_, is_used)| !**is_used)
        .map(|((page, control), _)| format!("never used: {control} on {page}"));
    let without_page = screens
        .iter()
        .filter(|screen| screen.page.is_none())
        .map(|screen| format!("no page describes {}", screen.path));
    let without_screen = pages
        .iter()
        .filter(|page| page.exists_on(platform) && !screens.iter().any(|it| it.shows(page)))
        .map(|page| format!("not checked: {} has no screen here", page.name));
    [total]
        .into_iter()
        .chain(unused)
        .chain(without_page)
        .chain(without_screen)
        .collect()
}
