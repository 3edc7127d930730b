//! The locators of one element: alternatives, and a set for each platform.

use crate::{Locator, Platform};

#[derive(Clone, Debug, Default)]
pub(crate) struct Selector {
    /// In the order in which they are tried. `None` stands for every platform that has none of its own.
    pub choices: Vec<(Option<Platform>, Locator)>,
}

impl Selector {
    /// The alternatives for the first of `platforms` that has any.
    pub fn alternatives(&self, platforms: &[Platform]) -> Vec<&Locator> {
        let of = |wanted| {
            self.choices
                .iter()
                .filter(|(platform, _)| *platform == wanted)
                .map(|(_, it)| it)
                .collect::<Vec<_>>()
        };
        platforms
            .iter()
            .copied()
            .map(Some)
            .chain([None])
            .map(of)
            .find(|found| !found.is_empty())
            .unwrap_or_default()
    }
}
