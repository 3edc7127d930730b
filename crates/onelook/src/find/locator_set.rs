//! The locators of one declared element: a list of alternatives for each platform.

use crate::{Locator, Platform};

#[derive(Clone, Debug, Default)]
pub(crate) struct LocatorSet {
    /// In the order in which they are tried. `None` stands for every platform that has none of its own.
    pub entries: Vec<(Option<Platform>, Locator)>,
}

impl LocatorSet {
    /// The alternatives for the first of `platforms` that has any.
    pub fn alternatives(&self, platforms: &[Platform]) -> Vec<&Locator> {
        let of = |wanted| {
            self.entries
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
