//! Finds the nodes that a query matches on a screen.

use onelook_source::internal::controls::table::row_parts;
use onelook_source::internal::{LocatorExt, NodeExt};

use super::query::QueryTarget;
use super::relation::tables;
use super::{Query, View};
use crate::{Locator, Node, Result};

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
            found.retain(|node| row_parts(*node).iter().any(holds));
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
        let found = outer.matches(view)?;
        Ok(Some(match (&self.target, &outer.target) {
            (QueryTarget::TablePart { .. }, _)
                if outer.resolve(view).is_textual(&view.platforms) =>
            {
                tables(found)
            }
            (QueryTarget::TablePart { .. }, _) => found,
            (_, QueryTarget::TablePart { .. }) => found.into_iter().flat_map(row_parts).collect(),
            _ => found,
        }))
    }

    /// The matches of the first alternative that has a visible match, or else of the first that has any match.
    fn first_to_match<'a>(
        &self,
        view: &'a View,
        scopes: Option<&[Node<'a>]>,
    ) -> Result<Vec<Node<'a>>> {
        let mut hidden = Vec::new();
        for locator in self.alternatives(&view.platforms)? {
            let found = match &view.server_matches {
                Some(found) if scopes.is_none() => locator.apply_nth(
                    found
                        .iter()
                        .filter_map(|&id| view.snapshot.node(id))
                        .collect(),
                ),
                _ => find(view, locator, scopes)?,
            };
            if found.iter().any(|node| node.is_visible()) {
                return Ok(found);
            }
            hidden = if hidden.is_empty() { found } else { hidden };
        }
        Ok(hidden)
    }

    /// What can prove that it is present. Unlike in [`Query::matches`], plain words also match inside longer text if
    /// no whole text does: "declined" matches "Error: card declined".
    pub fn presence_matches<'a>(&self, view: &'a View) -> Result<Vec<Node<'a>>> {
        let query = self.resolve(view);
        let mut found = query.matches(view)?;
        // A native tree can report a nameless field's content as its text. What the scenario typed there must not
        // satisfy `I should see`.
        let is_typed = |node: &Node<'_>| {
            node.is_editable()
                && node.name().is_none()
                && node
                    .value()
                    .is_some_and(|held| view.typed_values.iter().any(|it| it == held))
        };
        let is_textual = query.is_textual(&view.platforms);
        found.retain(|node| !(is_textual && is_typed(node)));
        if query.position.is_none()
            && query.holding.is_empty()
            && !found.iter().any(|node| node.is_legible())
        {
            let scopes = query.scopes(view)?;
            for locator in query.alternatives(&view.platforms)? {
                found.extend(
                    phrase_matches(view, locator, scopes.as_deref())?
                        .into_iter()
                        .filter(|it| !is_typed(it)),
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

fn find<'a>(
    view: &'a View,
    locator: &Locator,
    scopes: Option<&[Node<'a>]>,
) -> Result<Vec<Node<'a>>> {
    let Some(scopes) = scopes else {
        return Ok(view.snapshot.find_all(locator)?);
    };
    Ok(in_document_order(
        scopes
            .iter()
            .map(|scope| scope.find_all(locator))
            .collect::<Result<Vec<_>, _>>()?
            .concat(),
    ))
}

/// The nodes whose text contains the plain words that end a locator, inside the scope that the rest of it gives.
fn phrase_matches<'a>(
    view: &'a View,
    locator: &Locator,
    scopes: Option<&[Node<'a>]>,
) -> Result<Vec<Node<'a>>> {
    let Some(words) = locator.final_words() else {
        return Ok(Vec::new());
    };
    let outer = locator
        .prefixes()
        .map(|(_, stage)| stage)
        .collect::<Vec<_>>()
        .into_iter()
        .nth_back(1);
    let scopes = outer
        .map(|outer| find(view, &outer, scopes))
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

/// Sorts nodes as they stand in the tree, and drops duplicates.
pub(super) fn in_document_order(mut nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    nodes.sort_by_key(|node| node.id());
    nodes.dedup();
    nodes
}

pub(crate) fn visible(mut nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    nodes.retain(|node| node.is_visible());
    nodes
}
