//! What a check reports.

use std::collections::HashSet;

use onelook_config::Secrets;

/// The result of a check.
#[derive(Default)]
pub struct Findings {
    /// Each with its file and line. Any of these fails the check.
    pub mistakes: Vec<String>,
    /// Unused baselines, coverage and the audit, as lines under headings. They never fail the check.
    pub advice: Vec<(String, Vec<String>)>,
    /// What became of each dead locator, if they were to be fixed.
    pub repairs: Vec<String>,
    /// What was checked, such as "2 features, 9 scenarios and 3 pages".
    pub summary: String,
}

/// Each mistake once, with secrets masked. One in a background or an outline is found for each of its scenarios.
pub(crate) fn distinct_and_masked(mistakes: &[String], secrets: &Secrets) -> Vec<String> {
    let mut seen = HashSet::new();
    mistakes
        .iter()
        .filter(|mistake| seen.insert(*mistake))
        .map(|mistake| secrets.mask(mistake))
        .collect()
}
