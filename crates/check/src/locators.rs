//! Tries the pages' locators on recorded screens, to find dead and ambiguous elements and indistinguishable pages.

use std::collections::{BTreeMap, BTreeSet};

use onelook::internal::{ElementModel, PageModel, PagesExt, nearest};
use onelook::{Locator, Node, Pages, Platform};
use onelook_runner::plural;
use onelook_steps::Mentions;

use crate::screens::{MAX_SCREENS_SEARCHED, ScreenFile, checkable_locator, is_dead};

/// How many of an ambiguous locator's matches a message lists.
const MAX_MATCHES_LISTED: usize = 4;

/// The first locator of these nodes that matches exactly one node on every screen, and does not rely on a position.
fn stable_locator<'a>(
    nodes: impl Iterator<Item = Node<'a>>,
    screens: &[&ScreenFile],
) -> Option<String> {
    let is_unique = |locator: &Locator| {
        screens.iter().all(|it| {
            let found = it.snapshot().find_all(locator);
            found.is_ok_and(|found| found.len() == 1)
        })
    };
    let mut candidates = nodes
        .flat_map(Node::locators)
        .filter(|locator| !locator.starts_with("xpath=") && !locator.contains("nth="));
    candidates.find(|locator| Locator::parse(locator).is_ok_and(|locator| is_unique(&locator)))
}

/// A locator to suggest for a dead element. It is for a node that resembles the element's old locators or its name, and
/// that no other element of the page matches.
fn suggestion(
    element: &ElementModel,
    page: &PageModel,
    platform: Platform,
    screens: &[&ScreenFile],
) -> Option<String> {
    let by_name = Locator::parse(&Locator::quote(element.name())).ok();
    let sought: Vec<&Locator> = element
        .locators(platform)
        .into_iter()
        .chain(&by_name)
        .collect();
    screens
        .iter()
        .take(MAX_SCREENS_SEARCHED)
        .find_map(|screen| {
            let taken = screen.nodes_of(page);
            let similar = sought
                .iter()
                .flat_map(|locator| nearest(screen.snapshot(), locator))
                .map(|(node, _)| node);
            stable_locator(similar.filter(|node| !taken.contains(node)), screens)
        })
}

/// An element is dead if it matches on none of its page's screens. It is ambiguous if it has
/// several matches on one, unless it is a list or every step that names it takes many, as one that counts does.
fn element_mistake(
    element: &ElementModel,
    page: &PageModel,
    screens: &[&ScreenFile],
    mentions: &Mentions,
) -> Option<String> {
    let platform = screens.first()?.platform();
    let locator = checkable_locator(element, platform)?;
    let subject = format!(
        "{}: `{}` of {}",
        element.location(),
        element.name(),
        page.name
    );
    if is_dead(element, screens) {
        let fix = suggestion(element, page, platform, screens)
            .map(|better| format!("\n  fix: `{better}` is unique on each of them"));
        let count = plural(screens.len() as u64, "screen", "screens");
        return Some(format!(
            "{subject} is dead on {platform}: `{locator}` matches nothing on its {count}{}",
            fix.unwrap_or_default()
        ));
    }
    if element.list || mentions.allows_many_matches(element.name()) {
        return None;
    }
    screens.iter().find_map(|it| {
        let matches = Some(it.screen.ambiguous_matches(element)).filter(|all| !all.is_empty())?;
        let listed: String = matches
            .iter()
            .take(MAX_MATCHES_LISTED)
            .map(|node| format!("\n  match: {node} at `{}`", node.locator()))
            .collect();
        Some(format!(
            "{subject} is ambiguous on {platform}: `{locator}` has {} matches in {}{listed}",
            matches.len(),
            it.path
        ))
    })
}

/// Whether the page is a component such as a menu bar: it never shows alone, and not always with the same other pages.
fn is_component(page: &PageModel, screens: &[&ScreenFile]) -> bool {
    let companions: BTreeSet<Vec<&str>> = screens
        .iter()
        .map(|screen| &screen.current_pages)
        .filter(|all| all.iter().any(|it| it.name == page.name))
        .map(|all| {
            let names = all.iter().map(|it| it.name.as_str());
            names.filter(|name| *name != page.name).collect()
        })
        .collect();
    companions.len() > 1 && !companions.contains(&Vec::new())
}

/// A mistake for each pair of pages that are recognised on the same screen, unless one is a component.
fn indistinguishable_pages(screens: &[&ScreenFile]) -> Vec<String> {
    let mut pairs = BTreeMap::new();
    for screen in screens.iter().filter(|it| it.current_pages.len() > 1) {
        let mut pages: Vec<_> = screen
            .current_pages
            .iter()
            .filter(|page| !is_component(page, screens))
            .collect();
        pages.sort_by_key(|page| &page.name);
        for (first, second) in pages.iter().zip(pages.iter().skip(1)) {
            let mistake = format!(
                "{}: {} and {} cannot be told apart on {}: the `ready` elements of both are visible in {}",
                second.location,
                first.name,
                second.name,
                screen.platform(),
                screen.path
            );
            pairs.entry((&first.name, &second.name)).or_insert(mistake);
        }
    }
    pairs.into_values().collect()
}

/// The mistakes that one platform's screens reveal.
pub(crate) fn mistakes(pages: &Pages, screens: &[&ScreenFile], mentions: &Mentions) -> Vec<String> {
    let mut mistakes = Vec::new();
    for page in pages.iter() {
        let own: Vec<&ScreenFile> = screens
            .iter()
            .copied()
            .filter(|it| it.shows(page))
            .collect();
        let elements = page.elements.iter();
        mistakes.extend(elements.filter_map(|it| element_mistake(it, page, &own, mentions)));
    }
    mistakes.extend(indistinguishable_pages(screens));
    mistakes
}
