//! Finds the baselines that cannot be read, and those that no step uses.

use std::path::Path;

use onelook::internal::baseline::{
    BaselineKind, baseline_of_file, baselines_folder, outline_file_mistake, screenshot_file_mistake,
};
use onelook_config::internal::files;
use onelook_steps::Mentions;
use regex::Regex;

/// Matches each name that a step's argument could become, whatever its variables hold: `cart-${size}` matches
/// `cart-small`.
fn possible_names(argument: &str) -> Option<Regex> {
    let placeholder = Regex::new(r"\$?\{[^}]*\}").ok()?;
    let fixed: Vec<String> = placeholder.split(argument).map(regex::escape).collect();
    Regex::new(&format!("^{}$", fixed.join(".*"))).ok()
}

/// Gives the files that no step uses. Each file that is used and cannot be read is added to `mistakes`.
pub(crate) fn unused(
    features: &Path,
    mentions: &Mentions,
    mistakes: &mut Vec<String>,
) -> Vec<String> {
    let folder = baselines_folder(features);
    if !folder.exists() {
        return Vec::new();
    }
    let named: std::collections::HashSet<_> = mentions.baselines.iter().collect();
    let used: Vec<(BaselineKind, Regex)> = named
        .into_iter()
        .filter_map(|(kind, it)| Some((*kind, possible_names(it)?)))
        .collect();
    let found =
        files::find(&folder, &["txt", "png"]).map_err(|error| mistakes.push(error.to_string()));
    let mut unused = Vec::new();
    for path in found.unwrap_or_default() {
        let inside = path
            .strip_prefix(&folder)
            .unwrap_or(&path)
            .to_string_lossy()
            .replace('\\', "/");
        let is_used = |(kind, name): &(BaselineKind, &str)| {
            used.iter().any(|it| it.0 == *kind && it.1.is_match(name))
        };
        match baseline_of_file(&inside).filter(is_used) {
            Some((BaselineKind::Outline, _)) => mistakes.extend(outline_file_mistake(&path)),
            Some((BaselineKind::Screenshot, _)) => mistakes.extend(screenshot_file_mistake(&path)),
            None => unused.push(files::display_path(&path)),
        }
    }
    unused
}
