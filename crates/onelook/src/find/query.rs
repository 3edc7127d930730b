//! What is looked for.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Declaration, Names, Relation, View};
use crate::{Error, ErrorKind, Locator, Platform, Result};

#[derive(Clone)]
pub(super) enum Subject {
    /// As a test wrote it.
    Written(Locator),
    /// A page's element.
    Declared(Arc<Declaration>),
    /// The current page's element of this name, or else what the name matches as a locator.
    Named {
        name: String,
        otherwise: Locator,
        is_secret: bool,
    },
    /// A part of the table or list that the query lies within, and what messages call it.
    Part { relation: Relation, name: String },
}

#[derive(Clone)]
pub(crate) struct Query {
    pub(super) subject: Subject,
    pub(super) within: Option<Arc<Query>>,
    /// Keeps the matches that hold each of these.
    pub(super) holding: Vec<Locator>,
    /// Picks one of the visible matches, from 0.
    pub(super) position: Option<usize>,
}

/// Making one.
impl Query {
    fn of(subject: Subject) -> Self {
        Self {
            subject,
            within: None,
            holding: Vec::new(),
            position: None,
        }
    }

    pub fn parse(locator: &str) -> Result<Self> {
        Ok(Self::of(Subject::Written(Locator::parse(locator)?)))
    }

    pub fn declared(declaration: Declaration) -> Self {
        Self::of(Subject::Declared(Arc::new(declaration)))
    }

    pub fn named(name: &str, is_secret: bool) -> Result<Self> {
        let otherwise = Locator::parse(name).or_else(|_| Locator::parse(&Locator::quote(name)))?;
        Ok(Self::of(Subject::Named {
            name: name.trim().to_owned(),
            otherwise,
            is_secret,
        }))
    }

    /// A part of this table or list, which messages call `label`.
    pub fn part(&self, relation: Relation, label: &str) -> Self {
        let name = format!("{} of {}", relation.name(), label.trim_matches('"'));
        Self::of(Subject::Part { relation, name }).within(Arc::new(self.clone()))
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
        // What is one match already has nothing after its first.
        let position = self
            .position
            .map_or(index, |fixed| if index == 0 { fixed } else { usize::MAX });
        Self {
            position: Some(position),
            ..self
        }
    }

    /// The same with its declaration changed, if it has one.
    pub fn redeclared(mut self, change: impl FnOnce(&mut Declaration)) -> Self {
        if let Subject::Declared(declaration) = &mut self.subject {
            change(Arc::make_mut(declaration));
        }
        self
    }

    /// A component's element, once that lies in a page's element `root`.
    pub fn rooted(&self, root: &Arc<Self>) -> Self {
        let outer = self
            .within
            .as_ref()
            .map_or_else(|| root.clone(), |outer| Arc::new(outer.rooted(root)));
        self.clone()
            .within(outer)
            .redeclared(|it| it.page = root.page().map(Into::into))
    }

    pub fn in_any_case(&self) -> Self {
        let mut lenient = self.clone();
        let relax = |locator: &mut Locator| *locator = locator.in_any_case();
        match &mut lenient.subject {
            _ if self.position.is_some() => {}
            Subject::Written(locator)
            | Subject::Named {
                otherwise: locator, ..
            } => relax(locator),
            Subject::Declared(declaration) => {
                Arc::make_mut(declaration)
                    .selector
                    .choices
                    .iter_mut()
                    .for_each(|(_, it)| relax(it));
            }
            Subject::Part { .. } => {}
        }
        lenient
    }
}

/// Putting a page's element in the place of its name.
impl Query {
    pub(super) fn meaning(&self, declared: Option<Arc<Self>>) -> Self {
        match (declared, &self.subject) {
            (Some(declared), _) => Self {
                subject: declared.subject.clone(),
                within: self.within.clone().or_else(|| declared.within.clone()),
                ..self.clone()
            },
            (None, Subject::Named { otherwise, .. }) => Self {
                subject: Subject::Written(otherwise.clone()),
                ..self.clone()
            },
            (None, _) => self.clone(),
        }
    }

    /// What it means on this screen.
    pub fn on(&self, view: &View) -> Cow<'_, Self> {
        let Some(name) = self.page_name() else {
            return Cow::Borrowed(self);
        };
        let declared = match view.found {
            Some(_) => self
                .on_the_server(&*view.names, &view.platforms)
                .map(|it| Arc::new(it.into_owned())),
            None => view.names.on_screen(name, view),
        };
        Cow::Owned(self.meaning(declared))
    }

    /// The query with a server locator that this stands for.
    pub fn on_the_server(
        &self,
        names: &dyn Names,
        platforms: &[Platform],
    ) -> Option<Cow<'_, Self>> {
        let query = match self.page_name() {
            None => Cow::Borrowed(self),
            Some(name) => Cow::Owned(self.meaning(Some(names.unseen(name)?))),
        };
        let is_remote =
            query.within.is_none() && query.locators(platforms).first()?.as_server().is_some();
        is_remote.then_some(query)
    }
}

/// Reading one.
impl Query {
    pub fn declaration(&self) -> Option<&Declaration> {
        if let Subject::Declared(declaration) = &self.subject {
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
    pub fn page_name(&self) -> Option<&str> {
        if let Subject::Named { name, .. } = &self.subject {
            Some(name)
        } else {
            None
        }
    }

    pub fn is_secret(&self) -> bool {
        matches!(
            self.subject,
            Subject::Named {
                is_secret: true,
                ..
            }
        ) || self.declaration().is_some_and(|it| it.is_secret)
    }

    /// Its own alternatives, in the order in which they are tried.
    pub fn locators(&self, platforms: &[Platform]) -> Vec<&Locator> {
        match &self.subject {
            Subject::Written(locator)
            | Subject::Named {
                otherwise: locator, ..
            } => vec![locator],
            Subject::Declared(declaration) => declaration.selector.alternatives(platforms),
            Subject::Part { .. } => Vec::new(),
        }
    }

    /// The same, where a page's element that has none for this platform is a mistake.
    pub(super) fn alternatives(&self, platforms: &[Platform]) -> Result<Vec<&Locator>> {
        match (self.locators(platforms), self.declaration()) {
            (none, Some(Declaration { place, name, .. })) if none.is_empty() => {
                let cause = format!("{place}: \"{name}\" has no locator for {}", platforms[0]);
                Err(Error::new(ErrorKind::Config, cause))
            }
            (locators, _) => Ok(locators),
        }
    }

    /// The locator that is tried first, with what it lies within and its filters.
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
        let name = match &self.subject {
            Subject::Written(own) => {
                return match (self.locator(platforms), &self.within) {
                    (Err(_), Some(outer)) => format!("\"{own}\" in {}", outer.label(platforms)),
                    (whole, _) => format!("\"{}\"", whole.as_ref().unwrap_or(own)),
                };
            }
            Subject::Declared(declaration) => &declaration.name,
            Subject::Named { name, .. } | Subject::Part { name, .. } => name,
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
    pub fn parts(&self) -> Vec<(&Self, &Relation)> {
        let mut parts = self.within.as_deref().map(Self::parts).unwrap_or_default();
        if let Subject::Part { relation, .. } = &self.subject {
            parts.push((self, relation));
        }
        parts
    }

    pub fn is_textual(&self, platforms: &[Platform]) -> bool {
        !matches!(self.subject, Subject::Part { .. })
            && self.locators(platforms).iter().all(|it| it.is_textual())
    }
}
