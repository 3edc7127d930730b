//! Inspects and varies a locator's parts, for the crates that pick among matches and explain a failure.

use std::sync::Arc;

use super::ast::{Locator, LocatorPart, TextProperty};
use super::phrase::Phrase;
use crate::query::node_set::nth;

impl Locator {
    /// Its last part, if that is plain words.
    pub(crate) fn final_words(&self) -> Option<&str> {
        match &*self.parts.last()?.1 {
            LocatorPart::Words(words, _) => Some(words),
            _ => None,
        }
    }

    /// The phrase that it is, if it is one.
    pub(crate) fn as_phrase(&self) -> Option<&Phrase> {
        match &*self.parts.first()?.1 {
            LocatorPart::Phrase(phrase, _) => Some(phrase),
            _ => None,
        }
    }

    /// The same locator, with the plain words that end it matched in any case and with any decoration.
    pub(crate) fn ignoring_case(&self) -> Self {
        let mut lenient = self.clone();
        if let Some((_, part)) = lenient.parts.last_mut()
            && let LocatorPart::Words(words, _) = &**part
        {
            *part = Arc::new(LocatorPart::Words(words.clone(), true));
        }
        lenient
    }

    /// Whether its last search is for plain words, `text=` or `label=`, which a label and its control can both match.
    pub(crate) fn is_textual(&self) -> bool {
        if let Some(phrase) = self.as_phrase() {
            let words = phrase.words.as_deref().and_then(|it| Self::parse(it).ok());
            return phrase.kind.is_none() && words.is_some_and(|it| it.is_textual());
        }
        let last = self
            .parts
            .iter()
            .map(|(_, part)| &**part)
            .rfind(|part| !part.is_filter());
        matches!(
            last,
            Some(
                LocatorPart::Words(..)
                    | LocatorPart::Property(TextProperty::Text | TextProperty::Label, _)
            )
        )
    }

    /// Applies this locator's `nth=` filters to the matches of a server locator.
    pub(crate) fn apply_nth<T>(&self, mut matches: Vec<T>) -> Vec<T> {
        for (_, part) in &self.parts {
            if let LocatorPart::Nth(position) = **part {
                matches = nth(matches, position);
            }
        }
        matches
    }

    /// For each `>>` part in turn: that part's text, and the locator that ends with it.
    pub(crate) fn prefixes(&self) -> impl Iterator<Item = (&str, Self)> {
        self.parts.iter().enumerate().map(|(last, (text, _))| {
            let parts = self.parts[..=last].to_vec();
            let source = parts
                .iter()
                .map(|(text, _)| &**text)
                .collect::<Vec<_>>()
                .join(" >> ");
            (
                &**text,
                Self {
                    source: source.into(),
                    parts,
                },
            )
        })
    }
}
