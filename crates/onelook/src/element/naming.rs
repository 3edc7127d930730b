//! Chooses what to call an element in a step, for the recorder and for completion in the shell.

use onelook_source::internal::text::tidy;

use crate::find::View;
use crate::find::pick::{self, PickPurpose};
use crate::{Locator, Node, Session, Snapshot};

/// The most characters that a name may have. Longer text is content, which is likely to change.
const MAX_NAME_LENGTH: usize = 60;

/// What a step does with its element, which decides between several matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interaction {
    /// Tapping or clicking it.
    Tap,
    /// Typing into it.
    Type,
    /// Checking or unchecking it.
    Check,
    /// Selecting one of its options.
    Select,
    /// Uploading a file to it.
    Upload,
    /// Reading its text.
    Read,
}

impl Interaction {
    fn purpose(self) -> PickPurpose {
        match self {
            Self::Tap => PickPurpose::Tap,
            Self::Type => PickPurpose::Type,
            Self::Check => PickPurpose::Check,
            Self::Select => PickPurpose::Select,
            Self::Upload => PickPurpose::Upload,
            Self::Read => PickPurpose::Text,
        }
    }
}

fn view_of(session: &Session, screen: &Snapshot) -> View {
    let names = session.page_tracker().clone();
    View {
        is_earlier: true,
        ..View::new(screen.clone(), session.platforms(), names)
    }
}

/// The names of the known pages' elements that are visible on this screen.
pub(crate) fn element_names_on(session: &Session, screen: &Snapshot) -> Vec<String> {
    let (view, pages) = (view_of(session, screen), session.page_tracker().pages());
    let here = pages
        .iter()
        .filter(|page| page.is_showing(&view) || !page.is_recognisable(&view));
    here.flat_map(|page| &page.elements)
        .filter(|it| !it.visible_matches(&view).is_empty())
        .map(|it| it.name().to_owned())
        .collect()
}

/// The first name with which a step would pick this node and no other on its screen.
///
/// It tries the names of the pages' elements, then the node's accessible name, text and placeholder, and then its
/// locators from the most stable down.
pub(crate) fn name_for(
    session: &Session,
    node: Node<'_>,
    interaction: Interaction,
) -> Option<String> {
    let view = view_of(session, node.snapshot());
    let is_node = |found: Node<'_>| {
        let mut outwards = [found].into_iter().chain(found.ancestors());
        // A tap on a button's text is a tap on the button.
        found.id() == node.id()
            || (interaction == Interaction::Tap
                && outwards
                    .find(|it| it.is_control())
                    .is_some_and(|it| it.id() == node.id()))
    };
    let picks_node = |name: &String| {
        let element = session.element(name);
        element
            .query()
            .is_ok_and(|query| pick::one(query, &view, interaction.purpose()).is_ok_and(is_node))
    };
    // The text of a field or a list is its value, which the step is about to change.
    let text = node
        .text()
        .filter(|_| !node.is_editable() && interaction != Interaction::Select);
    let words = [node.name(), text, node.placeholder().map(str::to_owned)]
        .into_iter()
        .flatten()
        .map(|it| tidy(&it));
    let words = words
        .filter(|it| (1..=MAX_NAME_LENGTH).contains(&it.chars().count()))
        .map(|it| Locator::quote(&it));
    element_names_on(session, node.snapshot())
        .into_iter()
        .chain(words)
        .chain(node.locators())
        .find(picks_node)
}
