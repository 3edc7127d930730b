//! Tells which page a screen shows, and so what an element's name means on it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{ElementModel, PageModel, Pages};
use crate::miss::Miss;
use crate::query::{Query, View};
use crate::{ErrorKind, Node, Platform};

/// A session's pages, and the one that it was last seen on.
type Known = (Arc<Pages>, Option<Arc<PageModel>>);

#[derive(Clone, Default)]
pub(crate) struct Whereabouts(Arc<Mutex<Known>>);

impl Whereabouts {
    fn lock(&self) -> MutexGuard<'_, Known> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn knowing(pages: Arc<Pages>) -> Self {
        Self(Arc::new(Mutex::new((pages, None))))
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
    pub(super) fn shown<'a>(&self, view: &'a View) -> Vec<Node<'a>> {
        crate::query::visible(self.query.sightings(view).unwrap_or_default())
    }
}

impl PageModel {
    fn is_at_url(&self, view: &View) -> bool {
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
        self.url.as_deref().zip(view.snapshot.url()).is_some_and(|(own, current)| {
            match path(own).trim_start_matches('/') {
                "" => path(current).matches('/').count() == 2,
                own => path(current) == own || path(current).ends_with(&format!("/{own}")),
            }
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

    /// Why this is not the page that is showing, unless it is.
    pub(crate) fn check_showing(&self, view: &View) -> Result<(), Miss> {
        for element in self.ready() {
            element.query.matches(view)?;
        }
        if self.is_showing(view) {
            return Ok(());
        }
        let wrong = |cause: String, details| Err(Miss::Unmet(ErrorKind::WrongPage, None, cause, details));
        let other = view.showing().into_iter().next();
        if !self.is_recognisable(view) {
            let cause = format!(
                "{}: the page `{}` needs `ready` elements to be recognised by",
                self.place, self.name
            );
            return Err(crate::Error::new(ErrorKind::Config, cause).into());
        }
        let Some(missing) = self.ready().find(|element| element.shown(view).is_empty()) else {
            return wrong(
                other.map_or("the address is another".into(), |other| format!("this is {}", other.name)),
                Vec::new(),
            );
        };
        // A menu that both pages share is no sign of this one.
        let others: Vec<Node<'_>> =
            other.iter().flat_map(|other| &other.elements).flat_map(|element| element.shown(view)).collect();
        let has_frame =
            self.ready().flat_map(|element| element.shown(view)).any(|node| !others.contains(&node));
        let details = crate::explain::absence(&missing.query, view);
        match other {
            Some(other) if !has_frame => wrong(format!("this is {}", other.name), Vec::new()),
            _ if has_frame || self.is_at_url(view) => wrong(
                format!("the page's structure changed: it has no visible \"{}\"", missing.name()),
                details,
            ),
            _ => {
                wrong(format!("no known page is showing, and \"{}\" is not visible", missing.name()), details)
            }
        }
    }
}

impl View {
    /// The known pages that are showing, the likeliest first.
    pub(crate) fn showing(&self) -> Vec<Arc<PageModel>> {
        self.showing_among(self.whereabouts.pages().iter())
    }

    fn showing_among<'p>(&self, pages: impl Iterator<Item = &'p Arc<PageModel>>) -> Vec<Arc<PageModel>> {
        let last = self.whereabouts.last();
        let mut showing: Vec<_> = pages.filter(|page| page.is_showing(self)).cloned().collect();
        let is_last = |page: &PageModel| last.as_ref().is_some_and(|last| last.name == page.name);
        showing.sort_by_key(|page| {
            std::cmp::Reverse((is_last(page), page.is_at_url(self), page.ready().count()))
        });
        showing
    }

    /// The element of the current page that has this name, if it has one.
    pub(crate) fn element_named(&self, name: &str) -> Option<Arc<Query>> {
        let pages = self.whereabouts.pages();
        let having = || pages.iter().filter(|page| page.element(name).is_some());
        let showing = self.showing_among(having()).into_iter().next();
        // A menu that every page has must not displace the page itself.
        if showing.is_some() && !self.whereabouts.last().is_some_and(|last| last.is_showing(self)) {
            self.whereabouts.set_last(self.showing().into_iter().next());
        }
        // Its `ready` elements may be scrolled away or under the keyboard.
        let still_on = |last: &Arc<PageModel>| {
            let has_trace = self.platforms[0] != Platform::Web
                || last.is_at_url(self)
                || last.ready().any(|it| !it.shown(self).is_empty());
            last.element(name).is_some() && has_trace && self.showing().is_empty()
        };
        let everywhere = || having().find(|page| !page.is_recognisable(self)).cloned();
        let page = showing.or_else(|| self.whereabouts.last().filter(still_on)).or_else(everywhere)?;
        page.element(name).map(|element| element.query.clone())
    }
}
