//! What is known about pages. Page files and `#[derive(Page)]` build the same model.

mod choose;
mod file;
mod interruption;
mod model;
mod recognise;
mod route;
mod schema;
mod screens;
mod steps;
mod write;

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::Arc;

use crate::driver::{self, files};
use crate::{Error, ErrorKind, Result};
pub use interruption::Addressed;
pub(crate) use interruption::Interruptions;
pub use model::{ElementModel, Flow, FlowStep, PageModel};
pub(crate) use recognise::Whereabouts;
pub use route::Hop;
pub use screens::Screen;

/// The pages that a session knows: for naming the one that is showing, and for steps.
#[derive(Clone, Debug, Default)]
pub struct Pages {
    pages: Vec<Arc<PageModel>>,
    /// Those of files that hold nothing else.
    flows: Vec<Flow>,
    /// The pages' positions, by their own names and by their elements'.
    by_name: HashMap<String, usize>,
    by_element: HashMap<String, BTreeSet<usize>>,
}

impl Pages {
    /// Loads the page files in a folder and below it. A folder that does not exist has none.
    ///
    /// # Errors
    /// It lists every mistake, each with its file and line.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self> {
        match Self::load_leniently(folder.as_ref()) {
            (pages, mistakes) if mistakes.is_empty() => Ok(pages),
            (_, mistakes) => Err(Error::new(ErrorKind::Config, mistakes.join("\n"))),
        }
    }

    /// The JSON Schema of a page file, for editors.
    pub fn schema() -> serde_json::Value {
        schema::schema()
    }

    pub(crate) fn add(&mut self, page: Arc<PageModel>) {
        let at = *self
            .by_name
            .entry(model::key(&page.name))
            .or_insert(self.pages.len());
        for element in &page.elements {
            self.by_element
                .entry(element.name().into())
                .or_default()
                .insert(at);
        }
        match self.pages.get_mut(at) {
            Some(known) => *known = page,
            None => self.pages.push(page),
        }
    }

    fn named(&self, name: &str) -> Option<&Arc<PageModel>> {
        self.pages.get(*self.by_name.get(&model::key(name))?)
    }
}

/// What a runner needs, and tests do not.
#[doc(hidden)]
impl Pages {
    /// As much as can be read, and the mistakes in the rest.
    pub fn load_leniently(folder: &Path) -> (Self, Vec<String>) {
        let (mut pages, mut mistakes) = (Self::default(), Vec::<driver::Error>::new());
        let paths = if folder.exists() {
            files::find(folder, &["yml", "yaml"])
        } else {
            Ok(Vec::new())
        };
        for path in paths
            .map_err(|error| mistakes.push(error))
            .unwrap_or_default()
        {
            let Some(page) = file::read(&path, &mut mistakes) else {
                continue;
            };
            match pages.named(&page.name) {
                _ if page.place.line == 0 => pages.flows.extend(page.flows),
                Some(first) => {
                    let twice = format!(
                        "the page `{}` is already described in {}",
                        page.name, first.place
                    );
                    mistakes.push(driver::Error::in_file(&path, page.place.line, twice));
                }
                None => pages.add(Arc::new(page)),
            }
        }
        (pages, mistakes.iter().map(ToString::to_string).collect())
    }

    pub fn extend(&mut self, more: &Self) {
        more.pages.iter().for_each(|page| self.add(page.clone()));
        let known: std::collections::HashSet<String> =
            self.flows.iter().map(|it| it.place.to_string()).collect();
        let new: Vec<Flow> = more
            .flows
            .iter()
            .filter(|flow| !known.contains(&flow.place.to_string()))
            .cloned()
            .collect();
        self.flows.extend(new);
    }

    /// Those of the pages, and those of files that hold nothing else.
    pub fn flows(&self) -> impl Iterator<Item = &Flow> {
        self.pages
            .iter()
            .flat_map(|page| &page.flows)
            .chain(&self.flows)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<PageModel>> {
        self.pages.iter()
    }

    pub fn get(&self, name: &str) -> Result<&Arc<PageModel>> {
        self.named(name).ok_or_else(|| {
            let names: Vec<&str> = self.iter().map(|page| page.name.as_str()).collect();
            Error::invalid(driver::yaml::unknown("page", name, &names))
        })
    }

    /// Every element of that name, on any page.
    pub fn elements_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a ElementModel> {
        let positions = self.by_element.get(name.trim()).into_iter().flatten();
        positions.filter_map(move |&at| self.pages[at].element(name))
    }
}
