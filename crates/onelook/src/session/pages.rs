//! Makes pages known to a session, and waits for one of them to show.

use std::sync::Arc;

use super::Session;
use crate::explain::check_showing;
use crate::pages::PageModel;
use crate::{Pages, Result};

impl Session {
    /// Makes pages known, so that failures can name the one that is showing and [`Session::element`] can find
    /// theirs. Getting a derived page makes it known too.
    pub fn add_pages(&self, pages: &Pages) {
        self.page_tracker()
            .update_pages(|known| known.extend(pages));
    }

    /// Waits until the known page of this name is showing.
    pub async fn should_be_on(&self, page: &str) -> Result<()> {
        self.wait_for_page(&self.page_tracker().pages().get(page)?.clone())
            .await
    }

    /// Waits until a page is showing. If its `ready` elements have their own timeouts, the longest applies.
    pub(crate) async fn wait_for_page(&self, page: &Arc<PageModel>) -> Result<()> {
        let session = self.with_timeout(
            page.ready_elements()
                .filter_map(|element| element.timeout)
                .max()
                .unwrap_or(self.timeout),
        );
        let mut wait = session.wait(page.name.as_str()).await;
        wait.collector()
            .count_queries(page.ready_elements().count());
        wait.check(|view| check_showing(page, view, self.page_tracker()))
            .await?;
        // A matching URL alone does not show that the page loaded: the browser's error page has that URL too.
        if page.ready_elements().next().is_some() {
            wait.note_found();
        }
        self.page_tracker().set_last(Some(page.clone()));
        Ok(())
    }
}
