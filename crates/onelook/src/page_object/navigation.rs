//! Gets a page object: by waiting for its page, opening its URL, or tapping what leads to it.

use std::sync::Arc;

use super::{Page, PageScope};
use crate::{Element, Error, ErrorKind, Pages, Result, Session};

impl Pages {
    /// Adds a derived page, in place of any that has its name.
    #[must_use]
    pub fn with<P: Page>(mut self) -> Self {
        self.add(Arc::new(P::model()));
        self
    }
}

impl Session {
    /// Waits until the page's `ready` elements are visible, and gives it.
    pub async fn page<P: Page>(&self) -> Result<P> {
        let model = Arc::new(P::model());
        self.page_tracker()
            .update_pages(|known| known.add(model.clone()));
        if model.ready_elements().next().is_some() {
            self.wait_for_page(&model).await?;
        }
        Ok(P::bind_in(&PageScope {
            session: self.clone(),
            root: None,
        }))
    }

    /// Opens the page's `url`, and then gets it as [`Session::page`] does.
    pub async fn visit<P: Page>(&self) -> Result<P> {
        let model = P::model();
        let missing = || {
            Error::new(
                ErrorKind::Config,
                format!("{}: the page `{}` has no `url`", model.location, model.name),
            )
        };
        self.open(model.url.as_deref().ok_or_else(missing)?).await?;
        self.page().await
    }
}

impl Element {
    /// Taps it, and gives the page that this leads to once that is ready.
    pub async fn tap_to<P: Page>(&self) -> Result<P> {
        self.tap().await?;
        let session = self.session();
        session
            .with_timeout(session.target().timeout().max(session.timeout()))
            .page()
            .await
    }
}
