//! How long each scenario took in an earlier run, by which workers and shards get equal work.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use onelook::Target;
use onelook::driver::{Secrets, files};

use crate::gherkin::Scenario;
use crate::run::results::Outcome;

/// Milliseconds, by a name that is the same on every machine.
#[derive(Default)]
pub(crate) struct Durations(BTreeMap<String, u32>);

fn name_of(scenario: &Scenario) -> String {
    let file = scenario.feature.path.rsplit(['/', '\\']).next();
    format!("{}: {}", file.unwrap_or_default(), scenario.written_name())
}

fn record(target: &Target) -> PathBuf {
    target
        .output()
        .join(files::slug(target.name()))
        .join("durations.json")
}

impl Durations {
    pub fn of(outcomes: &[Outcome], secrets: &Secrets) -> Self {
        let timed = outcomes.iter().filter_map(|it| {
            let took = it
                .attempts
                .last()
                .filter(|last| !last.steps.is_empty())?
                .duration;
            Some((
                secrets.mask(&name_of(&it.scenario)),
                u32::try_from(took.as_millis()).unwrap_or(u32::MAX),
            ))
        });
        Self(timed.collect())
    }

    pub fn in_blob(path: &Path) -> Result<Self> {
        Ok(Self::of(
            &crate::report::blob::read(path)?.outcomes,
            &Secrets::default(),
        ))
    }

    /// Those of this machine's runs. They only decide an order, so a damaged record counts as none.
    pub fn last(target: &Target) -> Self {
        let read = files::read(&record(target)).ok();
        Self(
            read.and_then(|it| serde_json::from_slice(&it).ok())
                .unwrap_or_default(),
        )
    }

    pub fn add_to_last(self, target: &Target) -> Result<()> {
        let mut all = Self::last(target).0;
        all.extend(self.0);
        Ok(files::write(
            &record(target),
            &serde_json::to_vec_pretty(&all)?,
        )?)
    }

    /// What tells apart the figures of two runs.
    pub fn total(&self) -> u64 {
        self.0.values().copied().map(u64::from).sum()
    }

    /// Each scenario's position and cost, the longest first. A new one costs the mean.
    pub fn longest_first(&self, scenarios: &[Scenario]) -> Vec<(usize, u64)> {
        let mean = self.total() / self.0.len().max(1) as u64;
        let cost = |it| {
            self.0
                .get(&name_of(it))
                .map_or(mean, |ms| u64::from(*ms))
                .max(1)
        };
        let mut costs: Vec<_> = scenarios.iter().map(cost).enumerate().collect();
        costs.sort_by_key(|(_, cost)| std::cmp::Reverse(*cost));
        costs
    }

    /// One of `count` parts, from 1. With no figures, the scenarios are dealt out in turn.
    pub fn shard(&self, mut scenarios: Vec<Scenario>, shard: usize, count: usize) -> Vec<Scenario> {
        // Every machine must deal them alike, however their paths were given.
        scenarios.sort_by_cached_key(|scenario| {
            let path = Path::new(&scenario.feature.path);
            (
                path.canonicalize().unwrap_or_else(|_| path.to_owned()),
                scenario.line,
            )
        });
        let mut loads = vec![0; count.min(scenarios.len())];
        let mut is_ours = vec![false; scenarios.len()];
        for (position, cost) in self.longest_first(&scenarios) {
            if let Some((part, load)) = loads.iter_mut().enumerate().min_by_key(|(_, load)| **load)
            {
                *load += cost;
                is_ours[position] = part + 1 == shard;
            }
        }
        scenarios
            .into_iter()
            .zip(is_ours)
            .filter_map(|(scenario, is_ours)| is_ours.then_some(scenario))
            .collect()
    }
}
