//! For `check --fix`: rewrites the dead locators in page files, where the recorded screens leave no doubt.

mod candidates;
mod edit;
mod names;
mod replacement;

use onelook::internal::{ElementModel, PageModel, PagesExt};
use onelook::{Locator, Node, Pages, Platform};
use onelook_steps::Mentions;

use crate::screens::{PLATFORMS, ScreenFile, checkable_locator, is_dead};
use edit::LocatorEdit;
use replacement::{Refusal, Replacement, find_all};

/// An element whose locators match nothing on one platform.
struct DeadElement<'a> {
    element: &'a ElementModel,
    platform: Platform,
    /// Its first locator. Platforms that share a declaration have the same address here.
    old: &'a Locator,
    replacement: Result<Replacement, Refusal>,
}

impl DeadElement<'_> {
    fn new_locator(&self) -> Option<&str> {
        Some(&self.replacement.as_ref().ok()?.locator)
    }

    /// Whether this is the very declaration that is dead, and not only one with the same text.
    fn is_declared_by(&self, locator: &Locator) -> bool {
        std::ptr::eq(self.old, locator)
    }

    /// Whether each platform in use that shares the dead locator has the same replacement for it. If it still works on
    /// iOS, for example, Android must get its own.
    fn is_agreed_by(&self, platforms: &[Platform], all: &[Self]) -> bool {
        let shares_it = |platform: &&Platform| {
            let locators = self.element.locators(**platform);
            locators.first().is_some_and(|it| self.is_declared_by(it))
        };
        platforms.iter().filter(shares_it).all(|platform| {
            all.iter().any(|other| {
                other.platform == *platform
                    && self.is_declared_by(other.old)
                    && other.new_locator() == self.new_locator()
            })
        })
    }
}

/// The page's dead elements on one platform, each with its replacement or the reason why it has none.
fn dead_elements<'a>(
    page: &'a PageModel,
    platform: Platform,
    all_screens: &[ScreenFile],
    mentions: &Mentions,
) -> Vec<DeadElement<'a>> {
    let screens: Vec<&ScreenFile> = all_screens
        .iter()
        .filter(|it| it.platform() == platform && it.shows(page))
        .collect();
    let as_dead = |element: &'a ElementModel| {
        let old = checkable_locator(element, platform)?;
        is_dead(element, &screens).then(|| DeadElement {
            element,
            platform,
            old,
            replacement: replacement::choose(old, element, page, &screens, mentions),
        })
    };
    let mut dead: Vec<DeadElement<'_>> = page.elements.iter().filter_map(as_dead).collect();

    // If two different locators would be replaced by ones for the same nodes, at least one is wrong, so both are left.
    let new_matches = |it: &DeadElement<'_>| -> Vec<Node<'_>> {
        let Some(locator) = it.new_locator() else {
            return Vec::new();
        };
        let snapshots = screens.iter().map(|screen| screen.snapshot());
        snapshots.flat_map(|it| find_all(it, locator)).collect()
    };
    let claims: Vec<_> = dead.iter().map(|it| (it.old, new_matches(it))).collect();
    for (element, (_, nodes)) in dead.iter_mut().zip(&claims) {
        let is_contested = claims
            .iter()
            .any(|(old, others)| *old != element.old && others == nodes);
        if let Some(node) = nodes.first().filter(|_| is_contested) {
            let cause = "another dead element could be the same one";
            element.replacement = Err(Refusal::new(cause, [*node]));
        }
    }
    dead
}

/// Fixes what it can, and says what became of each dead locator. `target_platforms` are those of the config's targets.
pub(crate) fn fix_dead_locators(
    pages: &Pages,
    screens: &[ScreenFile],
    target_platforms: &[Platform],
    mentions: &Mentions,
) -> Vec<String> {
    let is_in_use = |platform: &Platform| {
        target_platforms.contains(platform) || screens.iter().any(|it| it.platform() == *platform)
    };
    let mut messages = Vec::new();
    for page in pages.iter() {
        let platforms: Vec<Platform> = PLATFORMS
            .into_iter()
            .filter(|platform| page.exists_on(*platform) && is_in_use(platform))
            .collect();
        let all_dead: Vec<DeadElement<'_>> = PLATFORMS
            .into_iter()
            .flat_map(|platform| dead_elements(page, platform, screens, mentions))
            .collect();
        // The shared locators that an earlier platform's edit has already replaced for all.
        let mut replaced: Vec<&Locator> = Vec::new();
        for dead in &all_dead {
            let (name, location) = (dead.element.name(), dead.element.location());
            let subject = format!("{location}: `{name}` of {} on {}", page.name, dead.platform);
            let Replacement { locator, evidence } = match &dead.replacement {
                Ok(replacement) => replacement,
                Err(Refusal { cause, candidates }) => {
                    let listed: String = candidates
                        .iter()
                        .flat_map(|it| ["\n  candidate: ", it])
                        .collect();
                    messages.push(format!("{subject} is left, since {cause}{listed}"));
                    continue;
                }
            };
            let edit = LocatorEdit {
                element: name,
                platform: dead.platform,
                may_replace_shared: dead.is_agreed_by(&platforms, &all_dead),
                new: locator,
            };
            let outcome = if replaced.iter().any(|it| dead.is_declared_by(it)) {
                Ok(())
            } else {
                edit.apply(&location)
            };
            if edit.may_replace_shared && outcome.is_ok() {
                replaced.push(dead.old);
            }
            let result = match outcome {
                Ok(()) => format!("is mended: `{}` is now `{locator}`", dead.old),
                Err(cause) => format!("is left, since {cause}\n  fix: write `{locator}`"),
            };
            messages.push(format!("{subject} {result}\n  evidence: {evidence}"));
        }
    }
    messages
}
