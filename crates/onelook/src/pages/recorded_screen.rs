//! Tries pages on a recorded snapshot, with no session, for `onelook check`.

use std::sync::Arc;

use onelook_source::Dialect;

use super::{ElementModel, PageModel, PageTracker, Pages};
use crate::find::pick::{self, PickPurpose};
use crate::find::{RetryReason, View};
use crate::{Node, Platform, Snapshot};

/// A recorded snapshot, with the pages to recognise in it.
pub struct RecordedScreen {
    view: View,
    tracker: Arc<PageTracker>,
}

impl RecordedScreen {
    /// Gives `None` for a dialect that belongs to no platform.
    pub fn new(snapshot: Snapshot, pages: &Arc<Pages>) -> Option<Self> {
        let platform = match snapshot.dialect() {
            // A desktop's tree is read with the rules of the mobile platform that is nearest to it.
            Dialect::Mac2 => Platform::Ios,
            Dialect::Windows => Platform::Android,
            other => other.platform()?,
        };
        let tracker = Arc::new(PageTracker::new(pages.clone()));
        let view = View::new(snapshot, [platform; 2], tracker.clone());
        Some(Self { view, tracker })
    }

    /// Its snapshot.
    pub fn snapshot(&self) -> &Snapshot {
        &self.view.snapshot
    }

    /// Its platform.
    pub fn platform(&self) -> Platform {
        self.view.platform()
    }

    /// The pages that it shows, the likeliest first.
    pub fn current_pages(&self) -> Vec<Arc<PageModel>> {
        self.tracker.showing(&self.view)
    }

    /// An element's matches, hidden ones included.
    pub fn matches(&self, element: &ElementModel) -> Vec<Node<'_>> {
        element
            .query
            .presence_matches(&self.view)
            .unwrap_or_default()
    }

    /// The nodes among which a tap on the element could not choose. It is empty if tapping or typing picks one.
    pub fn ambiguous_matches(&self, element: &ElementModel) -> Vec<Node<'_>> {
        let picks = [PickPurpose::Tap, PickPurpose::Type]
            .map(|purpose| pick::one(&element.query, &self.view, purpose));
        match picks {
            [Err(RetryReason::Ambiguous { matches }), Err(_)] => matches
                .into_iter()
                .filter_map(|id| self.view.snapshot.node(id))
                .collect(),
            _ => Vec::new(),
        }
    }
}
