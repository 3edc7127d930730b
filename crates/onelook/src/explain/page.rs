//! Explains a failure in terms of pages: which one is showing, and which one the element belongs to.

use super::advice::Adviser;
use super::hidden::why_hidden;
use super::nearest;
use crate::error::Detail;
use crate::find::pick::PickPurpose;
use crate::find::{Intent, Query, RetryReason, View};
use crate::pages::{PageModel, PageTracker};
use crate::{ErrorKind, Node};

/// Passes if the page is showing. Otherwise it says whether this is another page, or the same page changed.
pub(crate) fn check_showing(
    page: &PageModel,
    view: &View,
    page_tracker: &PageTracker,
) -> Result<(), RetryReason> {
    // This reports a `ready` element that has no locator for the platform, which would otherwise read as absent.
    for element in page.ready_elements() {
        if let Err(fatal @ RetryReason::Fatal(_)) = element.query.matches(view) {
            return Err(fatal);
        }
    }
    if page.is_showing(view) {
        return Ok(());
    }
    let wrong = |cause: String, details| {
        Err(RetryReason::detailed(
            ErrorKind::WrongPage,
            None,
            cause,
            details,
        ))
    };
    let other = page_tracker.showing(view).into_iter().next();
    if !page.is_recognisable(view) {
        let cause = format!(
            "{}: the page `{}` needs `ready` elements to be recognised by",
            page.location, page.name
        );
        return Err(crate::Error::new(ErrorKind::Config, cause).into());
    }
    let Some(missing) = page
        .ready_elements()
        .find(|element| element.visible_matches(view).is_empty())
    else {
        return wrong(
            other.map_or("the address is another".into(), |other| {
                format!("this is {}", other.name)
            }),
            Vec::new(),
        );
    };
    // A visible `ready` element suggests that this is the page, unless the other page has it too, as with a menu.
    let others: Vec<Node<'_>> = other
        .iter()
        .flat_map(|other| &other.elements)
        .flat_map(|element| element.visible_matches(view))
        .collect();
    let is_partly_showing = page
        .ready_elements()
        .flat_map(|element| element.visible_matches(view))
        .any(|node| !others.contains(&node));
    let details = why_not_visible(&missing.query, view);
    match other {
        Some(other) if !is_partly_showing => wrong(format!("this is {}", other.name), Vec::new()),
        _ if is_partly_showing || page.is_at_url(view) => wrong(
            format!(
                "the page's structure changed: it has no visible \"{}\"",
                missing.name()
            ),
            details,
        ),
        _ => wrong(
            format!(
                "no known page is showing, and \"{}\" is not visible",
                missing.name()
            ),
            details,
        ),
    }
}

/// The file and line of a page's element.
pub(super) fn declared_at(query: &Query) -> Option<Detail> {
    query
        .declaration()
        .map(|it| Detail::labelled("declared", it.location.to_string()))
}

/// Why a page's `ready` element is not visible.
fn why_not_visible(query: &Query, view: &View) -> Vec<Detail> {
    let evidence = match query.matches(view).unwrap_or_default().first() {
        Some(hidden) => vec![Detail::labelled(
            "found",
            format!("{hidden}, which {}", why_hidden(*hidden)),
        )],
        None => nearest::explain(
            Adviser {
                query,
                view,
                intent: Intent::Check(PickPurpose::Property),
            },
            false,
        ),
    };
    declared_at(query).into_iter().chain(evidence).collect()
}

/// Says which page a missing element belongs to, and whether that is the page that is showing.
pub(super) fn owning_page(
    query: &Query,
    view: &View,
    page_tracker: &PageTracker,
) -> Option<Detail> {
    let (showing, pages) = (page_tracker.showing(view), page_tracker.pages());
    let owner = query.resolve(view).page().map(str::to_owned);
    let line = match (owner, query.unresolved_name()) {
        (Some(owner), _) if showing.iter().any(|page| page.name == owner) => Some(format!(
            "{owner} is showing without it. Unless it comes and goes, the page's structure changed"
        )),
        (Some(owner), _) => showing
            .first()
            .map(|other| format!("expected {owner}, but this is {}", other.name)),
        (None, Some(name)) => pages.elements_named(name).next().map(|element| {
            let instead = showing
                .first()
                .map_or("which is not showing".into(), |other| {
                    format!("but this is {}", other.name)
                });
            format!(
                "\"{name}\" is an element of {} ({}), {instead}",
                element.query.page().unwrap_or_default(),
                element.location()
            )
        }),
        (None, None) => None,
    };
    line.map(|line| Detail::labelled("page", line))
}

/// The known page that is showing, or else the title, and then the URL.
pub(super) fn current_page(view: &View, page_tracker: &PageTracker) -> Option<Detail> {
    let page = page_tracker
        .showing(view)
        .first()
        .map(|page| format!("the {} page", page.name));
    let title = || {
        view.snapshot
            .title()
            .filter(|title| !title.is_empty())
            .map(|title| format!("{title:?}"))
    };
    let parts: Vec<String> = page
        .or_else(title)
        .into_iter()
        .chain(view.snapshot.url().map(String::from))
        .collect();
    (!parts.is_empty()).then(|| Detail::labelled("showing", parts.join(" at ")))
}
