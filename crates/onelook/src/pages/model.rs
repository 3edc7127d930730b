//! What is known about one page.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use onelook_source::text::fold;

use crate::find::{Place, Query};
use crate::{Locator, Platform};

/// One step of a flow or a route.
#[derive(Clone, Debug)]
pub struct FlowStep {
    /// Without a keyword.
    pub text: String,
    /// The rows under it.
    pub table: Option<Vec<Vec<String>>>,
    /// The text under it.
    pub doc_string: Option<String>,
    /// Where it is written.
    pub place: Place,
}

/// Steps under a heading: a new step's wording, or the page that a route leads to.
#[derive(Clone, Debug)]
pub struct Flow {
    /// The wording, or the page.
    pub heading: String,
    /// Its steps.
    pub steps: Vec<FlowStep>,
    /// Where it is written.
    pub place: Place,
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
    pub fn place(&self) -> Place {
        self.query
            .declaration()
            .map(|it| it.place.clone())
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
            .is_some_and(|it| !it.selector.choices.is_empty())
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
    /// The address or deep link that leads straight to it.
    pub url: Option<String>,
    /// The platforms that have it, unless all do.
    pub platforms: Vec<Platform>,
    /// Its elements.
    pub elements: Vec<ElementModel>,
    /// The steps that it adds.
    pub flows: Vec<Flow>,
    /// The ways from it to other pages.
    pub routes: Vec<Flow>,
    /// The steps that get rid of it, which make it an interruption.
    pub dismiss: Option<Flow>,
    /// Where it is declared.
    pub place: Place,
}

/// What all spellings of a page's name have in common.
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
    pub fn is_on(&self, platform: Platform) -> bool {
        self.platforms.is_empty() || self.platforms.contains(&platform)
    }

    pub(crate) fn ready(&self) -> impl Iterator<Item = &ElementModel> {
        self.elements.iter().filter(|element| element.ready)
    }
}
