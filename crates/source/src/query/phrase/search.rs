//! The part of a screen that a phrase is looked for in, and the words that are found there.

use crate::content::{has_words, in_document_order, prefer};
use crate::query::evaluate::evaluate;
use crate::query::locator::Locator;
use crate::strings::caseless;
use crate::text::fold;
use crate::tree::{DOCUMENT, Node, Snapshot};

/// Gives the matches of a page's element of this name, or none if the page has no such element.
type Names<'a, 'n> = &'n dyn Fn(&str) -> Vec<Node<'a>>;

/// A search for phrases in some part of a screen.
#[derive(Clone)]
pub struct PhraseSearch<'a, 'n> {
    screen: &'a Snapshot,
    /// A match must lie in one node of each of these sets.
    scopes: Vec<Vec<Node<'a>>>,
    names: Option<Names<'a, 'n>>,
    /// Whether the element's words may be a part of longer text, as they may for `I should see`.
    pub(super) looks_inside_text: bool,
}

/// A quoted text as a locator. One that is not a locator stands for itself.
fn locator_for(text: &str) -> Option<Locator> {
    let parsed = Locator::parse(text)
        .ok()
        .filter(|it| it.as_phrase().is_none());
    parsed.or_else(|| Locator::parse(&Locator::quote(text)).ok())
}

/// The plain words that a quoted text is, unless it is another kind of locator.
pub(super) fn plain_words(text: &str) -> Option<String> {
    let locator = locator_for(text).filter(|it| it.parts.len() == 1)?;
    locator.final_words().map(str::to_owned)
}

impl<'a, 'n> PhraseSearch<'a, 'n> {
    /// Searches inside these nodes, or else the whole screen.
    pub fn new(screen: &'a Snapshot, within: Option<Vec<Node<'a>>>) -> Self {
        Self {
            screen,
            scopes: within.into_iter().collect(),
            names: None,
            looks_inside_text: false,
        }
    }

    /// Takes a quoted text for the name of a page's element where it can.
    #[must_use]
    pub fn with_names(mut self, names: Names<'a, 'n>) -> Self {
        self.names = Some(names);
        self
    }

    /// Also finds a phrase's words inside longer text, if it gives no kind and no ordinal.
    #[must_use]
    pub fn inside_text(mut self) -> Self {
        self.looks_inside_text = true;
        self
    }

    pub(crate) fn screen(&self) -> &'a Snapshot {
        self.screen
    }

    /// The same search, only inside one of these too.
    pub(super) fn narrowed(mut self, scope: Vec<Node<'a>>) -> Self {
        self.scopes.push(in_document_order(scope));
        self
    }

    /// The same search on the whole screen.
    pub(super) fn everywhere(&self) -> Self {
        Self {
            scopes: Vec::new(),
            ..self.clone()
        }
    }

    pub(super) fn holds(&self, node: Node<'_>) -> bool {
        let is_in = |scope: &Vec<Node<'_>>| scope.iter().any(|it| it.contains(node));
        self.scopes.iter().all(is_in)
    }

    /// Those of the nodes that lie in the part that is searched.
    pub(super) fn keep(&self, nodes: impl IntoIterator<Item = Node<'a>>) -> Vec<Node<'a>> {
        in_document_order(nodes.into_iter().filter(|it| self.holds(*it)).collect())
    }

    fn evaluate(&self, locator: &Locator) -> Vec<Node<'a>> {
        let narrowest = self.scopes.last().map(|it| in_document_order(it.clone()));
        let scopes = narrowest.map_or(vec![DOCUMENT], |all| {
            all.iter().map(|it| it.index).collect()
        });
        let found = evaluate(self.screen, &scopes, locator).unwrap_or_default();
        self.keep(found.into_iter().map(|index| self.screen.at(index)))
    }

    /// Whether a page has an element of this name that is on the screen.
    pub(super) fn is_a_name(&self, text: &str) -> bool {
        self.names.is_some_and(|names| !names(text).is_empty())
    }

    /// What a quoted text matches as a whole, hidden matches included.
    pub(crate) fn whole_matches(&self, text: &str) -> Vec<Node<'a>> {
        let named = self.keep(self.names.map(|names| names(text)).unwrap_or_default());
        match locator_for(text) {
            Some(locator) if named.is_empty() => self.evaluate(&locator),
            _ => named,
        }
    }

    /// The same in any case and with any decoration, even where something else has the very words.
    pub(super) fn lenient_matches(&self, text: &str) -> Vec<Node<'a>> {
        locator_for(text).map_or_else(Vec::new, |it| self.evaluate(&it.ignoring_case()))
    }

    /// The elements that have these plain words inside longer text.
    pub(super) fn partial_matches(&self, text: &str) -> Vec<Node<'a>> {
        plain_words(text).map_or_else(Vec::new, |it| self.keep(self.screen.find_phrase(&it)))
    }

    /// Where a person reads these words, from the plainest case on: as a whole text or a field's value, and inside longer
    /// text. A name that is not drawn counts only if no drawn words match.
    pub(super) fn where_shown(&self, text: &str) -> [Vec<Node<'a>>; 2] {
        let wanted = plain_words(text).map(|it| caseless(&it));
        let holds_it = |it: &Node<'_>| {
            it.is_editable()
                && !it.is_password()
                && wanted.is_some()
                && it.value().map(|held| caseless(&fold(held))) == wanted
        };
        let mut whole = self.whole_matches(text);
        whole.retain(|it| it.is_visible());
        let mut whole = prefer(whole, has_words);
        whole.extend(
            self.keep(
                self.screen
                    .nodes()
                    .filter(holds_it)
                    .filter(|it| it.is_visible()),
            ),
        );
        let mut partial = self.partial_matches(text);
        partial.retain(|it| it.is_visible());
        [in_document_order(whole), partial]
    }
}
