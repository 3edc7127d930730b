//! Tells which page a screen shows, and so what an element's name means on it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{ElementModel, PageModel, Pages};
use crate::find::{Names, Query, View, visible};
use crate::{Node, Platform};

/// A session's pages, and the one that it was last seen on.
type Known = (Arc<Pages>, Option<Arc<PageModel>>);

#[derive(Default)]
pub(crate) struct Whereabouts(Mutex<Known>);

impl Whereabouts {
    fn lock(&self) -> MutexGuard<'_, Known> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn knowing(pages: Arc<Pages>) -> Self {
        Self(Mutex::new((pages, None)))
    }

    pub fn pages(&self) -> Arc<Pages> {
        self.lock().0.clone()
    }

    pub fn change_pages(&self, change: impl FnOnce(&mut Pages)) {
        change(Arc::make_mut(&mut self.lock().0));
    }

    pub fn last(&self) -> Option<Arc<PageModel>> {
        self.lock().1.clone()
    }

    pub fn set_last(&self, page: Option<Arc<PageModel>>) {
        self.lock().1 = page;
    }
}

impl ElementModel {
    pub(crate) fn shown<'a>(&self, view: &'a View) -> Vec<Node<'a>> {
        visible(self.query.sightings(view).unwrap_or_default())
    }
}

impl PageModel {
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

    /// Whether anything could tell that it is showing. If not, its elements serve on every screen.
    pub(crate) fn is_recognisable(&self, view: &View) -> bool {
        self.ready().next().is_some() || (self.url.is_some() && view.snapshot.url().is_some())
    }

    pub(crate) fn is_showing(&self, view: &View) -> bool {
        view.platforms.iter().any(|&platform| self.is_on(platform))
            && match self.ready().next() {
                Some(_) => self.ready().all(|element| !element.shown(view).is_empty()),
                None => self.is_at_url(view),
            }
    }
}

impl Whereabouts {
    /// The known pages that are showing, the likeliest first. An interruption is no place to be on.
    pub fn showing(&self, view: &View) -> Vec<Arc<PageModel>> {
        self.showing_among(
            self.pages().iter().filter(|page| page.dismiss.is_none()),
            view,
        )
    }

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
            std::cmp::Reverse((is_last(page), page.is_at_url(view), page.ready().count()))
        });
        showing
    }
}

impl Names for Whereabouts {
    fn on_screen(&self, name: &str, view: &View) -> Option<Arc<Query>> {
        let pages = self.pages();
        let having = || pages.iter().filter(|page| page.element(name).is_some());
        let showing = self.showing_among(having(), view).into_iter().next();
        // A menu that every page has must not displace the page itself.
        if showing.is_some()
            && !view.is_past
            && !self.last().is_some_and(|last| last.is_showing(view))
        {
            self.set_last(self.showing(view).into_iter().next());
        }
        // Its `ready` elements may be scrolled away or under the keyboard.
        let still_on = |last: &Arc<PageModel>| {
            let has_trace = view.platforms[0] != Platform::Web
                || last.is_at_url(view)
                || last.ready().any(|it| !it.shown(view).is_empty());
            last.element(name).is_some() && has_trace && self.showing(view).is_empty()
        };
        let everywhere = || having().find(|page| !page.is_recognisable(view)).cloned();
        let page = showing
            .or_else(|| self.last().filter(still_on))
            .or_else(everywhere)?;
        page.element(name).map(|element| element.query.clone())
    }

    fn unseen(&self, name: &str) -> Option<Arc<Query>> {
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
