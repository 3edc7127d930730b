//! For watch mode: which scenarios the files saved since the last run affect.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use onelook::internal::PagesExt;
use onelook_steps::gherkin::Scenario;
use onelook_steps::{Mentions, StepRegistry};
use serde_json::json;

use crate::paths::canonical;

/// Remembers the scenarios as they last ran, and the files that have been saved since. Clones share their state.
#[derive(Clone, Default)]
pub struct ChangeTracker(Rc<RefCell<Tracked>>);

#[derive(Default)]
struct Tracked {
    fingerprints: HashSet<String>,
    saved_files: Vec<PathBuf>,
}

/// The page files whose flows, elements or routes a scenario may use. Any scenario may meet an interruption, so a page
/// with `dismiss` always counts.
fn page_files<W>(scenario: &Scenario, registry: &StepRegistry<W>) -> BTreeSet<String> {
    let mut mentions = Mentions::default();
    for step in &scenario.steps {
        registry.add_step_mentions(step, &mut mentions);
    }
    for hook in registry.config_flows.hooks() {
        registry.add_flow_mentions(hook, &mut mentions);
    }
    let pages = registry.pages.iter().filter(|page| {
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
        .map(|page| page.location.file.to_string())
        .chain(mentions.flow_files.clone())
        .collect()
}

fn content_hash(file: &str) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(std::fs::read(file).ok())
}

/// All that decides what a scenario does. Line numbers are left out, so an edit above it does not change it.
fn fingerprint(scenario: &Scenario, page_file_hashes: &[u64]) -> String {
    let steps: Vec<_> = scenario
        .steps
        .iter()
        .map(|step| (&step.text, &step.table, &step.docstring))
        .collect();
    let description: Vec<_> = scenario.description.iter().map(|(_, text)| text).collect();
    json!([
        scenario.feature.path,
        scenario.name,
        scenario.tags,
        steps,
        description,
        page_file_hashes
    ])
    .to_string()
}

impl ChangeTracker {
    /// Records that a file has been saved.
    pub fn note_saved(&self, file: &Path) {
        self.0.borrow_mut().saved_files.push(canonical(file));
    }

    /// Makes every scenario count as changed.
    pub fn reset(&self) {
        self.0.take();
    }

    /// The scenarios that have changed since the last call. If none has, a file was saved without an edit in order to
    /// run it again, so this gives the scenarios that use a saved file.
    pub(crate) fn affected<W>(
        &self,
        scenarios: Vec<Scenario>,
        registry: &StepRegistry<W>,
    ) -> Vec<Scenario> {
        let before = self.0.take();
        let mut hashes = HashMap::new();
        let (mut changed, mut saved) = (Vec::new(), Vec::new());
        for scenario in scenarios {
            let files = page_files(&scenario, registry);
            let hash_of = |file: &String| {
                *hashes
                    .entry(file.clone())
                    .or_insert_with(|| content_hash(file))
            };
            let fingerprint =
                fingerprint(&scenario, &files.iter().map(hash_of).collect::<Vec<_>>());
            let was_saved = files
                .iter()
                .chain([&scenario.feature.path])
                .any(|file| before.saved_files.contains(&canonical(file)));
            if !before.fingerprints.contains(&fingerprint) {
                changed.push(scenario);
            } else if was_saved {
                saved.push(scenario);
            }
            self.0.borrow_mut().fingerprints.insert(fingerprint);
        }
        if changed.is_empty() { saved } else { changed }
    }
}
