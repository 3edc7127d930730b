//! The nodes that a query matches on a screen.

use onelook_source::widgets::table::row_parts;

use super::query::Subject;
use super::relation::tables;
use super::{Query, View};
use crate::{Locator, Node, Result};

impl Query {
    pub fn matches<'a>(&self, view: &'a View) -> Result<Vec<Node<'a>>> {
        let query = self.on(view);
        let scopes = query.scopes(view)?;
        let mut found = match (&query.subject, scopes) {
            (Subject::Part { relation, .. }, Some(wholes)) => relation.within(wholes),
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
        // Each row may have a button that shows only under the mouse.
        Ok(nth(Node::is_visible)
            .or_else(|| nth(Node::is_laid_out))
            .into_iter()
            .collect())
    }

    /// What it lies within.
    pub fn scopes<'a>(&self, view: &'a View) -> Result<Option<Vec<Node<'a>>>> {
        let Some(outer) = &self.within else {
            return Ok(None);
        };
        let found = outer.matches(view)?;
        Ok(Some(match (&self.subject, &outer.subject) {
            (Subject::Part { .. }, _) if outer.on(view).is_textual(&view.platforms) => {
                tables(found)
            }
            (Subject::Part { .. }, _) => found,
            (_, Subject::Part { .. }) => found.into_iter().flat_map(row_parts).collect(),
            _ => found,
        }))
    }

    /// The matches of the first alternative that shows any, or else of the first that has any.
    fn first_to_match<'a>(
        &self,
        view: &'a View,
        scopes: Option<&[Node<'a>]>,
    ) -> Result<Vec<Node<'a>>> {
        let mut hidden = Vec::new();
        for locator in self.alternatives(&view.platforms)? {
            let found = match &view.found {
                Some(found) if scopes.is_none() => locator.narrow(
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

    /// Like [`Query::matches`], but plain words also match inside longer text.
    pub fn sightings<'a>(&self, view: &'a View) -> Result<Vec<Node<'a>>> {
        let query = self.on(view);
        let mut found = query.matches(view)?;
        // The tree cannot always tell a nameless field's content from its placeholder, or from text to read.
        let is_typed = |node: &Node<'_>| {
            node.is_editable()
                && node.name().is_none()
                && node
                    .value()
                    .is_some_and(|held| view.typed.iter().any(|it| it == held))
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
        Ok(in_order(found))
    }

    /// What must not be visible for it to be absent. On a screen that is no known page, a name stands for all
    /// its elements, or a page that merely failed to be recognised would prove them absent.
    pub fn suspects<'a>(&self, view: &'a View) -> Result<Vec<Node<'a>>> {
        let mut found = self.sightings(view)?;
        let name = self.page_name().filter(|_| view.found.is_none());
        for declared in name
            .map(|name| view.names.on_unknown_screen(name, view))
            .unwrap_or_default()
        {
            found.extend(
                self.meaning(Some(declared))
                    .sightings(view)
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
    Ok(in_order(
        scopes
            .iter()
            .map(|scope| scope.find_all(locator))
            .collect::<Result<Vec<_>, _>>()?
            .concat(),
    ))
}

/// Where the plain words that end a locator stand inside longer text.
fn phrase_matches<'a>(
    view: &'a View,
    locator: &Locator,
    scopes: Option<&[Node<'a>]>,
) -> Result<Vec<Node<'a>>> {
    let Some(words) = locator.final_words() else {
        return Ok(Vec::new());
    };
    let outer = locator
        .stages()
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

pub(crate) fn in_order(mut nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    nodes.sort_by_key(|node| node.id());
    nodes.dedup();
    nodes
}

pub(crate) fn visible(mut nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    nodes.retain(|node| node.is_visible());
    nodes
}
