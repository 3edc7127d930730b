//! How an element is found in a snapshot.

use std::sync::Arc;

use onelook_source::NodeId;

use crate::selector::Selector;
use crate::{Error, Locator, Node, Platform, Result, Snapshot};

/// One look at the screen.
#[derive(Clone)]
pub(crate) struct View {
    pub snapshot: Snapshot,
    /// What is showing, and then the target's own platform, which differs in a web view.
    pub platforms: [Platform; 2],
    /// The server's answer, when the look was for a server locator.
    pub found: Option<Vec<NodeId>>,
}

#[derive(Clone, Default)]
pub(crate) struct Query {
    pub parent: Option<Arc<Query>>,
    pub selector: Selector,
    /// Picks one of the visible matches, from 0.
    pub position: Option<usize>,
    /// What messages call it, where that is not its locator.
    pub name: Option<String>,
    /// Where it was declared, as `file:line`.
    pub origin: Option<String>,
    pub secret: bool,
}

impl Query {
    pub fn parse(locator: &str) -> Result<Self> {
        Ok(Self { selector: Selector::only(Locator::parse(locator)?), ..Self::default() })
    }

    /// The locator that is tried first, with its parents and position.
    pub fn locator(&self, platforms: &[Platform]) -> Result<Locator> {
        let own = self.alternatives(platforms)?[0];
        let whole = match &self.parent {
            Some(parent) => parent.locator(platforms)?.then(own.as_str())?,
            None => own.clone(),
        };
        Ok(self
            .position
            .map_or(Ok(whole.clone()), |position| whole.then(&format!("nth={}", position + 1)))?)
    }

    pub fn alternatives(&self, platforms: &[Platform]) -> Result<Vec<&Locator>> {
        let alternatives = self.selector.alternatives(platforms);
        if alternatives.is_empty() {
            let place = self.origin.as_ref().map(|origin| format!("{origin}: ")).unwrap_or_default();
            let name = self.name.as_deref().unwrap_or_default();
            return Err(Error::new(
                crate::ErrorKind::Config,
                format!("{place}\"{name}\" has no locator for {}", platforms[0]),
            ));
        }
        Ok(alternatives)
    }

    /// How messages refer to it.
    pub fn label(&self, platforms: &[Platform]) -> String {
        match &self.name {
            Some(name) => format!("\"{name}\""),
            None => self.locator(platforms).map(|locator| format!("\"{locator}\"")).unwrap_or_default(),
        }
    }

    pub fn in_any_case(&self) -> Self {
        let mut lenient = self.clone();
        lenient
            .selector
            .choices
            .iter_mut()
            .filter(|_| self.position.is_none())
            .for_each(|(_, it)| *it = it.in_any_case());
        lenient
    }

    pub fn is_textual(&self, platforms: &[Platform]) -> bool {
        self.selector.alternatives(platforms).iter().all(|locator| locator.is_textual())
    }

    /// The matches of the first alternative that shows any, or else of the first that has any.
    pub fn matches<'a>(&self, view: &'a View) -> Result<Vec<Node<'a>>> {
        let mut best: Vec<Node<'a>> = Vec::new();
        for locator in self.alternatives(&view.platforms)? {
            let found = self.find(view, locator)?;
            if found.iter().any(|node| node.is_visible()) {
                best = found;
                break;
            }
            if best.is_empty() {
                best = found;
            }
        }
        Ok(match self.position {
            Some(position) => {
                best.into_iter().filter(|node| node.is_visible()).nth(position).into_iter().collect()
            }
            None => best,
        })
    }

    fn find<'a>(&self, view: &'a View, locator: &Locator) -> Result<Vec<Node<'a>>> {
        match (&self.parent, &view.found, locator.as_server()) {
            (None, Some(found), Some(_)) => {
                Ok(locator.narrow(found.iter().filter_map(|&id| view.snapshot.node(id)).collect()))
            }
            (None, ..) => Ok(view.snapshot.find_all(locator)?),
            (Some(parent), ..) => {
                let inside = parent.matches(view)?.into_iter().map(|scope| scope.find_all(locator));
                Ok(in_order(inside.collect::<Result<Vec<_>, _>>()?.concat()))
            }
        }
    }

    /// Like [`Query::matches`], but plain words also match inside longer text.
    pub fn sightings<'a>(&self, view: &'a View) -> Result<Vec<Node<'a>>> {
        let mut found = self.matches(view)?;
        if self.position.is_none() && !found.iter().any(|node| node.is_visible()) {
            let scopes = self.parent.as_ref().map(|parent| parent.matches(view)).transpose()?;
            for locator in self.alternatives(&view.platforms)? {
                found.extend(phrase_matches(view, locator, scopes.as_deref())?);
            }
        }
        Ok(in_order(found))
    }

    /// The server locator to look with, if this is one.
    pub fn server_locator(&self, platforms: &[Platform]) -> Result<Option<&Locator>> {
        let alternatives = self.alternatives(platforms)?;
        let Some(&server) = alternatives.iter().find(|locator| locator.as_server().is_some()) else {
            return Ok(None);
        };
        if alternatives.len() > 1 || self.parent.is_some() {
            return Err(Error::invalid(format!(
                "the server locator `{server}` cannot have alternatives or a parent"
            )));
        }
        Ok(Some(server))
    }
}

/// Where the plain words that end a locator stand inside longer text.
fn phrase_matches<'a>(
    view: &'a View,
    locator: &Locator,
    scopes: Option<&[Node<'a>]>,
) -> Result<Vec<Node<'a>>> {
    let mut stages: Vec<_> = locator.stages().collect();
    let last = stages.pop().and_then(|(last, _)| Locator::parse(last).ok());
    let Some(words) = last.as_ref().and_then(Locator::as_words) else { return Ok(Vec::new()) };
    let scopes = match (stages.pop(), scopes) {
        (None, scopes) => scopes.map(<[_]>::to_vec),
        (Some((_, outer)), None) => Some(view.snapshot.find_all(&outer)?),
        (Some((_, outer)), Some(scopes)) => {
            Some(scopes.iter().map(|scope| scope.find_all(&outer)).collect::<Result<Vec<_>, _>>()?.concat())
        }
    };
    let mut found = view.snapshot.find_phrase(words);
    found
        .retain(|&node| scopes.as_ref().is_none_or(|scopes| scopes.iter().any(|scope| scope.contains(node))));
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
