//! What an element looks for: a locator or a page's name for one, a scope, and filters.

use std::sync::Arc;

use onelook_source::internal::{LocatorExt, PhraseExt};
use onelook_source::{Kind, Phrase};

use super::{Declaration, TableRelation};
use crate::{Error, ErrorKind, Locator, Platform, Result};

#[derive(Clone)]
pub(super) enum QueryTarget {
    /// A locator, as a test wrote it.
    Locator(Locator),
    /// A page's element.
    Declared(Arc<Declaration>),
    /// The current page's element of this name, or else what the name matches as a locator.
    Named {
        name: String,
        fallback: Locator,
        is_secret: bool,
    },
    /// A part of the table or list that the query lies within. `name` is what messages call it.
    TablePart {
        relation: TableRelation,
        name: String,
    },
}

#[derive(Clone)]
pub(crate) struct Query {
    pub(super) target: QueryTarget,
    /// The scope: matches must lie inside a match of this query.
    pub(super) within: Option<Arc<Query>>,
    /// Keeps only the matches that contain a match of each of these.
    pub(super) holding: Vec<Locator>,
    /// Picks one of the visible matches, from 0.
    pub(super) position: Option<usize>,
}

/// Building a query.
impl Query {
    pub(super) fn new(target: QueryTarget) -> Self {
        Self {
            target,
            within: None,
            holding: Vec::new(),
            position: None,
        }
    }

    pub fn parse(locator: &str) -> Result<Self> {
        Ok(Self::of(Locator::parse(locator)?))
    }

    pub fn of(locator: Locator) -> Self {
        Self::new(QueryTarget::Locator(locator))
    }

    pub fn declared(declaration: Declaration) -> Self {
        Self::new(QueryTarget::Declared(Arc::new(declaration)))
    }

    pub fn named(name: &str, is_secret: bool) -> Result<Self> {
        let fallback = Locator::parse(name).or_else(|_| Locator::parse(&Locator::quote(name)))?;
        Ok(Self::new(QueryTarget::Named {
            name: name.trim().to_owned(),
            fallback,
            is_secret,
        }))
    }

    /// A part of this table or list, which messages call `label`.
    pub fn table_part(&self, relation: TableRelation, label: &str) -> Self {
        let name = format!("{} of {}", relation.name(), label.trim_matches('"'));
        Self::new(QueryTarget::TablePart { relation, name }).within(Arc::new(self.clone()))
    }

    pub fn within(self, outer: Arc<Self>) -> Self {
        Self {
            within: Some(outer),
            ..self
        }
    }

    pub fn holding(mut self, inner: Locator) -> Self {
        self.holding.push(inner);
        self
    }

    pub fn at(self, index: usize) -> Self {
        // A query with a position has one match at most, so `at(2).at(0)` is `at(2)`, and `at(2).at(1)` is nothing.
        let position = self
            .position
            .map_or(index, |fixed| if index == 0 { fixed } else { usize::MAX });
        Self {
            position: Some(position),
            ..self
        }
    }

    /// Changes its declaration, if it has one.
    pub fn map_declaration(mut self, change: impl FnOnce(&mut Declaration)) -> Self {
        if let QueryTarget::Declared(declaration) = &mut self.target {
            change(Arc::make_mut(declaration));
        }
        self
    }

    /// Puts a component's element inside `root`, the page's element that holds the component.
    pub fn rooted(&self, root: &Arc<Self>) -> Self {
        let outer = self
            .within
            .as_ref()
            .map_or_else(|| root.clone(), |outer| Arc::new(outer.rooted(root)));
        self.clone()
            .within(outer)
            .map_declaration(|it| it.page = root.page().map(Into::into))
    }

    /// The same query, matching words in any case. One with a position stays as it is, since more matches would
    /// change what the position means.
    pub fn ignoring_case(&self) -> Self {
        let mut lenient = self.clone();
        let relax = |locator: &mut Locator| *locator = locator.ignoring_case();
        match &mut lenient.target {
            _ if self.position.is_some() => {}
            QueryTarget::Locator(locator)
            | QueryTarget::Named {
                fallback: locator, ..
            } => relax(locator),
            QueryTarget::Declared(declaration) => {
                Arc::make_mut(declaration)
                    .locators
                    .entries
                    .iter_mut()
                    .for_each(|(_, it)| relax(it));
            }
            QueryTarget::TablePart { .. } => {}
        }
        lenient
    }
}

/// Reading a query.
impl Query {
    pub fn declaration(&self) -> Option<&Declaration> {
        if let QueryTarget::Declared(declaration) = &self.target {
            Some(declaration)
        } else {
            None
        }
    }

    /// The page that declares it.
    pub fn page(&self) -> Option<&str> {
        self.declaration()?.page.as_deref()
    }

    /// The name that is yet to be looked up among the pages' elements.
    pub fn unresolved_name(&self) -> Option<&str> {
        if let QueryTarget::Named { name, .. } = &self.target {
            Some(name)
        } else {
            None
        }
    }

    pub fn is_secret(&self) -> bool {
        matches!(
            self.target,
            QueryTarget::Named {
                is_secret: true,
                ..
            }
        ) || self.declaration().is_some_and(|it| it.is_secret)
    }

    /// Its own alternatives, in the order in which they are tried.
    pub fn locators(&self, platforms: &[Platform]) -> Vec<&Locator> {
        match &self.target {
            QueryTarget::Locator(locator)
            | QueryTarget::Named {
                fallback: locator, ..
            } => vec![locator],
            QueryTarget::Declared(declaration) => declaration.locators.alternatives(platforms),
            QueryTarget::TablePart { .. } => Vec::new(),
        }
    }

    /// Like [`Query::locators`], but it is an error if a page's element has none for this platform.
    pub(super) fn alternatives(&self, platforms: &[Platform]) -> Result<Vec<&Locator>> {
        match (self.locators(platforms), self.declaration()) {
            (none, Some(Declaration { location, name, .. })) if none.is_empty() => {
                let cause = format!("{location}: \"{name}\" has no locator for {}", platforms[0]);
                Err(Error::new(ErrorKind::Config, cause))
            }
            (locators, _) => Ok(locators),
        }
    }

    /// The whole query as one locator: its scope, its first alternative and its filters.
    pub fn locator(&self, platforms: &[Platform]) -> Result<Locator> {
        let Some(&own) = self.alternatives(platforms)?.first() else {
            let cause = "a table's rows and cells are found by their layout, and have no locator";
            return Err(Error::new(ErrorKind::Unsupported, cause));
        };
        let whole = match &self.within {
            Some(outer) => outer.locator(platforms)?.then(own.as_str())?,
            None => own.clone(),
        };
        let nth = self
            .position
            .map(|position| format!("nth={}", position.min(u32::MAX as usize) + 1));
        let mut filters = self
            .holding
            .iter()
            .map(|inner| format!("has={inner}"))
            .chain(nth);
        Ok(filters.try_fold(whole, |whole, filter| whole.then(&filter))?)
    }

    /// How messages refer to it.
    pub fn label(&self, platforms: &[Platform]) -> String {
        let name = match &self.target {
            QueryTarget::Locator(own) => {
                if let Some(phrase) = own.as_phrase() {
                    let outer = self
                        .within
                        .as_ref()
                        .map(|it| format!(" in {}", it.label(platforms)));
                    return format!("{phrase}{}", outer.unwrap_or_default());
                }
                return match (self.locator(platforms), &self.within) {
                    (Err(_), Some(outer)) => format!("\"{own}\" in {}", outer.label(platforms)),
                    (whole, _) => format!("\"{}\"", whole.as_ref().unwrap_or(own)),
                };
            }
            QueryTarget::Declared(declaration) => &declaration.name,
            QueryTarget::Named { name, .. } | QueryTarget::TablePart { name, .. } => name,
        };
        let holding: String = self
            .holding
            .iter()
            .map(|inner| format!(" with {inner}"))
            .collect();
        let position = self
            .position
            .map(|position| format!(", number {}", position.saturating_add(1)));
        format!("\"{name}{holding}{}\"", position.unwrap_or_default())
    }

    /// The parts of tables that it is or lies within, from the outside in.
    pub fn table_parts(&self) -> Vec<(&Self, &TableRelation)> {
        let mut parts = self
            .within
            .as_deref()
            .map(Self::table_parts)
            .unwrap_or_default();
        if let QueryTarget::TablePart { relation, .. } = &self.target {
            parts.push((self, relation));
        }
        parts
    }

    /// Whether it looks on the whole screen.
    pub fn is_unscoped(&self) -> bool {
        self.within.is_none()
    }

    /// Its phrase, if its first alternative is one.
    pub fn phrase(&self, platforms: &[Platform]) -> Option<&Phrase> {
        self.locators(platforms).first()?.as_phrase()
    }

    /// The kind that its phrase asks for.
    pub fn kind(&self, platforms: &[Platform]) -> Option<Kind> {
        self.phrase(platforms)?.own_kind()
    }

    /// The plain words that it looks for, on their own or in a phrase.
    pub fn words(&self, platforms: &[Platform]) -> Option<String> {
        let locator = *self.locators(platforms).first()?;
        match locator.as_phrase() {
            Some(phrase) => Locator::parse(phrase.own_words()?)
                .ok()?
                .final_words()
                .map(str::to_owned),
            None => locator.final_words().map(str::to_owned),
        }
    }

    /// Whether it finds its element by words that a person reads, and not by an id or by structure.
    pub fn is_textual(&self, platforms: &[Platform]) -> bool {
        !matches!(self.target, QueryTarget::TablePart { .. })
            && self.locators(platforms).iter().all(|it| it.is_textual())
    }
}
