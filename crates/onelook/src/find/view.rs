//! What one attempt of a wait sees: a snapshot, and the context that is needed to answer a query on it.

use std::sync::Arc;

use onelook_source::NodeId;

use super::Query;
use crate::{Platform, Snapshot};

#[derive(Clone)]
pub(crate) struct View {
    pub snapshot: Snapshot,
    /// The platform that is showing, and then the target's own. In an iOS web view these are web and iOS.
    pub platforms: [Platform; 2],
    /// The server's matches, if the query was a server locator. The snapshot may then hold only those nodes.
    pub server_matches: Option<Vec<NodeId>>,
    /// The other app whose screen this is, unless a check has shown that the scenario expects it.
    pub foreign_app: Option<String>,
    /// The values that this scenario has typed into native fields.
    pub typed_values: Arc<Vec<String>>,
    pub names: Arc<dyn NameResolver>,
    /// Whether this is an earlier screen, which must not change the page that the session is taken to be on.
    pub is_earlier: bool,
}

impl View {
    pub fn new(snapshot: Snapshot, platforms: [Platform; 2], names: Arc<dyn NameResolver>) -> Self {
        Self {
            snapshot,
            platforms,
            server_matches: None,
            foreign_app: None,
            typed_values: Arc::default(),
            names,
            is_earlier: false,
        }
    }

    /// A view of a screen on its own, with no session and no pages.
    pub fn of_screen(screen: &Snapshot) -> Self {
        let platform = screen.dialect().platform().unwrap_or(Platform::Web);
        Self::new(screen.clone(), [platform; 2], Arc::new(NoPages))
    }

    /// A view of an earlier screen of the same session.
    pub fn of_earlier(&self, screen: &Snapshot) -> Self {
        Self {
            is_earlier: true,
            typed_values: self.typed_values.clone(),
            ..Self::new(screen.clone(), self.platforms, self.names.clone())
        }
    }

    /// The platform that is showing.
    pub fn platform(&self) -> Platform {
        self.platforms[0]
    }
}

/// Looks up the names of pages' elements. It is a trait because `pages`, which implements it, is built on `find`.
pub(crate) trait NameResolver: Send + Sync {
    /// The current page's element of this name.
    fn on_screen(&self, name: &str, view: &View) -> Option<Arc<Query>>;

    /// With no snapshot to recognise a page in: the last page's element of this name, or the only one on any page.
    fn without_screen(&self, name: &str) -> Option<Arc<Query>>;

    /// Every element of this name, if the screen is no known page.
    fn on_unknown_screen(&self, name: &str, view: &View) -> Vec<Arc<Query>>;
}

struct NoPages;

impl NameResolver for NoPages {
    fn on_screen(&self, _: &str, _: &View) -> Option<Arc<Query>> {
        None
    }

    fn without_screen(&self, _: &str) -> Option<Arc<Query>> {
        None
    }

    fn on_unknown_screen(&self, _: &str, _: &View) -> Vec<Arc<Query>> {
        Vec::new()
    }
}
