//! How an element is found in a snapshot.

use std::sync::Arc;

use onelook_source::NodeId;

use crate::pages::{Place, Whereabouts};
use crate::selector::Selector;
use crate::{Error, ErrorKind, Locator, Node, Platform, Result, Snapshot, grid};

/// One look at the screen.
#[derive(Clone)]
pub(crate) struct View {
    pub snapshot: Snapshot,
    /// What is showing, and then the target's own platform, which differs in a web view.
    pub platforms: [Platform; 2],
    /// The server's answer, when the look was for a server locator.
    pub found: Option<Vec<NodeId>>,
    /// The other app whose screen this is, unless a check has shown that the scenario expects it.
    pub stranger: Option<String>,
    /// What this scenario has put into native fields.
    pub typed: Arc<Vec<String>>,
    pub whereabouts: Whereabouts,
}

/// A part of a table or list, which no one locator finds on every platform.
#[derive(Clone)]
pub(crate) enum Relation {
    Items,
    Body,
    Cell(String),
}

impl Relation {
    pub fn name(&self) -> &str {
        match self {
            Self::Items => "entry",
            Self::Body => "row",
            Self::Cell(column) => column,
        }
    }

    fn within<'a>(&self, outer: Node<'a>) -> Vec<Node<'a>> {
        match self {
            Self::Items => grid::items(outer),
            Self::Body => grid::body(outer),
            Self::Cell(title) => {
                let mut headers = outer.ancestors().take(4).filter_map(grid::header);
                let header =
                    headers.find(|header| *header != outer && grid::column(*header, title).is_some());
                header.and_then(|header| grid::cell(outer, header, title)).into_iter().collect()
            }
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Query {
    pub parent: Option<Arc<Query>>,
    pub selector: Selector,
    /// Takes the selector's place.
    pub relation: Option<Relation>,
    /// An element of the current page that takes the selector's place, where that page has one of this name.
    pub named: Option<String>,
    /// Keeps the matches that hold each of these.
    pub holding: Vec<Locator>,
    /// Picks one of the visible matches, from 0.
    pub position: Option<usize>,
    /// What messages call it, where that is not its locator.
    pub name: Option<String>,
    /// The page that declares it, and where.
    pub page: Option<String>,
    pub origin: Option<Place>,
    pub secret: bool,
}

impl Query {
    pub fn parse(locator: &str) -> Result<Self> {
        Ok(Self { selector: Selector::only(Locator::parse(locator)?), ..Self::default() })
    }

    fn with_declaration(&self, declared: Option<Arc<Query>>) -> Self {
        let (holding, position) = (self.holding.clone(), self.position);
        let parent = self.parent.clone().or_else(|| declared.as_ref()?.parent.clone());
        declared.map_or_else(
            || Self { named: None, ..self.clone() },
            |declared| Self { holding, position, parent, ..Query::clone(&declared) },
        )
    }

    /// What it means on this screen, with a page's element in place of its name.
    pub fn on(&self, view: &View) -> std::borrow::Cow<'_, Self> {
        let Some(name) = &self.named else { return std::borrow::Cow::Borrowed(self) };
        let declared = match view.found {
            Some(_) => self
                .on_the_server(&view.whereabouts, &view.platforms)
                .map(|query| Arc::new(query.into_owned())),
            None => view.element_named(name),
        };
        std::borrow::Cow::Owned(self.with_declaration(declared))
    }

    /// The query with a server locator that this stands for. With no snapshot to recognise a page in, a name
    /// means the last page's element, or the only one so named.
    pub fn on_the_server(
        &self,
        whereabouts: &Whereabouts,
        platforms: &[Platform],
    ) -> Option<std::borrow::Cow<'_, Self>> {
        let query = match &self.named {
            None => std::borrow::Cow::Borrowed(self),
            Some(name) => {
                let (last, pages) = (whereabouts.last(), whereabouts.pages());
                let only =
                    || pages.elements_named(name).next().filter(|_| pages.elements_named(name).count() == 1);
                let declared = last.as_ref().and_then(|last| last.element(name)).or_else(only)?;
                std::borrow::Cow::Owned(self.with_declaration(Some(declared.query.clone())))
            }
        };
        let is_remote =
            query.parent.is_none() && query.selector.alternatives(platforms).first()?.as_server().is_some();
        is_remote.then_some(query)
    }

    /// The locator that is tried first, with its parents and filters.
    pub fn locator(&self, platforms: &[Platform]) -> Result<Locator> {
        if self.relation.is_some() {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "a table's rows and cells are found by their layout, and have no locator",
            ));
        }
        let own = self.alternatives(platforms)?[0];
        let whole = self.parent.as_ref().map_or(Ok(own.clone()), |parent| {
            Ok::<_, Error>(parent.locator(platforms)?.then(own.as_str())?)
        })?;
        let filters = self.holding.iter().map(|inner| format!("has={inner}"));
        let mut filters = filters
            .chain(self.position.map(|position| format!("nth={}", position.min(u32::MAX as usize) + 1)));
        Ok(filters.try_fold(whole, |whole, filter| whole.then(&filter))?)
    }

    pub fn alternatives(&self, platforms: &[Platform]) -> Result<Vec<&Locator>> {
        let alternatives = self.selector.alternatives(platforms);
        if alternatives.is_empty() && self.relation.is_none() {
            let place = self.origin.as_ref().map(|origin| format!("{origin}: ")).unwrap_or_default();
            let name = self.name.as_deref().unwrap_or_default();
            return Err(Error::new(
                ErrorKind::Config,
                format!("{place}\"{name}\" has no locator for {}", platforms[0]),
            ));
        }
        Ok(alternatives)
    }

    /// How messages refer to it.
    pub fn label(&self, platforms: &[Platform]) -> String {
        let Some(name) = self.name.as_ref().or(self.named.as_ref()) else {
            return self.locator(platforms).map(|locator| format!("\"{locator}\"")).unwrap_or_default();
        };
        let holding: String = self.holding.iter().map(|inner| format!(" with {inner}")).collect();
        let position = self.position.map(|position| format!(", number {}", position.saturating_add(1)));
        format!("\"{name}{holding}{}\"", position.unwrap_or_default())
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
        self.relation.is_none()
            && self.selector.alternatives(platforms).iter().all(|locator| locator.is_textual())
    }

    pub fn matches<'a>(&self, view: &'a View) -> Result<Vec<Node<'a>>> {
        let query = self.on(view);
        let scopes = query.parent.as_ref().map(|parent| parent.matches(view)).transpose()?;
        let mut found = match (&query.relation, &scopes) {
            (Some(relation), Some(scopes)) => {
                in_order(scopes.iter().flat_map(|scope| relation.within(*scope)).collect())
            }
            _ => query.first_to_match(view, scopes.as_deref())?,
        };
        for inner in &query.holding {
            found.retain(|node| {
                node.find_all(inner)
                    .is_ok_and(|held| held.iter().any(|held| held.is_visible() || !node.is_visible()))
            });
        }
        Ok(query
            .position
            .map_or(found.clone(), |position| visible(found).into_iter().nth(position).into_iter().collect()))
    }

    /// The matches of the first alternative that shows any, or else of the first that has any.
    fn first_to_match<'a>(&self, view: &'a View, scopes: Option<&[Node<'a>]>) -> Result<Vec<Node<'a>>> {
        let mut hidden = Vec::new();
        for locator in self.alternatives(&view.platforms)? {
            let found = match &view.found {
                Some(found) if scopes.is_none() => {
                    locator.narrow(found.iter().filter_map(|&id| view.snapshot.node(id)).collect())
                }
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
                && node.value().is_some_and(|held| view.typed.iter().any(|it| it == held))
        };
        let is_textual = query.is_textual(&view.platforms);
        found.retain(|node| !(is_textual && is_typed(node)));
        if query.position.is_none() && query.holding.is_empty() && !found.iter().any(|node| node.is_legible())
        {
            let scopes = query.parent.as_ref().map(|parent| parent.matches(view)).transpose()?;
            for locator in query.alternatives(&view.platforms)? {
                found.extend(
                    phrase_matches(view, locator, scopes.as_deref())?.into_iter().filter(|it| !is_typed(it)),
                );
            }
        }
        Ok(in_order(found))
    }

    /// What must not be visible for it to be absent. On a screen that is no known page, a name stands for all
    /// its elements, or a page that merely failed to be recognised would prove them absent.
    pub fn suspects<'a>(&self, view: &'a View) -> Result<Vec<Node<'a>>> {
        let mut found = self.sightings(view)?;
        if let Some(name) = self.named.as_ref().filter(|_| view.found.is_none() && view.showing().is_empty())
        {
            for declared in view.whereabouts.pages().elements_named(name) {
                found.extend(
                    self.with_declaration(Some(declared.query.clone())).sightings(view).unwrap_or_default(),
                );
            }
        }
        Ok(found)
    }
}

fn find<'a>(view: &'a View, locator: &Locator, scopes: Option<&[Node<'a>]>) -> Result<Vec<Node<'a>>> {
    let Some(scopes) = scopes else { return Ok(view.snapshot.find_all(locator)?) };
    Ok(in_order(scopes.iter().map(|scope| scope.find_all(locator)).collect::<Result<Vec<_>, _>>()?.concat()))
}

/// Where the plain words that end a locator stand inside longer text.
fn phrase_matches<'a>(
    view: &'a View,
    locator: &Locator,
    scopes: Option<&[Node<'a>]>,
) -> Result<Vec<Node<'a>>> {
    let Some(words) = locator.final_words() else { return Ok(Vec::new()) };
    let outer = locator.stages().map(|(_, stage)| stage).collect::<Vec<_>>().into_iter().nth_back(1);
    let scopes = outer.map(|outer| find(view, &outer, scopes)).transpose()?.or(scopes.map(<[_]>::to_vec));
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
