//! [`Pages`]: the set of known pages, indexed by their names and by their elements' names.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::Arc;

use onelook_config::internal::{files, yaml};

use super::model::{self, ElementModel, Flow, PageModel};
use super::{file, schema};
use crate::{Error, ErrorKind, Result};

/// The pages that a session knows: for naming the one that is showing, and for steps.
#[derive(Clone, Debug, Default)]
pub struct Pages {
    pages: Vec<Arc<PageModel>>,
    /// The flows of files that hold only flows.
    flows: Vec<Flow>,
    /// Indexes into `pages`, by the key of a page's name and by the name of an element.
    by_name: HashMap<String, usize>,
    by_element: HashMap<String, BTreeSet<usize>>,
}

impl Pages {
    /// Loads the page files in a folder and below it. A folder that does not exist has none.
    ///
    /// # Errors
    /// It lists every mistake, each with its file and line.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self> {
        match Self::read_folder(folder.as_ref()) {
            (pages, mistakes) if mistakes.is_empty() => Ok(pages),
            (_, mistakes) => Err(Error::new(ErrorKind::Config, mistakes.join("\n"))),
        }
    }

    /// The JSON Schema of a page file, for editors.
    pub fn schema() -> serde_json::Value {
        schema::schema()
    }

    /// Adds a page, in the place of any that has its name.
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

    /// Loads as much as can be read, and gives the mistakes in the rest.
    pub(crate) fn read_folder(folder: &Path) -> (Self, Vec<String>) {
        let (mut pages, mut mistakes) = (Self::default(), Vec::<onelook_config::Error>::new());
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
                // The file holds only flows.
                _ if page.location.line == 0 => pages.flows.extend(page.flows),
                Some(first) => {
                    let twice = format!(
                        "the page `{}` is already described in {}",
                        page.name, first.location
                    );
                    mistakes.push(onelook_config::Error::in_file(
                        &path,
                        page.location.line,
                        twice,
                    ));
                }
                None => pages.add(Arc::new(page)),
            }
        }
        (pages, mistakes.iter().map(ToString::to_string).collect())
    }

    pub(crate) fn extend(&mut self, more: &Self) {
        more.pages.iter().for_each(|page| self.add(page.clone()));
        let known: std::collections::HashSet<String> = self
            .flows
            .iter()
            .map(|it| it.location.to_string())
            .collect();
        let new: Vec<Flow> = more
            .flows
            .iter()
            .filter(|flow| !known.contains(&flow.location.to_string()))
            .cloned()
            .collect();
        self.flows.extend(new);
    }

    /// The flows of all pages, and then those of files that hold only flows.
    pub(crate) fn flows(&self) -> impl Iterator<Item = &Flow> {
        self.pages
            .iter()
            .flat_map(|page| &page.flows)
            .chain(&self.flows)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Arc<PageModel>> {
        self.pages.iter()
    }

    pub(crate) fn get(&self, name: &str) -> Result<&Arc<PageModel>> {
        self.named(name).ok_or_else(|| {
            let names: Vec<&str> = self.iter().map(|page| page.name.as_str()).collect();
            Error::invalid(yaml::unknown("page", name, &names))
        })
    }

    /// Every element of that name, on any page.
    pub(crate) fn elements_named<'a>(
        &'a self,
        name: &'a str,
    ) -> impl Iterator<Item = &'a ElementModel> {
        let positions = self.by_element.get(name.trim()).into_iter().flatten();
        positions.filter_map(move |&at| self.pages[at].element(name))
    }
}
