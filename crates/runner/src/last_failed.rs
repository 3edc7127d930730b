//! For `--last-failed`: records which scenarios failed when they last ran on a target.

use std::path::PathBuf;

use onelook::Target;
use onelook_config::internal::files;
use onelook_steps::gherkin::Scenario;
use serde::{Deserialize, Serialize};

use crate::error::{RunError, RunErrorKind};
use crate::paths::{canonical, target_output};
use crate::results::{ScenarioResult, Status};

/// Identifies a scenario from one run to the next.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct ScenarioId {
    /// Relative to the config's folder.
    file: PathBuf,
    name: String,
    line: usize,
}

fn saved_file(target: &Target) -> PathBuf {
    target_output(target).join("last-failed.json")
}

impl ScenarioId {
    fn new(scenario: &Scenario, target: &Target) -> Self {
        let file = canonical(&scenario.feature.path);
        let file = file
            .strip_prefix(canonical(target.folder()))
            .unwrap_or(&file)
            .to_owned();
        Self {
            file,
            name: target.secrets().mask(scenario.original_name()),
            line: scenario.line,
        }
    }

    /// The current scenarios that this saved one stands for. Fixing a scenario may move or rename it, so within its
    /// file the first of these that finds any decides: the same name and line, the same name, the same line.
    fn find_in<'a>(&self, current: &'a [Self]) -> Vec<&'a Self> {
        let tests: [&dyn Fn(&Self) -> bool; 3] =
            [&|it| it == self, &|it| it.name == self.name, &|it| {
                it.line == self.line
            }];
        let mut found = tests.iter().map(|test| {
            current
                .iter()
                .filter(|it| it.file == self.file && test(it))
                .collect::<Vec<_>>()
        });
        found.find(|it| !it.is_empty()).unwrap_or_default()
    }
}

fn load(target: &Target) -> Result<Vec<ScenarioId>, RunError> {
    let path = saved_file(target);
    if !path.exists() {
        return Err(RunError::selection(format!(
            "there is no earlier run on the target `{}` to take the failures from",
            target.name()
        )));
    }
    serde_json::from_slice(&files::read(&path)?).map_err(|error| {
        let path = files::display_path(&path);
        RunError::new(
            RunErrorKind::InvalidFile,
            format!("{path} is damaged, so run all scenarios once: {error}"),
        )
    })
}

/// Keeps only the scenarios that failed when they last ran.
pub(crate) fn select(scenarios: Vec<Scenario>, target: &Target) -> Result<Vec<Scenario>, RunError> {
    let ids: Vec<_> = scenarios
        .iter()
        .map(|scenario| ScenarioId::new(scenario, target))
        .collect();
    let failed: Vec<&ScenarioId> = load(target)?
        .iter()
        .flat_map(|saved| saved.find_in(&ids))
        .collect();
    Ok(scenarios
        .into_iter()
        .zip(&ids)
        .filter(|(_, id)| failed.contains(id))
        .map(|(scenario, _)| scenario)
        .collect())
}

/// Records a run's failures. An earlier failure stays on record until its scenario has run again.
pub(crate) fn save(results: &[ScenarioResult], target: &Target) -> Result<(), RunError> {
    let ids = |is_wanted: fn(Status) -> bool| {
        results
            .iter()
            .filter(move |result| is_wanted(result.status()))
            .map(|result| ScenarioId::new(&result.scenario, target))
    };
    let ran: Vec<_> = ids(|status| status != Status::Skipped).collect();
    let mut failed = load(target).unwrap_or_default();
    failed.retain(|saved| saved.find_in(&ran).is_empty());
    failed.extend(ids(Status::is_failure));
    failed.dedup();
    let json = serde_json::to_vec_pretty(&failed).map_err(RunError::output)?;
    files::write(&saved_file(target), &json).map_err(RunError::output)
}
