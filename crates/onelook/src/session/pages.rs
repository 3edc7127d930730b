//! Waiting for pages.

use std::sync::Arc;

use super::Session;
use crate::explain::check_showing;
use crate::find::{Miss, View};
use crate::pages::PageModel;
use crate::{ErrorKind, Pages, Result};

impl Session {
    /// Makes pages known, so that failures can name the one that is showing and [`Session::element`] can find
    /// theirs. Getting a derived page makes it known too.
    pub fn add_pages(&self, pages: &Pages) {
        self.whereabouts().change_pages(|known| known.extend(pages));
    }

    /// Waits until the known page of this name is showing.
    pub async fn should_be_on(&self, page: &str) -> Result<()> {
        self.arrive(&self.whereabouts().pages().get(page)?.clone())
            .await
    }

    pub(crate) async fn arrive(&self, page: &Arc<PageModel>) -> Result<()> {
        let patient = self.with_timeout(
            page.ready()
                .filter_map(|element| element.timeout)
                .max()
                .unwrap_or(self.timeout),
        );
        let mut wait = patient.wait(page.name.as_str()).await;
        wait.link().queries += page.ready().count() as u64;
        wait.check(|view| check_showing(page, view, self.whereabouts()))
            .await?;
        // An error page has the address that was asked for.
        if page.ready().next().is_some() {
            wait.link().note_recognised();
        }
        self.whereabouts().set_last(Some(page.clone()));
        Ok(())
    }

    /// Waits until any known page shows, and explains a failure by the one that was `expected`.
    #[doc(hidden)]
    pub async fn first_showing(&self, expected: &PageModel) -> Result<Vec<Arc<PageModel>>> {
        let any = |view: &View| match self.whereabouts().showing(view) {
            none if none.is_empty() => {
                check_showing(expected, view, self.whereabouts()).map(|()| none)
            }
            pages => Ok(pages),
        };
        self.wait(expected.name.as_str()).await.until(any).await
    }

    /// The known pages that are showing. With `goal`, it waits until there is one.
    #[doc(hidden)]
    pub async fn showing(&self, goal: Option<&str>) -> Result<Vec<Arc<PageModel>>> {
        let unknown = || {
            Miss::Unmet(
                ErrorKind::WrongPage,
                None,
                "no known page is showing".into(),
                Vec::new(),
            )
        };
        let mut wait = self.wait(goal.unwrap_or("to read the screen")).await;
        wait.until(|view| {
            Some(self.whereabouts().showing(view))
                .filter(|pages| goal.is_none() || !pages.is_empty())
                .ok_or_else(unknown)
        })
        .await
    }
}
