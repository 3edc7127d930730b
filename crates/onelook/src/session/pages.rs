//! Getting pages, and elements by their names.

use std::sync::Arc;

use super::Session;
use crate::miss::Miss;
use crate::pages::{PageModel, Scope};
use crate::query::{Query, View};
use crate::{Element, Error, ErrorKind, Page, Pages, Result};

impl Session {
    /// Makes pages known, so that failures can name the one that is showing and [`Session::element`] can find
    /// theirs. Getting a derived page makes it known too.
    pub fn add_pages(&self, pages: &Pages) {
        self.whereabouts().change_pages(|known| known.extend(pages));
    }

    /// Waits until the page's `ready` elements are visible, and gives it.
    pub async fn page<P: Page>(&self) -> Result<P> {
        let model = Arc::new(P::model());
        self.whereabouts().change_pages(|known| known.add(model.clone()));
        if model.ready().next().is_some() {
            self.arrive(&model).await?;
        }
        Ok(P::bind_in(&Scope { session: self.clone(), root: None }))
    }

    /// Opens the page's `url`, and then gets it as [`Session::page`] does.
    pub async fn visit<P: Page>(&self) -> Result<P> {
        let model = P::model();
        let missing = || {
            Error::new(ErrorKind::Config, format!("{}: the page `{}` has no `url`", model.place, model.name))
        };
        self.open(model.url.as_deref().ok_or_else(missing)?).await?;
        self.page().await
    }

    /// Waits until the known page of this name is showing.
    pub async fn should_be_on(&self, page: &str) -> Result<()> {
        self.arrive(&self.whereabouts().pages().get(page)?.clone()).await
    }

    /// The element of this name on whichever known page is showing, or else what the text matches as a locator.
    pub fn element(&self, name: &str) -> Element {
        let pages = self.whereabouts().pages();
        let declared: Vec<_> = pages.elements_named(name).collect();
        if declared.is_empty() {
            return self.find(name);
        }
        let as_locator = Query::parse(name).or_else(|_| Query::parse(&crate::Locator::quote(name)));
        let secret = declared.iter().any(|element| element.is_secret());
        let query = as_locator.map(|query| Query { named: Some(name.trim().to_owned()), secret, ..query });
        let timeout = declared.iter().filter_map(|element| element.timeout).max();
        Element::new(self.with_timeout(timeout.unwrap_or(self.timeout)), query)
    }

    async fn arrive(&self, page: &Arc<PageModel>) -> Result<()> {
        let patient = self
            .with_timeout(page.ready().filter_map(|element| element.timeout).max().unwrap_or(self.timeout));
        let mut wait = patient.wait(page.name.as_str()).await;
        wait.link().queries += page.ready().count() as u64;
        wait.until(|view| page.check_showing(view)).await?;
        wait.link().note_recognised();
        self.whereabouts().set_last(Some(page.clone()));
        Ok(())
    }

    /// Waits until any known page shows, and explains a failure by the one that was `expected`.
    #[doc(hidden)]
    pub async fn first_showing(&self, expected: &PageModel) -> Result<Vec<Arc<PageModel>>> {
        let any = |view: &View| match view.showing() {
            none if none.is_empty() => expected.check_showing(view).map(|()| none),
            pages => Ok(pages),
        };
        self.wait(expected.name.as_str()).await.until(any).await
    }

    /// The known pages that are showing. With `goal`, it waits until there is one.
    #[doc(hidden)]
    pub async fn showing(&self, goal: Option<&str>) -> Result<Vec<Arc<PageModel>>> {
        let unknown =
            || Miss::Unmet(ErrorKind::WrongPage, None, "no known page is showing".into(), Vec::new());
        let mut wait = self.wait(goal.unwrap_or("to read the screen")).await;
        wait.until(|view| {
            Some(view.showing()).filter(|pages| goal.is_none() || !pages.is_empty()).ok_or_else(unknown)
        })
        .await
    }
}

impl Element {
    /// Taps it, and gives the page that this leads to once that is ready.
    pub async fn tap_to<P: Page>(&self) -> Result<P> {
        self.tap().await?;
        let session = self.session();
        session.with_timeout(session.target().timeout().max(session.timeout)).page().await
    }
}
