//! Chooses what to call an element: in hints, in outlines, in recorded steps and in generated page files.
//!
//! A name is tried on the node's own snapshot first, and is given only if the step would pick that node with it.

use std::fmt;

use onelook_source::Phrase;
use onelook_source::internal::content::outwards;
use onelook_source::internal::controls::Control;
use onelook_source::internal::{LocatorExt, PhraseExt, phrases_for};

use super::pick::{self, PickPurpose};
use super::{Query, View};
use crate::{Locator, Node};

/// What a step can call an element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ElementName {
    /// Plain words or the name of a page's element.
    Words(String),
    /// A phrase that is more than words.
    Phrase(Phrase),
    /// Any other locator.
    Locator(String),
}

impl ElementName {
    /// The text that a page file takes for it.
    pub fn in_page_file(&self) -> String {
        match self {
            Self::Words(text) | Self::Locator(text) => text.clone(),
            Self::Phrase(phrase) => phrase.to_string(),
        }
    }

    /// Whether it finds the element by what it is, and not by counting or by its neighbours.
    fn is_by_its_own_words(&self) -> bool {
        match self {
            Self::Phrase(phrase) => phrase.own_words().is_some() && !phrase.has_ordinal(),
            _ => true,
        }
    }
}

/// Words keep their quotes, so that they read as they would in a step.
impl fmt::Display for ElementName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Words(words) => Phrase::words(words).fmt(f),
            other => f.write_str(&other.in_page_file()),
        }
    }
}

/// Whether a locator finds its element by a name or an id of its own, and not by its place in the tree or by chance.
fn is_direct(locator: &str) -> bool {
    let is_only_a_kind =
        locator.starts_with("type=") || (locator.starts_with("role=") && !locator.contains('['));
    !locator.contains(" >> ") && !locator.starts_with("xpath=") && !is_only_a_kind
}

/// Names for one node, as a step with this purpose would use them.
pub(crate) struct Naming<'a> {
    view: &'a View,
    node: Node<'a>,
    purpose: PickPurpose,
    /// Whether a tap on the name must reach the node too. One on a field's loose caption does not.
    must_take_a_tap: bool,
}

impl<'a> Naming<'a> {
    /// `node` must be of the view's snapshot.
    pub fn new(view: &'a View, node: Node<'a>, purpose: PickPurpose) -> Self {
        Self {
            view,
            node,
            purpose,
            must_take_a_tap: false,
        }
    }

    /// Whether the query picks the node. A press on a button's text is a press on the button.
    pub fn is_picked_by(&self, query: &Query) -> bool {
        let pressed = |it: Node<'_>| Control::around(it).map_or(it.id(), |it| it.node().id());
        pick::one(query, self.view, self.purpose).is_ok_and(|found| {
            found.id() == self.node.id()
                || (self.purpose == PickPurpose::Tap && pressed(found) == pressed(self.node))
        })
    }

    fn is_tapped_by(&self, query: &Query) -> bool {
        pick::one(query, self.view, PickPurpose::Tap).is_ok_and(|found| {
            let handle = Control::of(self.node).map_or(self.node, Control::handle);
            found.contains(self.node)
                || handle.contains(found)
                || self.node.contains(found)
                || outwards(found).any(|it| it.labelled_control() == Some(self.node))
        })
    }

    fn works(&self, name: &ElementName) -> bool {
        let query = match name {
            ElementName::Words(words) => Query::named(words, false).ok(),
            ElementName::Locator(locator) => Query::parse(locator).ok(),
            ElementName::Phrase(phrase) => Locator::of_phrase(phrase, None).ok().map(Query::of),
        };
        query.is_some_and(|it| {
            self.is_picked_by(&it) && (!self.must_take_a_tap || self.is_tapped_by(&it))
        })
    }

    /// The plainest words or phrase.
    pub fn phrase(&self) -> Option<ElementName> {
        let name_of = |phrase: Phrase| match phrase.own_words() {
            Some(words) if phrase == Phrase::words(words) => ElementName::Words(words.to_owned()),
            _ => ElementName::Phrase(phrase),
        };
        phrases_for(self.node)
            .map(name_of)
            .find(|it| self.works(it))
    }

    fn direct_locator(&self) -> Option<ElementName> {
        let direct = self.node.locators().take_while(|it| is_direct(it));
        direct.map(ElementName::Locator).find(|it| self.works(it))
    }

    fn any_locator(&self) -> Option<ElementName> {
        let mut all = self.node.locators().map(ElementName::Locator);
        all.find(|it| self.works(it))
    }

    /// The name for a test that is written in words. An id beats only a phrase that counts or has no words of its own.
    pub fn in_words(&self) -> Option<ElementName> {
        match self.phrase() {
            Some(phrase) if phrase.is_by_its_own_words() => Some(phrase),
            phrase => self
                .direct_locator()
                .or(phrase)
                .or_else(|| self.any_locator()),
        }
    }

    /// The name for a test that is written in locators. A phrase still beats one that goes by the tree or by position.
    pub fn sturdiest(&self) -> Option<ElementName> {
        self.direct_locator()
            .or_else(|| self.phrase())
            .or_else(|| self.any_locator())
    }
}

fn name_without_pages(
    node: Node<'_>,
    choose: fn(&Naming<'_>) -> Option<ElementName>,
) -> Option<ElementName> {
    let view = View::of_screen(node.snapshot());
    let purpose = PickPurpose::usual_for(node);
    choose(&Naming {
        must_take_a_tap: matches!(purpose, PickPurpose::Fill | PickPurpose::Check),
        ..Naming::new(&view, view.snapshot.node(node.id())?, purpose)
    })
}

/// What `inspect` and the shell offer for a node, with no page files at hand.
pub fn suggested_name(node: Node<'_>) -> ElementName {
    let name = name_without_pages(node, |it| it.sturdiest());
    name.unwrap_or_else(|| ElementName::Locator(node.locator()))
}

/// The plainest words or phrase that pick a node, with no page files at hand.
pub fn suggested_phrase(node: Node<'_>) -> Option<ElementName> {
    name_without_pages(node, |it| it.phrase())
}
