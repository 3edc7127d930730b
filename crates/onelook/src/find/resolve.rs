//! Replaces a name in a query, such as `user name`, with the element that a page declares under it.

use std::borrow::Cow;
use std::sync::Arc;

use super::query::QueryTarget;
use super::{NameResolver, Query, View};
use crate::Platform;

impl Query {
    /// This query with `declared` in the place of its name. With `None`, the name is read as a locator.
    pub(super) fn with_declared(&self, declared: Option<Arc<Self>>) -> Self {
        match (declared, &self.target) {
            (Some(declared), _) => Self {
                target: declared.target.clone(),
                within: self.within.clone().or_else(|| declared.within.clone()),
                ..self.clone()
            },
            (None, QueryTarget::Named { fallback, .. }) => Self {
                target: QueryTarget::Locator(fallback.clone()),
                ..self.clone()
            },
            (None, _) => self.clone(),
        }
    }

    /// What the query means on this screen. Two pages may each have their own element named `submit`.
    pub fn resolve(&self, view: &View) -> Cow<'_, Self> {
        let Some(name) = self.unresolved_name() else {
            return Cow::Borrowed(self);
        };
        let declared = match view.server_matches {
            Some(_) => self
                .server_query(&*view.names, &view.platforms)
                .map(|it| Arc::new(it.into_owned())),
            None => view.names.on_screen(name, view),
        };
        Cow::Owned(self.with_declared(declared))
    }

    /// The resolved query, if its locator is one that only the server can answer, such as `predicate=`.
    pub fn server_query(
        &self,
        names: &dyn NameResolver,
        platforms: &[Platform],
    ) -> Option<Cow<'_, Self>> {
        let query = match self.unresolved_name() {
            None => Cow::Borrowed(self),
            Some(name) => Cow::Owned(self.with_declared(Some(names.without_screen(name)?))),
        };
        let needs_server =
            query.within.is_none() && query.locators(platforms).first()?.as_server().is_some();
        needs_server.then_some(query)
    }
}
