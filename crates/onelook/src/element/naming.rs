//! Chooses what to call an element in a step, for the recorder and for completion in the shell.

use crate::find::pick::PickPurpose;
use crate::find::{ElementName, Naming, View};
use crate::{Node, Session, Snapshot};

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

/// The plainest name with which a step would pick this node and no other on its screen. The names of the pages' elements
/// come first.
pub(crate) fn name_for(
    session: &Session,
    node: Node<'_>,
    interaction: Option<Interaction>,
) -> Option<ElementName> {
    let view = view_of(session, node.snapshot());
    let purpose = interaction.map_or_else(|| PickPurpose::usual_for(node), Interaction::purpose);
    let naming = Naming::new(&view, view.snapshot.node(node.id())?, purpose);
    let picks_it = |name: &String| {
        session
            .element(name)
            .query()
            .is_ok_and(|it| naming.is_picked_by(it))
    };
    let declared = element_names_on(session, node.snapshot())
        .into_iter()
        .find(picks_it);
    declared
        .map(ElementName::Words)
        .or_else(|| naming.in_words())
}
