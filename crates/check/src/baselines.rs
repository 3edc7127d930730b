//! The baselines that cannot be read, and those that no step uses.

use std::path::Path;

use onelook::driver::files;
use regex::Regex;

use crate::baseline::name::{self, FOLDER, Form};
use crate::baseline::{outline, picture};
use crate::steps::mentions::Mentions;

/// Matches each name that a step's argument could become, whatever its variables hold.
fn possible_names(argument: &str) -> Option<Regex> {
    let placeholder = Regex::new(r"\$?\{[^}]*\}").ok()?;
    let fixed: Vec<String> = placeholder.split(argument).map(regex::escape).collect();
    Regex::new(&format!("^{}$", fixed.join(".*"))).ok()
}

/// Gives the files that no step uses.
pub(super) fn unused(
    features: &Path,
    mentions: &Mentions,
    mistakes: &mut Vec<String>,
) -> Vec<String> {
    let folder = files::folder_named(features, FOLDER);
    if !folder.exists() {
        return Vec::new();
    }
    let named: std::collections::HashSet<_> = mentions.baselines.iter().collect();
    let used: Vec<(Form, Regex)> = named
        .into_iter()
        .filter_map(|(form, it)| Some((*form, possible_names(it)?)))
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
        let is_used = |(form, name): &(Form, &str)| {
            used.iter().any(|it| it.0 == *form && it.1.is_match(name))
        };
        match name::of_file(&inside).filter(is_used) {
            Some((Form::Outline, _)) => mistakes.extend(outline::mistake_in(&path)),
            Some((Form::Picture, _)) => mistakes.extend(picture::mistake_in(&path)),
            None => unused.push(files::shown(&path)),
        }
    }
    unused
}
