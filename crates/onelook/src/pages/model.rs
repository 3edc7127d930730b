//! The model of one page: its elements, flows and routes.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use onelook_source::internal::text::fold;

use crate::find::{Query, SourceLocation};
use crate::{Locator, Platform};

/// One step of a flow or a route.
#[derive(Clone, Debug)]
pub struct FlowStep {
    /// Its text, without a keyword.
    pub text: String,
    /// Its data table.
    pub table: Option<Vec<Vec<String>>>,
    /// Its doc string.
    pub doc_string: Option<String>,
    /// Where it is written.
    pub location: SourceLocation,
}

/// Steps under a heading: a new step's wording, or the page that a route leads to.
#[derive(Clone, Debug)]
pub struct Flow {
    /// The wording, or the page.
    pub heading: String,
    /// Its steps.
    pub steps: Vec<FlowStep>,
    /// Where it is written.
    pub location: SourceLocation,
}

/// A named element of a page.
#[derive(Clone)]
pub struct ElementModel {
    pub(crate) query: Arc<Query>,
    /// Whether the page is showing only when this is visible.
    pub ready: bool,
    /// Whether it is meant to match many.
    pub list: bool,
    /// Its own deadline.
    pub timeout: Option<Duration>,
}

impl ElementModel {
    /// Its name.
    pub fn name(&self) -> &str {
        self.query.declaration().map_or("", |it| &it.name)
    }

    /// Where it is declared.
    pub fn location(&self) -> SourceLocation {
        self.query
            .declaration()
            .map(|it| it.location.clone())
            .unwrap_or_default()
    }

    /// Whether what is typed into it is masked.
    pub fn is_secret(&self) -> bool {
        self.query.is_secret()
    }

    /// Whether it has a locator for any platform.
    pub fn has_locators(&self) -> bool {
        self.query
            .declaration()
            .is_some_and(|it| !it.locators.entries.is_empty())
    }

    /// Its alternatives on a platform.
    pub fn locators(&self, platform: Platform) -> Vec<&Locator> {
        self.query.locators(&[platform])
    }
}

impl fmt::Debug for ElementModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A page.
#[derive(Clone, Debug, Default)]
pub struct PageModel {
    /// Its name.
    pub name: String,
    /// The URL or deep link that leads straight to it.
    pub url: Option<String>,
    /// The platforms that have it. Empty means all.
    pub platforms: Vec<Platform>,
    /// Its elements.
    pub elements: Vec<ElementModel>,
    /// The new steps that it defines.
    pub flows: Vec<Flow>,
    /// The steps that lead from it to other pages.
    pub routes: Vec<Flow>,
    /// The steps that dismiss it. A page that has them is an interruption.
    pub dismiss: Option<Flow>,
    /// Where it is declared.
    pub location: SourceLocation,
}

/// A page's name in the form in which names are compared: folded, and in lower case.
pub(super) fn key(name: &str) -> String {
    fold(name).to_lowercase()
}

impl PageModel {
    /// Page names are compared without their case.
    pub fn is_named(&self, name: &str) -> bool {
        key(&self.name) == key(name)
    }

    /// Element names keep their case, so that the element `help` does not hide the words "Help".
    pub fn element(&self, name: &str) -> Option<&ElementModel> {
        self.elements
            .iter()
            .find(|element| element.name() == name.trim())
    }

    /// Whether it exists on a platform.
    pub fn exists_on(&self, platform: Platform) -> bool {
        self.platforms.is_empty() || self.platforms.contains(&platform)
    }

    pub(crate) fn ready_elements(&self) -> impl Iterator<Item = &ElementModel> {
        self.elements.iter().filter(|element| element.ready)
    }
}
