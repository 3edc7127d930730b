//! Finds the nodes that a query matches on a screen.

use onelook_source::internal::collections::row_parts;
use onelook_source::internal::content::{in_document_order, words_in};
use onelook_source::internal::text::fold;
use onelook_source::internal::{LocatorExt, NodeExt, PhraseExt, PhraseSearch};
use onelook_source::{Kind, Phrase};

use super::query::QueryTarget;
use super::relation::cells;
use super::{Query, RetryReason, View};
use crate::{Error, Locator, Node};

type Result<T> = std::result::Result<T, RetryReason>;

impl Query {
    /// Every match, visible or not.
    pub fn matches<'a>(&self, view: &'a View) -> Result<Vec<Node<'a>>> {
        let query = self.resolve(view);
        let scopes = query.scopes(view)?;
        let mut found = match (&query.target, scopes) {
            (QueryTarget::TablePart { relation, .. }, Some(containers)) => {
                relation.within(containers)
            }
            (_, scopes) => query.first_to_match(view, scopes.as_deref())?,
        };
        for inner in &query.holding {
            let holds = |node: &Node<'_>| {
                node.find_all(inner).is_ok_and(|held| {
                    held.iter()
                        .any(|held| held.is_visible() || !node.is_visible())
                })
            };
            // Words that share their element with a link are a text of their own too.
            let says_it = |node: &Node<'_>| {
                inner
                    .final_words()
                    .is_some_and(|words| words_in(*node).any(|it| fold(&it) == words))
            };
            found.retain(|node| row_parts(*node).iter().any(|it| holds(it) || says_it(it)));
        }
        let Some(position) = query.position else {
            return Ok(found);
        };
        let nth = |counts: fn(Node<'a>) -> bool| {
            found.iter().copied().filter(|it| counts(*it)).nth(position)
        };
        // If too few are visible, transparent ones count too: each row may have a button that shows only on hover.
        Ok(nth(Node::is_visible)
            .or_else(|| nth(Node::is_laid_out))
            .into_iter()
            .collect())
    }

    /// The nodes that its matches must lie inside, or `None` for the whole screen.
    pub fn scopes<'a>(&self, view: &'a View) -> Result<Option<Vec<Node<'a>>>> {
        let Some(outer) = &self.within else {
            return Ok(None);
        };
        Ok(Some(match (&self.target, &outer.target) {
            (QueryTarget::TablePart { .. }, _) => outer.collections(view)?,
            (_, QueryTarget::TablePart { .. }) => outer
                .matches(view)?
                .into_iter()
                .flat_map(row_parts)
                .collect(),
            _ => outer.matches(view)?,
        }))
    }

    /// Runs a search for phrases in the query's scope. A step's phrase may quote the names of the page's elements. A page's
    /// own may not, since it could name itself.
    fn search<'a, T>(
        &self,
        view: &'a View,
        scopes: Option<&[Node<'a>]>,
        run: impl FnOnce(PhraseSearch<'a, '_>) -> T,
    ) -> T {
        let names = |name: &str| {
            let declared = self
                .declaration()
                .is_none()
                .then(|| view.names.on_screen(name, view));
            declared
                .flatten()
                .and_then(|it| it.matches(view).ok())
                .unwrap_or_default()
        };
        run(PhraseSearch::new(&view.snapshot, scopes.map(<[_]>::to_vec)).with_names(&names))
    }

    /// What its words, or its phrase, would match as this kind.
    fn matches_as<'a>(&self, view: &'a View, kind: Kind) -> Result<Vec<Node<'a>>> {
        let scopes = self.scopes(view)?;
        for locator in self.alternatives(&view.platforms)? {
            let own = locator.as_phrase().cloned();
            let phrase = own
                .unwrap_or_else(|| Phrase::words(locator.as_str()))
                .kind(kind);
            let locator = Locator::of_phrase(&phrase, None).map_err(Error::from)?;
            let found = self.find(view, &locator, scopes.as_deref())?;
            if !found.is_empty() {
                return Ok(found);
            }
        }
        Ok(Vec::new())
    }

    /// The tables or lists that its words are the title of. If there are none, its matches.
    pub fn collections<'a>(&self, view: &'a View) -> Result<Vec<Node<'a>>> {
        let query = self.resolve(view);
        let is_a_title = query.is_textual(&view.platforms)
            && query.position.is_none()
            && query.holding.is_empty();
        let named = is_a_title
            .then(|| query.matches_as(view, Kind::Table))
            .transpose()?;
        named
            .filter(|it| !it.is_empty())
            .map_or_else(|| query.matches(view), Ok)
    }

    /// If it looks for words inside a row, that row's cell in the column with this title.
    pub(super) fn cells_under_words<'a>(&self, view: &'a View) -> Vec<Node<'a>> {
        let Some(words) = self.words(&view.platforms) else {
            return Vec::new();
        };
        let is_in_a_row = self
            .within
            .as_ref()
            .is_some_and(|it| matches!(it.target, QueryTarget::TablePart { .. }));
        let found = match self.phrase(&view.platforms) {
            Some(phrase) if phrase.has_places() => self.matches_as(view, Kind::Cell).ok(),
            None if is_in_a_row => self
                .scopes(view)
                .ok()
                .flatten()
                .map(|rows| cells(rows, &words)),
            _ => None,
        };
        found.unwrap_or_default()
    }

    /// Of some of its matches, those nearest to what it puts them beside.
    pub(super) fn nearest<'a>(&self, view: &'a View, matches: Vec<Node<'a>>) -> Vec<Node<'a>> {
        let (scopes, locators) = (
            self.scopes(view).ok().flatten(),
            self.locators(&view.platforms),
        );
        self.search(view, scopes.as_deref(), |search| {
            locators
                .iter()
                .fold(matches, |left, locator| search.nearest_of(locator, left))
        })
    }

    fn find<'a>(
        &self,
        view: &'a View,
        locator: &Locator,
        scopes: Option<&[Node<'a>]>,
    ) -> Result<Vec<Node<'a>>> {
        if let Some(found) = self.search(view, scopes, |it| it.matches_of(locator)) {
            return found.map_err(RetryReason::Place);
        }
        let found = match scopes {
            Some(scopes) => scopes.iter().map(|it| it.find_all(locator)).collect(),
            None => view.snapshot.find_all(locator).map(|it| vec![it]),
        };
        Ok(in_document_order(found.map_err(Error::from)?.concat()))
    }

    /// The nodes whose text contains the plain words that end a locator, inside the scope that the rest of it gives.
    fn matches_inside_text<'a>(
        &self,
        view: &'a View,
        locator: &Locator,
        scopes: Option<&[Node<'a>]>,
    ) -> Result<Vec<Node<'a>>> {
        if let Some(found) = self.search(view, scopes, |it| it.inside_text().matches_of(locator)) {
            return Ok(found.unwrap_or_default());
        }
        let Some(words) = locator.final_words() else {
            return Ok(Vec::new());
        };
        let stages: Vec<_> = locator.prefixes().map(|(_, stage)| stage).collect();
        let scopes = stages
            .into_iter()
            .nth_back(1)
            .map(|outer| self.find(view, &outer, scopes))
            .transpose()?
            .or(scopes.map(<[_]>::to_vec));
        let mut found = view.snapshot.find_phrase(words);
        found.retain(|&node| {
            scopes
                .as_ref()
                .is_none_or(|scopes| scopes.iter().any(|scope| scope.contains(node)))
        });
        Ok(found)
    }

    /// The matches of the first alternative that has a visible match, or else of the first that has any match.
    fn first_to_match<'a>(
        &self,
        view: &'a View,
        scopes: Option<&[Node<'a>]>,
    ) -> Result<Vec<Node<'a>>> {
        let mut hidden = Ok(Vec::new());
        for locator in self.alternatives(&view.platforms)? {
            let found = match &view.server_matches {
                Some(found) if scopes.is_none() => Ok(locator.apply_nth(
                    found
                        .iter()
                        .filter_map(|&id| view.snapshot.node(id))
                        .collect(),
                )),
                _ => self.find(view, locator, scopes),
            };
            match (&found, &hidden) {
                (Ok(all), _) if all.iter().any(|node| node.is_visible()) => return found,
                (Err(RetryReason::Fatal(_)), _) => return found,
                (_, Ok(earlier)) if earlier.is_empty() => hidden = found,
                _ => {}
            }
        }
        hidden
    }

    /// What can prove that it is present. Unlike in [`Query::matches`], plain words also match inside longer text if
    /// no whole text does: "declined" matches "Error: card declined".
    pub fn presence_matches<'a>(&self, view: &'a View) -> Result<Vec<Node<'a>>> {
        let query = self.resolve(view);
        // A phrase's place may itself be settled by words inside longer text, so that search comes first.
        if let [locator] = query.locators(&view.platforms)[..]
            && locator.as_phrase().is_some()
            && query.position.is_none()
            && query.holding.is_empty()
        {
            let scopes = query.scopes(view)?;
            let found = query.search(view, scopes.as_deref(), |it| {
                it.inside_text().matches_of(locator)
            });
            let found = found
                .unwrap_or(Ok(Vec::new()))
                .map_err(RetryReason::Place)?;
            let is_own_input =
                |it: &Node<'_>| query.is_textual(&view.platforms) && is_typed(view, *it);
            return Ok(found.into_iter().filter(|it| !is_own_input(it)).collect());
        }
        let mut found = query.matches(view)?;
        let is_textual = query.is_textual(&view.platforms);
        found.retain(|node| !(is_textual && is_typed(view, *node)));
        if query.position.is_none()
            && query.holding.is_empty()
            && !found.iter().any(|node| node.is_legible())
        {
            let scopes = query.scopes(view)?;
            for locator in query.alternatives(&view.platforms)? {
                found.extend(
                    query
                        .matches_inside_text(view, locator, scopes.as_deref())?
                        .into_iter()
                        .filter(|it| !is_typed(view, *it)),
                );
            }
        }
        Ok(in_document_order(found))
    }

    /// What must not be visible for it to be absent.
    ///
    /// On a screen that is no known page, a name stands for the elements of that name on all pages. Otherwise a page
    /// that merely failed to be recognised would prove its elements absent.
    pub fn absence_matches<'a>(&self, view: &'a View) -> Result<Vec<Node<'a>>> {
        let mut found = self.presence_matches(view)?;
        let name = self
            .unresolved_name()
            .filter(|_| view.server_matches.is_none());
        for declared in name
            .map(|name| view.names.on_unknown_screen(name, view))
            .unwrap_or_default()
        {
            found.extend(
                self.with_declared(Some(declared))
                    .presence_matches(view)
                    .unwrap_or_default(),
            );
        }
        Ok(found)
    }
}

/// Whether it is a native field that holds what the scenario typed. A native tree can report a nameless field's content
/// as its text, which must not satisfy `I should see`.
fn is_typed(view: &View, node: Node<'_>) -> bool {
    let was_typed = |held| view.typed_values.iter().any(|it| it == held);
    node.is_editable() && node.name().is_none() && node.value().is_some_and(was_typed)
}

pub(crate) fn visible(mut nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    nodes.retain(|node| node.is_visible());
    nodes
}
