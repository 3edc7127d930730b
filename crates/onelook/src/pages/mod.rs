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
pub struct Pages(Vec<Arc<PageModel>>, Vec<Flow>);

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
        match self.0.iter_mut().find(|known| known.is_named(&page.name)) {
            Some(known) => *known = page,
            None => self.0.push(page),
        }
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
            match pages.get(&page.name) {
                _ if page.place.line == 0 => pages.1.extend(page.flows),
                Ok(first) => {
                    let twice = format!(
                        "the page `{}` is already described in {}",
                        page.name, first.place
                    );
                    mistakes.push(driver::Error::in_file(&path, page.place.line, twice));
                }
                Err(_) => pages.add(Arc::new(page)),
            }
        }
        (pages, mistakes.iter().map(ToString::to_string).collect())
    }

    pub fn extend(&mut self, more: &Self) {
        more.0.iter().for_each(|page| self.add(page.clone()));
        let new: Vec<Flow> = more
            .1
            .iter()
            .filter(|flow| !self.1.iter().any(|it| it.place == flow.place))
            .cloned()
            .collect();
        self.1.extend(new);
    }

    /// Those of the pages, and those of files that hold nothing else.
    pub fn flows(&self) -> impl Iterator<Item = &Flow> {
        self.0.iter().flat_map(|page| &page.flows).chain(&self.1)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<PageModel>> {
        self.0.iter()
    }

    pub fn get(&self, name: &str) -> Result<&Arc<PageModel>> {
        self.iter().find(|page| page.is_named(name)).ok_or_else(|| {
            let names: Vec<&str> = self.iter().map(|page| page.name.as_str()).collect();
            Error::invalid(driver::yaml::unknown("page", name, &names))
        })
    }

    /// Every element of that name, on any page.
    pub fn elements_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a ElementModel> {
        self.iter().filter_map(move |page| page.element(name))
    }
}
