//! Tries pages on a stored snapshot, with no session.

use std::sync::Arc;

use onelook_source::Dialect;

use super::{ElementModel, PageModel, Pages, Whereabouts};
use crate::find::pick::{self, Purpose};
use crate::find::{Miss, View};
use crate::{Node, Platform, Snapshot};

/// A stored screen, as pages see it.
pub struct Screen(View, Arc<Whereabouts>);

impl Screen {
    /// Gives nothing for a dialect that belongs to no platform.
    pub fn new(snapshot: Snapshot, pages: &Arc<Pages>) -> Option<Self> {
        let platform = match snapshot.dialect() {
            // A desktop's controls are told apart as a phone's are.
            Dialect::Mac2 => Platform::Ios,
            Dialect::Windows => Platform::Android,
            other => other.platform()?,
        };
        let whereabouts = Arc::new(Whereabouts::knowing(pages.clone()));
        Some(Self(
            View::new(snapshot, [platform; 2], whereabouts.clone()),
            whereabouts,
        ))
    }

    /// Its snapshot.
    pub fn snapshot(&self) -> &Snapshot {
        &self.0.snapshot
    }

    /// Its platform.
    pub fn platform(&self) -> Platform {
        self.0.platforms[0]
    }

    /// The pages that it shows, the likeliest first.
    pub fn showing(&self) -> Vec<Arc<PageModel>> {
        self.1.showing(&self.0)
    }

    /// An element's matches, hidden ones included.
    pub fn matches(&self, element: &ElementModel) -> Vec<Node<'_>> {
        element.query.sightings(&self.0).unwrap_or_default()
    }

    /// The nodes among which an action on the element could not choose.
    pub fn rivals(&self, element: &ElementModel) -> Vec<Node<'_>> {
        let picks = [Purpose::Tap, Purpose::Type]
            .map(|purpose| pick::one(&element.query, &self.0, purpose));
        match picks {
            [Err(Miss::Ambiguous(ids)), Err(_)] => ids
                .into_iter()
                .filter_map(|id| self.0.snapshot.node(id))
                .collect(),
            _ => Vec::new(),
        }
    }
}
