//! Tries the pages on recorded screens.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use onelook::driver::files;
use onelook::internal::{ElementModel, PageModel, Screen, nearest};
use onelook::{Locator, Node, Pages, Platform, Snapshot};

use crate::Error;
use crate::steps::mentions::Mentions;

pub(super) struct Recorded {
    pub file: String,
    pub screen: Screen,
    pub showing: Vec<Arc<PageModel>>,
    /// The page that it is of, even where that page's locators no longer recognise it.
    pub page: Option<Arc<PageModel>>,
}

impl Recorded {
    pub fn is_of(&self, page: &PageModel) -> bool {
        self.showing
            .iter()
            .chain(&self.page)
            .any(|own| own.name == page.name)
    }
}

/// A plain page source does not say its page, so its name or else most of a page's elements must.
fn guess_page(path: &Path, screen: &Screen, pages: &Pages) -> Option<Arc<PageModel>> {
    let stem = files::slug(&path.file_stem().unwrap_or_default().to_string_lossy()).to_lowercase();
    let by_name = pages.iter().filter(|page| {
        format!("{stem}-").starts_with(&format!("{}-", files::slug(&page.name).to_lowercase()))
    });
    let found = |page: &PageModel| {
        page.elements
            .iter()
            .filter(|element| !screen.matches(element).is_empty())
            .count()
    };
    let by_elements = || {
        pages
            .iter()
            .map(|page| (found(page), page))
            .filter(|(found, page)| 2 * found > page.elements.len())
            .max_by_key(|it| it.0)
    };
    by_name
        .max_by_key(|page| page.name.len())
        .or_else(|| Some(by_elements()?.1))
        .cloned()
}

pub(super) fn load(
    folder: &Path,
    pages: &Pages,
    mistakes: &mut Vec<String>,
) -> Result<Vec<Recorded>, Error> {
    let (paths, shared) = (
        files::find(folder, &["json", "xml", "html", "htm", "uix"])?,
        Arc::new(pages.clone()),
    );
    if paths.is_empty() {
        return Err(Error::cannot_run(format!(
            "there are no screens in {}: record some with `onelook run --record`",
            files::shown(folder)
        )));
    }
    let mut screens = Vec::new();
    for path in paths {
        let file = files::shown(&path);
        let parsed = Snapshot::parse_bytes(&files::read_up_to(
            &path,
            onelook::source::limits::SOURCE_BYTES,
        )?)
        .map_err(|error| error.to_string());
        match parsed.and_then(|snapshot| {
            Screen::new(snapshot, &shared).ok_or("it is no web, iOS or Android screen".into())
        }) {
            Ok(screen) => {
                let (showing, recorded) = (
                    screen.showing(),
                    screen
                        .snapshot()
                        .page()
                        .and_then(|name| pages.get(name).ok()),
                );
                let page = recorded
                    .or(showing.first())
                    .cloned()
                    .or_else(|| guess_page(&path, &screen, pages));
                screens.push(Recorded {
                    file,
                    screen,
                    showing,
                    page,
                });
            }
            Err(cause) => mistakes.push(format!("{file}: {cause}")),
        }
    }
    Ok(screens)
}

/// A locator for one of the nodes that matches exactly one node on every screen.
fn lasting<'a>(nodes: impl Iterator<Item = Node<'a>>, screens: &[&Recorded]) -> Option<String> {
    let is_unique = |locator: &Locator| {
        screens.iter().all(|it| {
            it.screen
                .snapshot()
                .find_all(locator)
                .is_ok_and(|found| found.len() == 1)
        })
    };
    let mut candidates = nodes
        .flat_map(Node::locators)
        .filter(|locator| !locator.starts_with("xpath=") && !locator.contains("nth="));
    candidates.find(|locator| Locator::parse(locator).is_ok_and(|locator| is_unique(&locator)))
}

fn replacement(
    element: &ElementModel,
    platform: Platform,
    screens: &[&Recorded],
    page: &PageModel,
) -> Option<String> {
    let by_name = Locator::parse(&Locator::quote(element.name())).ok();
    let clues: Vec<&Locator> = element
        .locators(platform)
        .into_iter()
        .chain(&by_name)
        .collect();
    screens.iter().take(3).find_map(|Recorded { screen, .. }| {
        let taken: Vec<Node<'_>> = page
            .elements
            .iter()
            .flat_map(|other| screen.matches(other))
            .collect();
        let near = clues
            .iter()
            .flat_map(|clue| nearest(screen.snapshot(), clue))
            .map(|(node, _)| node);
        lasting(near.filter(|node| !taken.contains(node)), screens)
    })
}

fn element_mistake(
    element: &ElementModel,
    page: &PageModel,
    screens: &[&Recorded],
    mentions: &Mentions,
) -> Option<String> {
    let platform = screens[0].screen.platform();
    let locator = *element
        .locators(platform)
        .first()
        .filter(|locator| locator.as_server().is_none())?;
    let subject = format!("{}: `{}` of {}", element.place(), element.name(), page.name);
    if screens
        .iter()
        .all(|it| it.screen.matches(element).is_empty())
    {
        let advice = replacement(element, platform, screens, page)
            .map(|better| format!("\n  fix: `{better}` is unique on each of them"));
        let count = crate::run::results::plural(screens.len() as u64, "screen", "screens");
        return Some(format!(
            "{subject} is dead on {platform}: `{locator}` matches nothing on its {count}{}",
            advice.unwrap_or_default()
        ));
    }
    if element.list || mentions.only_as_many(element.name()) {
        return None;
    }
    screens.iter().find_map(|it| {
        let rivals = Some(it.screen.rivals(element)).filter(|rivals| !rivals.is_empty())?;
        let listed: String = rivals
            .iter()
            .take(4)
            .map(|node| format!("\n  match: {node} at `{}`", node.locator()))
            .collect();
        Some(format!(
            "{subject} is ambiguous on {platform}: `{locator}` has {} matches in {}{listed}",
            rivals.len(),
            it.file
        ))
    })
}

/// Pages that show together, unless one is a part such as a menu, which shows with several and never alone.
fn twins(screens: &[&Recorded]) -> Vec<String> {
    let is_part = |page: &PageModel| {
        let company = screens
            .iter()
            .filter(|it| it.showing.iter().any(|own| own.name == page.name))
            .map(|it| &it.showing);
        let others: BTreeSet<Vec<&str>> = company
            .map(|all| {
                all.iter()
                    .map(|it| it.name.as_str())
                    .filter(|name| *name != page.name)
                    .collect()
            })
            .collect();
        others.len() > 1 && !others.contains(&Vec::new())
    };
    let mut pairs = BTreeMap::new();
    for recorded in screens.iter().filter(|it| it.showing.len() > 1) {
        let mut whole: Vec<_> = recorded
            .showing
            .iter()
            .filter(|page| !is_part(page))
            .collect();
        whole.sort_by_key(|page| &page.name);
        for (first, second) in whole.iter().zip(whole.iter().skip(1)) {
            let (place, platform, file) =
                (&second.place, recorded.screen.platform(), &recorded.file);
            let mistake = format!(
                "{place}: {} and {} cannot be told apart on {platform}: the `ready` elements of both are visible in {file}",
                first.name, second.name
            );
            pairs.entry((&first.name, &second.name)).or_insert(mistake);
        }
    }
    pairs.into_values().collect()
}

/// The mistakes that one platform's screens show.
pub(super) fn mistakes(pages: &Pages, screens: &[&Recorded], mentions: &Mentions) -> Vec<String> {
    let mut mistakes = Vec::new();
    for page in pages.iter() {
        let own: Vec<&Recorded> = screens
            .iter()
            .copied()
            .filter(|it| it.is_of(page))
            .collect();
        let elements = page.elements.iter().filter(|_| !own.is_empty());
        mistakes
            .extend(elements.filter_map(|element| element_mistake(element, page, &own, mentions)));
    }
    mistakes.extend(twins(screens));
    mistakes
}
