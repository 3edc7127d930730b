//! The folder in which a scenario's files go.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use onelook::driver::files;

use super::record::digest;
use crate::gherkin::Scenario;

/// The start of the folders' names, by feature file. Two whose names would be the same get a digest of their paths.
pub(super) struct Folders(HashMap<String, String>);

impl Folders {
    pub fn of(scenarios: &[Scenario]) -> Self {
        let mut alike: HashMap<String, BTreeSet<(&String, String)>> = HashMap::new();
        for path in scenarios.iter().map(|it| &it.feature.path) {
            let stem = Path::new(path).with_extension("");
            let slug = files::slug(
                stem.to_string_lossy()
                    .rsplit("features/")
                    .next()
                    .unwrap_or_default(),
            );
            alike
                .entry(slug.to_lowercase())
                .or_default()
                .insert((path, slug));
        }
        let named = alike.values().flat_map(|group| {
            group.iter().map(|(path, slug)| match group.len() {
                1 => (path.to_string(), slug.clone()),
                _ => (
                    path.to_string(),
                    format!(
                        "{slug}-{:08x}",
                        digest([path.to_string()].into_iter()) as u32
                    ),
                ),
            })
        });
        Self(named.collect())
    }

    pub fn name(&self, scenario: &Scenario) -> String {
        let start = self
            .0
            .get(&scenario.feature.path)
            .map_or("", String::as_str);
        match scenario.repeat {
            0 => format!("{start}-{}", scenario.line),
            repeat => format!("{start}-{}-repeat-{}", scenario.line, repeat + 1),
        }
    }
}
