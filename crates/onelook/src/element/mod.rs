//! [`Element`]: a lazy query, with the actions, getters and assertions that run it.

mod actions;
mod assertions;
mod dropdown;
mod forms;
mod getters;
pub(crate) mod naming;
mod read_back;
mod script;
mod select;
mod slider;
mod table;

use std::sync::Arc;
use std::time::Duration;

use onelook_source::internal::LocatorExt;

use crate::find::Query;
use crate::wait::Wait;
use crate::{Locator, Node, Phrase, Result, Session};
pub use naming::Interaction;
pub use script::ScriptValue;
pub use table::Table;

/// A way to find something on the screen. It is looked up anew at each use, so it never goes stale.
///
/// An action waits until there is one visible match that is enabled, at rest and not covered. An assertion
/// waits until it holds.
#[derive(Clone)]
pub struct Element {
    session: Session,
    /// A malformed locator is reported by the first use, so that finding needs no `?`.
    query: Result<Arc<Query>>,
}

impl Session {
    /// The element that a locator matches. Nothing is looked up until it is used, and a malformed locator
    /// fails then.
    pub fn find(&self, locator: &str) -> Element {
        Element::new(self.clone(), Query::parse(locator))
    }

    /// The element that a phrase describes, such as `the "Delete" button in the row with "Ada"`.
    pub fn the(&self, phrase: Phrase) -> Element {
        self.described(&phrase, None)
    }

    /// The same. If the phrase was `written` where plain words may stand too, those win where the screen shows them.
    pub(crate) fn described(&self, phrase: &Phrase, written: Option<&str>) -> Element {
        let locator = Locator::of_phrase(phrase, written).map_err(Into::into);
        Element::new(self.clone(), locator.map(Query::of))
    }

    /// The element for a node that your own search found in a snapshot.
    pub fn element_for(&self, node: Node<'_>) -> Element {
        self.find(&node.locator())
    }

    /// The element of this name on whichever known page is showing, or else what the text matches as a locator.
    pub fn element(&self, name: &str) -> Element {
        let pages = self.page_tracker().pages();
        let declared: Vec<_> = pages.elements_named(name).collect();
        if declared.is_empty() {
            return self.find(name);
        }
        let query = Query::named(name, declared.iter().any(|element| element.is_secret()));
        let timeout = declared.iter().filter_map(|element| element.timeout).max();
        Element::new(self.with_timeout(timeout.unwrap_or(self.timeout())), query)
    }
}

impl Element {
    pub(crate) fn new(session: Session, query: Result<Query>) -> Self {
        Self {
            session,
            query: query.map(Arc::new),
        }
    }

    /// The element that `locator` matches inside this one.
    pub fn find(&self, locator: &str) -> Self {
        self.child(Query::parse(locator))
    }

    /// Another element, looked for only inside this one.
    pub fn find_element(&self, inner: &Self) -> Self {
        self.child(inner.query().cloned())
    }

    /// One of the visible matches, counted from 0.
    pub fn at(&self, index: usize) -> Self {
        self.derive(|query| Ok(query.clone().at(index)))
    }

    /// The matches that hold an element with this text, such as the row that names a customer.
    pub fn with_text(&self, text: &str) -> Self {
        self.derive(|query| {
            Ok(query
                .clone()
                .holding(Locator::parse(&Locator::quote(text))?))
        })
    }

    /// The same element with another deadline.
    #[must_use]
    pub fn with_timeout(&self, timeout: Duration) -> Self {
        Self {
            session: self.session.with_timeout(timeout),
            ..self.clone()
        }
    }

    /// Its locator on the platform that is showing. Of several alternatives, this is the first.
    pub fn locator(&self) -> Result<Locator> {
        let (query, page_tracker) = (self.query()?, self.session.page_tracker());
        let (last, pages) = (page_tracker.last(), page_tracker.pages());
        let declared = query.unresolved_name().and_then(|name| {
            last.as_ref()
                .and_then(|it| it.element(name))
                .or_else(|| pages.elements_named(name).next())
        });
        declared
            .map_or(query, |declared| &declared.query)
            .locator(&self.session.platforms())
    }

    /// The session that it belongs to.
    pub fn session(&self) -> &Session {
        &self.session
    }

    pub(crate) fn query(&self) -> Result<&Query> {
        self.query.as_deref().map_err(Clone::clone)
    }

    /// How messages refer to it, in quotes.
    pub(crate) fn label(&self) -> String {
        self.query()
            .map(|query| query.label(&self.session.platforms()))
            .unwrap_or_default()
    }

    pub(crate) fn child(&self, query: Result<Query>) -> Self {
        let inside = |parent| query.map(|query| query.within(parent));
        Self::new(self.session.clone(), self.query.clone().and_then(inside))
    }

    fn derive(&self, change: impl FnOnce(&Query) -> Result<Query>) -> Self {
        Self::new(self.session.clone(), self.query().and_then(change))
    }

    /// Begins a wait for this element. `goal` gets the element's label, and completes "expected …".
    pub(crate) async fn begin_wait(
        &self,
        goal: impl FnOnce(String) -> String,
    ) -> Result<(&Query, Wait<'_>)> {
        let query = self.query()?;
        Ok((
            query,
            self.session.wait_for(Some(query), goal(self.label())).await,
        ))
    }
}

impl std::fmt::Debug for Element {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Element({})", self.label())
    }
}
