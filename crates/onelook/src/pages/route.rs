//! Finds the shortest way from one page to another, by a breadth-first search over routes and URLs.

use std::collections::VecDeque;
use std::sync::Arc;

use super::{PageModel, Pages};

/// One move towards a page.
#[derive(Clone, Debug)]
pub enum Hop {
    /// Opening this page's URL.
    Open(Arc<PageModel>),
    /// Taking the first page's route of this index, which leads to the second.
    Route(Arc<PageModel>, usize, Arc<PageModel>),
}

/// The first hop of the shortest way to `goal` from any of the pages that are `showing`.
///
/// A route beats a URL that is no shorter, since it also does what the next page needs, such as
/// signing in.
pub(crate) fn first_hop(
    pages: &Pages,
    showing: &[Arc<PageModel>],
    goal: &PageModel,
    can_open: impl Fn(&PageModel) -> bool,
) -> Option<Hop> {
    let routes = |from: &Arc<PageModel>| {
        let ends = from
            .routes
            .iter()
            .enumerate()
            .filter_map(|(index, route)| Some((index, pages.get(&route.heading).ok()?)));
        ends.map(|(index, to)| (to, Hop::Route(from.clone(), index, to.clone())))
            .collect::<Vec<_>>()
    };
    let urls = pages
        .iter()
        .filter(|page| can_open(page))
        .map(|page| (page, Hop::Open(page.clone())));
    let mut queue: VecDeque<(&Arc<PageModel>, Hop)> =
        showing.iter().flat_map(routes).chain(urls).collect();
    let mut seen: Vec<&str> = showing.iter().map(|page| page.name.as_str()).collect();
    while let Some((page, first)) = queue.pop_front() {
        if page.is_named(&goal.name) {
            return Some(first);
        }
        if !seen.contains(&page.name.as_str()) {
            seen.push(&page.name);
            queue.extend(
                routes(page)
                    .into_iter()
                    .map(|(next, _)| (next, first.clone())),
            );
        }
    }
    None
}
