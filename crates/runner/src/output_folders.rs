//! Names the folder that holds a scenario's screenshots, downloads and evidence.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use onelook_config::internal::files;
use onelook_steps::gherkin::Scenario;

use crate::digest::digest;

/// The prefix of the folders' names for each feature file. Files whose prefixes would be the same, ignoring case, get a
/// digest of their paths as well.
pub(crate) struct OutputFolders(HashMap<String, String>);

impl OutputFolders {
    pub fn new(scenarios: &[Scenario]) -> Self {
        let mut by_slug: HashMap<String, BTreeSet<(&String, String)>> = HashMap::new();
        for path in scenarios.iter().map(|it| &it.feature.path) {
            let stem = Path::new(path).with_extension("");
            let slug = files::slug(
                stem.to_string_lossy()
                    .rsplit("features/")
                    .next()
                    .unwrap_or_default(),
            );
            by_slug
                .entry(slug.to_lowercase())
                .or_default()
                .insert((path, slug));
        }
        let prefixes = by_slug.values().flat_map(|group| {
            group.iter().map(|(path, slug)| {
                let prefix = match group.len() {
                    1 => slug.clone(),
                    _ => format!("{slug}-{:08x}", digest([path.to_string()]) as u32),
                };
                (path.to_string(), prefix)
            })
        });
        Self(prefixes.collect())
    }

    /// Such as `sign_in-6` for line 6 of `sign_in.feature`, or `sign_in-6-repeat-2`.
    pub fn name(&self, scenario: &Scenario) -> String {
        let prefix = self
            .0
            .get(&scenario.feature.path)
            .map_or("", String::as_str);
        match scenario.repeat {
            0 => format!("{prefix}-{}", scenario.line),
            repeat => format!("{prefix}-{}-repeat-{}", scenario.line, repeat + 1),
        }
    }
}
