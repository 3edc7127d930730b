//! Which scenarios a saved file bears on.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde_json::json;

use crate::gherkin::Scenario;
use crate::steps::Glossary;
use crate::steps::mentions::Mentions;

/// What the scenarios were when they last ran, and the files that have been saved since. Clones share it.
#[doc(hidden)]
#[derive(Clone, Default)]
pub struct Changes(Rc<RefCell<(HashSet<String>, Vec<PathBuf>)>>);

fn real(path: impl AsRef<Path>) -> PathBuf {
    path.as_ref()
        .canonicalize()
        .unwrap_or_else(|_| path.as_ref().to_owned())
}

/// The page files whose flows, elements or routes it may use.
fn page_files<W>(scenario: &Scenario, glossary: &Glossary<W>) -> BTreeSet<String> {
    let mut mentions = Mentions::default();
    scenario
        .steps
        .iter()
        .for_each(|step| glossary.gather(step, &mut mentions, 0));
    glossary
        .routines
        .hooks()
        .for_each(|hook| glossary.gather_flow(hook, &mut mentions, 0));
    let pages = glossary.pages.iter().filter(|page| {
        page.dismiss.is_some()
            || mentions.pages.iter().any(|name| {
                page.is_named(name) || (mentions.follows_routes() && !page.routes.is_empty())
            })
            || mentions
                .elements
                .keys()
                .any(|name| page.element(name).is_some())
    });
    pages
        .map(|it| it.place.file.to_string())
        .chain(mentions.flow_files.clone())
        .collect()
}

impl Changes {
    pub fn note_saved(&self, file: &Path) {
        self.0.borrow_mut().1.push(real(file));
    }

    /// Makes every scenario count as new.
    pub fn forget(&self) {
        self.0.take();
    }

    /// Those that are not as they were. If all are, a file was saved to have its scenarios run again.
    pub(crate) fn pick<W>(
        &self,
        scenarios: Vec<Scenario>,
        glossary: &Glossary<W>,
    ) -> Vec<Scenario> {
        let (mut contents, (old, saved)) = (HashMap::new(), self.0.take());
        let mut marked = Vec::new();
        for scenario in scenarios {
            let files = page_files(&scenario, glossary);
            let mut version = |file: &String| {
                *contents.entry(file.clone()).or_insert_with(|| {
                    std::hash::BuildHasher::hash_one(
                        &std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default(),
                        std::fs::read(file).ok(),
                    )
                })
            };
            let versions: Vec<u64> = files.iter().map(&mut version).collect();
            let steps: Vec<_> = scenario
                .steps
                .iter()
                .map(|it| (&it.text, &it.table, &it.docstring))
                .collect();
            let mark = json!([
                scenario.feature.path,
                scenario.name,
                scenario.tags,
                steps,
                scenario
                    .description
                    .iter()
                    .map(|it| &it.1)
                    .collect::<Vec<_>>(),
                versions
            ])
            .to_string();
            let was_saved = files
                .iter()
                .chain([&scenario.feature.path])
                .any(|it| saved.contains(&real(it)));
            marked.push((scenario, !old.contains(&mark), was_saved));
            self.0.borrow_mut().0.insert(mark);
        }
        let is_any_new = marked.iter().any(|(_, is_new, _)| *is_new);
        let wanted = marked
            .into_iter()
            .filter(|(_, is_new, was_saved)| if is_any_new { *is_new } else { *was_saved });
        wanted.map(|(scenario, ..)| scenario).collect()
    }
}
