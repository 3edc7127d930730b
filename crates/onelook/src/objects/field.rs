//! What the derive macro's code is built from.

use std::sync::Arc;
use std::time::Duration;

use super::Part;
use crate::find::{Declaration, Place, Query, Selector};
use crate::pages::ElementModel;
use crate::{Element, Locator, Platform, Session};

/// A field as the macro describes it.
pub struct Field {
    /// The name of its page.
    pub page: &'static str,
    /// Its name in steps.
    pub name: &'static str,
    /// Each locator and its platform. The macro has checked them.
    pub locators: &'static [(Option<Platform>, &'static str)],
    /// Whether the page's readiness depends on it.
    pub ready: bool,
    /// Whether what is typed into it is masked.
    pub secret: bool,
    /// Its own deadline.
    pub timeout: Option<Duration>,
    /// Its file and line.
    pub place: Place,
}

impl Field {
    fn query(&self) -> Query {
        let parsed = |(platform, text): &(_, &str)| Some((*platform, Locator::parse(text).ok()?));
        Query::declared(Declaration {
            name: self.name.into(),
            page: Some(self.page.into()),
            place: self.place.clone(),
            selector: Selector {
                choices: self.locators.iter().filter_map(parsed).collect(),
            },
            is_secret: self.secret,
        })
    }

    /// The elements that it adds to its page's model.
    pub fn describe<T: Part>(&self) -> Vec<ElementModel> {
        T::describe(ElementModel {
            query: Arc::new(self.query()),
            ready: self.ready,
            list: false,
            timeout: self.timeout,
        })
    }
}

/// Where a page's fields are looked for.
pub struct Scope {
    pub(crate) session: Session,
    pub(crate) root: Option<Element>,
}

impl Scope {
    /// The value of a field.
    pub fn bind<T: Part>(&self, field: &Field) -> T {
        let element = match &self.root {
            // A component is no page of its own.
            Some(root) => root.child(root.query().map(|outer| {
                field
                    .query()
                    .redeclared(|it| it.page = outer.page().map(Into::into))
            })),
            None => Element::new(self.session.clone(), Ok(field.query())),
        };
        T::bind(
            field
                .timeout
                .map_or_else(|| element.clone(), |timeout| element.with_timeout(timeout)),
        )
    }

    /// The element that the component lies in, or the outermost of the screen.
    pub fn root(&self) -> Element {
        self.root
            .clone()
            .unwrap_or_else(|| self.session.find("xpath=/*"))
    }
}
