//! One look at the screen.

use std::sync::Arc;

use onelook_source::NodeId;

use super::Query;
use crate::{Platform, Snapshot};

#[derive(Clone)]
pub(crate) struct View {
    pub snapshot: Snapshot,
    /// What is showing, and then the target's own platform, which differs in a web view.
    pub platforms: [Platform; 2],
    /// The server's answer, when the look was for a server locator.
    pub found: Option<Vec<NodeId>>,
    /// The other app whose screen this is, unless a check has shown that the scenario expects it.
    pub stranger: Option<String>,
    /// What this scenario has put into native fields.
    pub typed: Arc<Vec<String>>,
    pub names: Arc<dyn Names>,
    /// Whether the screen has since moved on, so that it says nothing of where the session is.
    pub is_past: bool,
}

impl View {
    pub fn new(snapshot: Snapshot, platforms: [Platform; 2], names: Arc<dyn Names>) -> Self {
        Self {
            snapshot,
            platforms,
            found: None,
            stranger: None,
            typed: Arc::default(),
            names,
            is_past: false,
        }
    }

    pub fn of_earlier(&self, screen: &Snapshot) -> Self {
        Self {
            is_past: true,
            typed: self.typed.clone(),
            ..Self::new(screen.clone(), self.platforms, self.names.clone())
        }
    }
}

/// What the names of the pages' elements mean.
pub(crate) trait Names: Send + Sync {
    /// The current page's element of this name.
    fn on_screen(&self, name: &str, view: &View) -> Option<Arc<Query>>;

    /// With no snapshot to recognise a page in: the last page's element, or the only one so named.
    fn unseen(&self, name: &str) -> Option<Arc<Query>>;

    /// Every element of this name, if the screen is no known page.
    fn on_unknown_screen(&self, name: &str, view: &View) -> Vec<Arc<Query>>;
}
