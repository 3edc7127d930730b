//! What a failure has to do with the page that is showing.

use super::hidden::why_hidden;
use super::nearest;
use crate::find::{Miss, Query, View};
use crate::pages::{PageModel, Whereabouts};
use crate::{ErrorKind, Node};

/// Why a page is not the one that is showing, unless it is.
pub(crate) fn check_showing(
    page: &PageModel,
    view: &View,
    whereabouts: &Whereabouts,
) -> Result<(), Miss> {
    for element in page.ready() {
        element.query.matches(view)?;
    }
    if page.is_showing(view) {
        return Ok(());
    }
    let wrong =
        |cause: String, details| Err(Miss::Unmet(ErrorKind::WrongPage, None, cause, details));
    let other = whereabouts.showing(view).into_iter().next();
    if !page.is_recognisable(view) {
        let cause = format!(
            "{}: the page `{}` needs `ready` elements to be recognised by",
            page.place, page.name
        );
        return Err(crate::Error::new(ErrorKind::Config, cause).into());
    }
    let Some(missing) = page.ready().find(|element| element.shown(view).is_empty()) else {
        return wrong(
            other.map_or("the address is another".into(), |other| {
                format!("this is {}", other.name)
            }),
            Vec::new(),
        );
    };
    // A menu that both pages share is no sign of this one.
    let others: Vec<Node<'_>> = other
        .iter()
        .flat_map(|other| &other.elements)
        .flat_map(|element| element.shown(view))
        .collect();
    let has_frame = page
        .ready()
        .flat_map(|element| element.shown(view))
        .any(|node| !others.contains(&node));
    let details = absence(&missing.query, view);
    match other {
        Some(other) if !has_frame => wrong(format!("this is {}", other.name), Vec::new()),
        _ if has_frame || page.is_at_url(view) => wrong(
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

pub(super) fn declaration(query: &Query) -> Option<String> {
    query
        .declaration()
        .map(|it| format!("declared: {}", it.place))
}

/// Why a page's `ready` element is not visible.
fn absence(query: &Query, view: &View) -> Vec<String> {
    let evidence = match query.matches(view).unwrap_or_default().first() {
        Some(hidden) => vec![format!("found: {hidden}, which {}", why_hidden(*hidden))],
        None => nearest::explain(query, view, false),
    };
    declaration(query).into_iter().chain(evidence).collect()
}

/// How an element that is missing stands to the page that is showing.
pub(super) fn whose(query: &Query, view: &View, whereabouts: &Whereabouts) -> Vec<String> {
    let (showing, pages) = (whereabouts.showing(view), whereabouts.pages());
    let owner = query.on(view).page().map(str::to_owned);
    let line = match (owner, query.page_name()) {
        (Some(owner), _) if showing.iter().any(|page| page.name == owner) => Some(format!(
            "page: {owner} is showing without it. Unless it comes and goes, the page's structure changed"
        )),
        (Some(owner), _) => showing
            .first()
            .map(|other| format!("page: expected {owner}, but this is {}", other.name)),
        (None, Some(name)) => pages.elements_named(name).next().map(|element| {
            let instead = showing
                .first()
                .map_or("which is not showing".into(), |other| {
                    format!("but this is {}", other.name)
                });
            format!(
                "page: \"{name}\" is an element of {} ({}), {instead}",
                element.query.page().unwrap_or_default(),
                element.place()
            )
        }),
        (None, None) => None,
    };
    line.into_iter().collect()
}

pub(super) fn showing(view: &View, whereabouts: &Whereabouts) -> Option<String> {
    let page = whereabouts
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
    (!parts.is_empty()).then(|| format!("showing: {}", parts.join(" at ")))
}
