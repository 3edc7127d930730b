//! Which scenarios failed when they last ran on a target.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, ensure};
use onelook::Target;
use onelook::driver::files;
use serde::{Deserialize, Serialize};

use crate::gherkin::Scenario;
use crate::run::results::{Outcome, Status};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Mark {
    /// From the config's folder.
    file: PathBuf,
    name: String,
    line: usize,
}

fn record(target: &Target) -> PathBuf {
    target
        .output()
        .join(files::slug(target.name()))
        .join("last-failed.json")
}

impl Mark {
    fn of(scenario: &Scenario, target: &Target) -> Self {
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let file = real(scenario.feature.path.as_ref());
        let file = file
            .strip_prefix(real(target.folder()))
            .unwrap_or(&file)
            .to_owned();
        Self {
            file,
            name: target.secrets().mask(scenario.written_name()),
            line: scenario.line,
        }
    }

    /// Those of `all` that it stands for. Mending a scenario moves the lines, or else changes a name.
    fn meant<'a>(&self, all: &'a [Self]) -> Vec<&'a Self> {
        let tests: [&dyn Fn(&Self) -> bool; 3] =
            [&|it| it == self, &|it| it.name == self.name, &|it| {
                it.line == self.line
            }];
        let found = tests.iter().map(|test| {
            all.iter()
                .filter(|it| it.file == self.file && test(it))
                .collect::<Vec<_>>()
        });
        found
            .into_iter()
            .find(|it| !it.is_empty())
            .unwrap_or_default()
    }
}

fn read(target: &Target) -> Result<Vec<Mark>> {
    let path = record(target);
    ensure!(
        path.exists(),
        "there is no earlier run on the target `{}` to take the failures from",
        target.name()
    );
    serde_json::from_slice(&files::read(&path)?).with_context(|| {
        format!(
            "{} is damaged, so run all scenarios once",
            files::shown(&path)
        )
    })
}

pub(crate) fn among(scenarios: Vec<Scenario>, target: &Target) -> Result<Vec<Scenario>> {
    let marks: Vec<Mark> = scenarios.iter().map(|it| Mark::of(it, target)).collect();
    let failed: Vec<&Mark> = read(target)?
        .iter()
        .flat_map(|it| it.meant(&marks))
        .collect();
    Ok(scenarios
        .into_iter()
        .zip(&marks)
        .filter(|(_, mark)| failed.contains(mark))
        .map(|(scenario, _)| scenario)
        .collect())
}

/// A failure stays on record until its scenario has run again.
pub(crate) fn note(outcomes: &[Outcome], target: &Target) -> Result<()> {
    let marks = |is_wanted: fn(Status) -> bool| {
        outcomes
            .iter()
            .filter(move |it| is_wanted(it.status()))
            .map(|it| Mark::of(&it.scenario, target))
    };
    let (ran, mut failed) = (
        marks(|it| it != Status::Skipped).collect::<Vec<_>>(),
        read(target).unwrap_or_default(),
    );
    failed.retain(|old| old.meant(&ran).is_empty());
    failed.extend(marks(Status::is_failure));
    failed.dedup();
    Ok(files::write(
        &record(target),
        &serde_json::to_vec_pretty(&failed)?,
    )?)
}
