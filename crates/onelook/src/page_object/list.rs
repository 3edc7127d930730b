//! [`List`]: a field of a page that has many matches.

use std::marker::PhantomData;

use super::Part;
use crate::pages::ElementModel;
use crate::{Element, Result};

/// The visible matches of one locator, each as an [`Element`] or a component.
pub struct List<T = Element> {
    matches: Element,
    item: PhantomData<fn() -> T>,
}

impl<T: Part> Part for List<T> {
    fn bind(matches: Element) -> Self {
        Self {
            matches,
            item: PhantomData,
        }
    }

    fn describe(own: ElementModel) -> Vec<ElementModel> {
        vec![ElementModel { list: true, ..own }]
    }
}

impl<T: Part> List<T> {
    /// The entry at this place, counted from 0. Using it waits until there is one.
    pub fn at(&self, index: usize) -> T {
        T::bind(self.matches.at(index))
    }

    /// The entry that holds this text.
    pub fn with_text(&self, text: &str) -> T {
        T::bind(self.matches.with_text(text))
    }

    /// The entries that are visible now.
    pub async fn all(&self) -> Result<Vec<T>> {
        Ok(self.matches.all().await?.into_iter().map(T::bind).collect())
    }

    /// All the matches as one element, for counting them, reading their texts and checking their order.
    pub fn matches(&self) -> &Element {
        &self.matches
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        Self {
            matches: self.matches.clone(),
            item: PhantomData,
        }
    }
}

impl<T> std::fmt::Debug for List<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "List({})", self.matches.label())
    }
}
