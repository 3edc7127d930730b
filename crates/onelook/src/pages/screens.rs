//! Tries pages on a stored snapshot, with no session.

use std::sync::Arc;

use super::{ElementModel, PageModel, Pages, Whereabouts};
use crate::miss::Miss;
use crate::pick::{self, Purpose};
use crate::query::View;
use crate::{Node, Platform, Snapshot};

/// A stored screen, as pages see it.
pub struct Screen(View);

impl Screen {
    /// Gives nothing for a dialect that belongs to no platform.
    pub fn new(snapshot: Snapshot, pages: &Arc<Pages>) -> Option<Self> {
        let platform = snapshot.dialect().platform()?;
        Some(Self(View {
            snapshot,
            platforms: [platform; 2],
            found: None,
            stranger: None,
            typed: Arc::default(),
            whereabouts: Whereabouts::knowing(pages.clone()),
        }))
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
        self.0.showing()
    }

    /// An element's matches, hidden ones included.
    pub fn matches(&self, element: &ElementModel) -> Vec<Node<'_>> {
        element.query.sightings(&self.0).unwrap_or_default()
    }

    /// The nodes among which an action on the element could not choose.
    pub fn rivals(&self, element: &ElementModel) -> Vec<Node<'_>> {
        let picks = [Purpose::Tap, Purpose::Type].map(|purpose| pick::one(&element.query, &self.0, purpose));
        match picks {
            [Err(Miss::Ambiguous(ids)), Err(_)] => {
                ids.into_iter().filter_map(|id| self.0.snapshot.node(id)).collect()
            }
            _ => Vec::new(),
        }
    }
}
