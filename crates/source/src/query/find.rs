//! Finds what a locator or a phrase matches.

use super::evaluate::evaluate;
use super::locator::{Locator, LocatorPart, Side};
use super::phrase::{PhraseSearch, PlaceError};
use crate::content::{extent, gap, outermost_wrapper, prefer, share_a_column};
use crate::error::LocatorError;
use crate::thresholds::EDGE_SLACK;
use crate::tree::{DOCUMENT, Node, Snapshot};

/// Finding.
impl Snapshot {
    /// The matches in document order, hidden ones included. A phrase whose place is missing or ambiguous has none.
    ///
    /// # Errors
    /// For a server locator, and for an XPath that selects something other than elements.
    pub fn find_all(&self, locator: &Locator) -> Result<Vec<Node<'_>>, LocatorError> {
        find(self, DOCUMENT, locator)
    }
}

/// Finding.
impl Node<'_> {
    /// The matches inside this node, as for `this >> locator`.
    pub fn find_all(self, locator: &Locator) -> Result<Vec<Self>, LocatorError> {
        find(self.snapshot, self.index, locator)
    }
}

fn find<'a>(
    snapshot: &'a Snapshot,
    scope: u32,
    locator: &Locator,
) -> Result<Vec<Node<'a>>, LocatorError> {
    let within = (scope != DOCUMENT).then(|| vec![snapshot.at(scope)]);
    if let Some(found) = PhraseSearch::new(snapshot, within).matches_of(locator) {
        return Ok(found.unwrap_or_default());
    }
    let found = evaluate(snapshot, &[scope], locator)
        .map_err(|reason| LocatorError::new(locator.as_str(), reason))?;
    Ok(found.into_iter().map(|index| snapshot.at(index)).collect())
}

impl<'a> PhraseSearch<'a, '_> {
    /// What a locator matches, unless it is no phrase.
    pub fn matches_of(&self, locator: &Locator) -> Option<Result<Vec<Node<'a>>, PlaceError>> {
        let LocatorPart::Phrase(phrase, written) = &*locator.parts.first()?.1 else {
            return None;
        };
        let as_words = written
            .iter()
            .flat_map(|it| self.whole_matches(&Locator::quote(it)));
        let as_words: Vec<_> = as_words.filter(|it| it.is_visible()).collect();
        Some(match as_words.is_empty() {
            true => self.find(phrase).map(|it| it.nodes),
            false => Ok(as_words),
        })
    }

    /// Of some matches of a locator, those that are nearest to what it puts them beside. With no such place, all of them.
    ///
    /// `below=` and `above=` match in any column, and here those in the anchor's own come first.
    pub fn nearest_of(&self, locator: &Locator, mut nodes: Vec<Node<'a>>) -> Vec<Node<'a>> {
        let anchors = match locator.parts.last().map(|it| &*it.1) {
            Some(LocatorPart::Phrase(phrase, _)) => {
                self.find(phrase).map(|it| it.anchors).unwrap_or_default()
            }
            Some(LocatorPart::Relative(side, anchor)) => {
                let mut shown = self.screen().find_all(anchor).unwrap_or_default();
                shown.retain(|it| it.is_visible());
                let [anchor] = shown[..] else { return nodes };
                if matches!(side, Side::Above | Side::Below) {
                    let column = extent(outermost_wrapper(anchor));
                    nodes = prefer(nodes, |it| {
                        extent(it)
                            .zip(column)
                            .is_some_and(|(a, b)| share_a_column(a, b))
                    });
                }
                shown
            }
            _ => Vec::new(),
        };
        let distance = |node: Node<'_>| {
            let boxes = anchors
                .iter()
                .filter_map(|it| extent(*it).zip(extent(node)));
            boxes.map(|(anchor, own)| gap(anchor, own)).sum::<f64>()
        };
        let least = nodes
            .iter()
            .map(|it| distance(*it))
            .fold(f64::INFINITY, f64::min);
        nodes.retain(|it| distance(*it) <= least + EDGE_SLACK);
        nodes
    }
}
