//! `check --fix`: mends the dead locators of page files.

mod choice;
mod edit;
mod evidence;
mod names;

use std::path::Path;

use onelook::internal::{ElementModel, PageModel};
use onelook::{Locator, Pages, Platform};

use super::screens::Recorded;
use crate::steps::mentions::Mentions;
use choice::{Cure, Refusal};
use edit::Edit;

/// An element whose locators match nothing on one platform.
struct Case<'a> {
    element: &'a ElementModel,
    platform: Platform,
    old: &'a Locator,
    outcome: Result<Cure, Refusal>,
}

impl Case<'_> {
    fn cure(&self) -> Option<&str> {
        Some(&self.outcome.as_ref().ok()?.locator)
    }
}

fn cases<'a>(
    page: &'a PageModel,
    platform: Platform,
    recorded: &[Recorded],
    mentions: &Mentions,
) -> Vec<Case<'a>> {
    let screens: Vec<&Recorded> = recorded
        .iter()
        .filter(|it| it.screen.platform() == platform && it.is_of(page))
        .collect();
    let case = |element: &'a ElementModel| {
        let old = *element
            .locators(platform)
            .first()
            .filter(|it| it.as_server().is_none())?;
        let is_dead = !screens.is_empty()
            && screens
                .iter()
                .all(|it| it.screen.matches(element).is_empty());
        is_dead.then(|| Case {
            element,
            platform,
            old,
            outcome: choice::choose(old, element, page, &screens, mentions),
        })
    };
    let mut cases: Vec<Case<'_>> = page.elements.iter().filter_map(case).collect();
    let nodes = |case: &Case<'_>| {
        let cure = case.cure().and_then(|it| Locator::parse(it).ok());
        let on_each = screens
            .iter()
            .filter_map(|it| it.screen.snapshot().find_all(cure.as_ref()?).ok());
        on_each.flatten().collect::<Vec<_>>()
    };
    let claims: Vec<_> = cases.iter().map(|it| (it.old, nodes(it))).collect();
    for (case, (_, own)) in cases.iter_mut().zip(&claims) {
        if claims
            .iter()
            .any(|(old, other)| *old != case.old && !own.is_empty() && own == other)
        {
            let candidates = vec![format!("{} at `{}`", own[0], own[0].locator())];
            case.outcome = Err(Refusal {
                cause: "another dead element could be the same one",
                candidates,
            });
        }
    }
    cases
}

/// Mends what it can, and says what became of each dead locator. `platforms` are those of the config's targets.
pub(super) fn mend(
    pages: &Pages,
    recorded: &[Recorded],
    platforms: &[Platform],
    mentions: &Mentions,
) -> Vec<String> {
    let mut told = Vec::new();
    for page in pages.iter() {
        let all = [Platform::Web, Platform::Ios, Platform::Android];
        let cases: Vec<Case<'_>> = all
            .into_iter()
            .flat_map(|it| cases(page, it, recorded, mentions))
            .collect();
        let mut replaced: Vec<&Locator> = Vec::new();
        for case in &cases {
            let (element, place) = (case.element, case.element.place());
            let subject = format!(
                "{place}: `{}` of {} on {}",
                element.name(),
                page.name,
                case.platform
            );
            let Cure { locator, evidence } = match &case.outcome {
                Ok(cure) => cure,
                Err(Refusal { cause, candidates }) => {
                    let listed: String = candidates
                        .iter()
                        .flat_map(|it| ["\n  candidate: ", it])
                        .collect();
                    told.push(format!("{subject} is left, since {cause}{listed}"));
                    continue;
                }
            };
            let is_in_use = |it: &Platform| {
                page.is_on(*it)
                    && (platforms.contains(it)
                        || recorded
                            .iter()
                            .any(|screen| screen.screen.platform() == *it))
            };
            let shares_it = |it: &Platform| {
                element
                    .locators(*it)
                    .first()
                    .is_some_and(|own| std::ptr::eq(*own, case.old))
            };
            let agrees = |it: Platform| {
                cases.iter().any(|other| {
                    other.platform == it
                        && std::ptr::eq(other.old, case.old)
                        && other.cure() == case.cure()
                })
            };
            let suits_all = all
                .into_iter()
                .filter(is_in_use)
                .filter(shares_it)
                .all(agrees);
            let edit = Edit {
                element: element.name(),
                platform: case.platform,
                suits_all,
                new: locator,
            };
            let made = match &*place.file {
                _ if replaced.iter().any(|it| std::ptr::eq(*it, case.old)) => Ok(()),
                file if file.ends_with(".rs") => Err(anyhow::anyhow!("it is declared in Rust")),
                file => edit.make(Path::new(file)),
            };
            replaced.extend((suits_all && made.is_ok()).then_some(case.old));
            told.push(match made {
                Ok(()) => format!("{subject} is mended: `{}` is now `{locator}`\n  evidence: {evidence}", case.old),
                Err(cause) => format!("{subject} is left, since {cause}\n  fix: write `{locator}`\n  evidence: {evidence}"),
            });
        }
    }
    told
}
