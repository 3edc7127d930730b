//! What a person would call an element in a step.

use onelook_source::text::tidy;

use crate::find::View;
use crate::find::pick::{self, Purpose};
use crate::{Locator, Node, Session, Snapshot};

/// Longer text is content, which changes.
const LONGEST_WORDS: usize = 60;

/// What a step does with its element, which decides between several matches.
#[doc(hidden)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Tap,
    Type,
    Check,
    Select,
    Upload,
    Read,
}

#[doc(hidden)]
impl Session {
    fn view_of(&self, screen: &Snapshot) -> View {
        View {
            is_past: true,
            ..View::new(screen.clone(), self.platforms(), self.names())
        }
    }

    /// The names of the pages' elements that are on this screen.
    pub fn names_on(&self, screen: &Snapshot) -> Vec<String> {
        let (view, pages) = (self.view_of(screen), self.pages());
        let here = pages
            .iter()
            .filter(|page| page.is_showing(&view) || !page.is_recognisable(&view));
        here.flat_map(|page| &page.elements)
            .filter(|it| !it.shown(&view).is_empty())
            .map(|it| it.name().to_owned())
            .collect()
    }

    /// A page's name for the node, else its words, else its sturdiest locator: the first that a step would take for
    /// this node and no other on its screen.
    pub fn call(&self, node: Node<'_>, usage: Use) -> Option<String> {
        let purpose = match usage {
            Use::Tap => Purpose::Tap,
            Use::Type => Purpose::Type,
            Use::Check => Purpose::Check,
            Use::Select => Purpose::Select,
            Use::Upload => Purpose::Upload,
            Use::Read => Purpose::Text,
        };
        let view = self.view_of(node.snapshot());
        let is_it = |found: Node<'_>| {
            let mut outwards = [found].into_iter().chain(found.ancestors());
            // A tap on a button's words is a tap on the button.
            found.id() == node.id()
                || (usage == Use::Tap
                    && outwards
                        .find(|it| it.is_control())
                        .is_some_and(|it| it.id() == node.id()))
        };
        let means_it = |name: &String| {
            let element = self.element(name);
            element
                .query()
                .is_ok_and(|query| pick::one(query, &view, purpose).is_ok_and(is_it))
        };
        let text = node
            .text()
            .filter(|_| !node.is_editable() && usage != Use::Select);
        let words = [node.name(), text, node.placeholder().map(str::to_owned)]
            .into_iter()
            .flatten()
            .map(|it| tidy(&it));
        let words = words
            .filter(|it| (1..=LONGEST_WORDS).contains(&it.chars().count()))
            .map(|it| Locator::quote(&it));
        self.names_on(node.snapshot())
            .into_iter()
            .chain(words)
            .chain(node.locators())
            .find(means_it)
    }
}
