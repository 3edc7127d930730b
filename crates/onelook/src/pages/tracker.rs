//! Recognises the page that a screen shows, and so decides what an element's name means on it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{ElementModel, PageModel, Pages};
use crate::find::{NameResolver, Query, View, visible};
use crate::{Node, Platform};

#[derive(Default)]
struct Tracked {
    pages: Arc<Pages>,
    last: Option<Arc<PageModel>>,
}

/// A session's known pages, and the one that it was last seen on.
#[derive(Default)]
pub(crate) struct PageTracker(Mutex<Tracked>);

impl PageTracker {
    fn lock(&self) -> MutexGuard<'_, Tracked> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn new(pages: Arc<Pages>) -> Self {
        Self(Mutex::new(Tracked { pages, last: None }))
    }

    pub fn pages(&self) -> Arc<Pages> {
        self.lock().pages.clone()
    }

    pub fn update_pages(&self, change: impl FnOnce(&mut Pages)) {
        change(Arc::make_mut(&mut self.lock().pages));
    }

    pub fn last(&self) -> Option<Arc<PageModel>> {
        self.lock().last.clone()
    }

    pub fn set_last(&self, page: Option<Arc<PageModel>>) {
        self.lock().last = page;
    }
}

impl ElementModel {
    pub(crate) fn visible_matches<'a>(&self, view: &'a View) -> Vec<Node<'a>> {
        visible(self.query.presence_matches(view).unwrap_or_default())
    }
}

impl PageModel {
    /// Whether the screen's URL ends with the page's `url`: `/orders` matches `https://shop.test/app/orders/?page=2`.
    ///
    /// The query and the fragment count only if `url` has a fragment. A `url` of `/` matches only a site's root.
    pub(crate) fn is_at_url(&self, view: &View) -> bool {
        let path = |url: &str| {
            let without_query = if self.url.as_ref().is_some_and(|own| own.contains('#')) {
                url
            } else {
                url.split(['?', '#']).next().unwrap_or(url)
            };
            percent_encoding::percent_decode_str(without_query)
                .decode_utf8_lossy()
                .trim_end_matches('/')
                .to_owned()
        };
        self.url
            .as_deref()
            .zip(view.snapshot.url())
            .is_some_and(|(own, current)| match path(own).trim_start_matches('/') {
                "" => path(current).matches('/').count() == 2,
                own => path(current) == own || path(current).ends_with(&format!("/{own}")),
            })
    }

    /// Whether it has `ready` elements or a URL to be recognised by. If not, its elements apply on every screen.
    pub(crate) fn is_recognisable(&self, view: &View) -> bool {
        self.ready_elements().next().is_some()
            || (self.url.is_some() && view.snapshot.url().is_some())
    }

    /// Whether all its `ready` elements are visible or, if it has none, the URL is its own.
    pub(crate) fn is_showing(&self, view: &View) -> bool {
        view.platforms
            .iter()
            .any(|&platform| self.exists_on(platform))
            && match self.ready_elements().next() {
                Some(_) => self
                    .ready_elements()
                    .all(|element| !element.visible_matches(view).is_empty()),
                None => self.is_at_url(view),
            }
    }
}

impl PageTracker {
    /// The known pages that are showing, the likeliest first. Interruptions are left out.
    pub fn showing(&self, view: &View) -> Vec<Arc<PageModel>> {
        self.showing_among(
            self.pages().iter().filter(|page| page.dismiss.is_none()),
            view,
        )
    }

    /// The last page comes first, then those whose URL matches, and then those with the most `ready` elements.
    fn showing_among<'p>(
        &self,
        pages: impl Iterator<Item = &'p Arc<PageModel>>,
        view: &View,
    ) -> Vec<Arc<PageModel>> {
        let last = self.last();
        let mut showing: Vec<_> = pages
            .filter(|page| page.is_showing(view))
            .cloned()
            .collect();
        let is_last = |page: &PageModel| last.as_ref().is_some_and(|last| last.name == page.name);
        showing.sort_by_key(|page| {
            std::cmp::Reverse((
                is_last(page),
                page.is_at_url(view),
                page.ready_elements().count(),
            ))
        });
        showing
    }
}

impl NameResolver for PageTracker {
    /// The name is looked up on a page that is showing, then on the last page, and then on pages that cannot be
    /// recognised.
    fn on_screen(&self, name: &str, view: &View) -> Option<Arc<Query>> {
        let pages = self.pages();
        let having = || pages.iter().filter(|page| page.element(name).is_some());
        let showing = self.showing_among(having(), view).into_iter().next();
        // The last page changes only once it has stopped showing. Using an element of a shared menu, which is a page
        // of its own, does not change it.
        if showing.is_some()
            && !view.is_earlier
            && !self.last().is_some_and(|last| last.is_showing(view))
        {
            self.set_last(self.showing(view).into_iter().next());
        }
        // The last page still counts while no other is showing, since its `ready` elements may be scrolled away or
        // under the keyboard. On the web its URL or one of those elements must remain.
        let still_on = |last: &Arc<PageModel>| {
            let has_trace = view.platform() != Platform::Web
                || last.is_at_url(view)
                || last
                    .ready_elements()
                    .any(|it| !it.visible_matches(view).is_empty());
            last.element(name).is_some() && has_trace && self.showing(view).is_empty()
        };
        let everywhere = || having().find(|page| !page.is_recognisable(view)).cloned();
        let page = showing
            .or_else(|| self.last().filter(still_on))
            .or_else(everywhere)?;
        page.element(name).map(|element| element.query.clone())
    }

    fn without_screen(&self, name: &str) -> Option<Arc<Query>> {
        let (last, pages) = (self.last(), self.pages());
        let only = || {
            pages
                .elements_named(name)
                .next()
                .filter(|_| pages.elements_named(name).count() == 1)
        };
        let declared = last
            .as_ref()
            .and_then(|last| last.element(name))
            .or_else(only)?;
        Some(declared.query.clone())
    }

    fn on_unknown_screen(&self, name: &str, view: &View) -> Vec<Arc<Query>> {
        if !self.showing(view).is_empty() {
            return Vec::new();
        }
        self.pages()
            .elements_named(name)
            .map(|element| element.query.clone())
            .collect()
    }
}
