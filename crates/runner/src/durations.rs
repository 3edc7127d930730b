//! How long each scenario took in an earlier run, so that workers and shards can be given equal work.

use std::collections::BTreeMap;
use std::path::PathBuf;

use onelook::Target;
use onelook_config::internal::files;
use onelook_steps::gherkin::Scenario;

use crate::error::RunError;
use crate::paths::{canonical, target_output};
use crate::results::RunResults;

/// Each scenario's duration in milliseconds.
#[derive(Default)]
pub struct Durations(BTreeMap<String, u32>);

/// A name such as `cart.feature: Empty cart`. It has no folder, so it is the same on every machine.
fn key(scenario: &Scenario) -> String {
    let file = scenario.feature.path.rsplit(['/', '\\']).next();
    format!("{}: {}", file.unwrap_or_default(), scenario.original_name())
}

fn saved_file(target: &Target) -> PathBuf {
    target_output(target).join("durations.json")
}

impl Durations {
    /// The duration of each scenario's last attempt, if that ran a step.
    pub fn from_results(results: &RunResults) -> Self {
        let timed = results.scenarios.iter().filter_map(|result| {
            let last = result.attempts.last().filter(|it| !it.steps.is_empty())?;
            let milliseconds = u32::try_from(last.duration.as_millis()).unwrap_or(u32::MAX);
            Some((results.secrets.mask(&key(&result.scenario)), milliseconds))
        });
        Self(timed.collect())
    }

    /// The durations from this machine's earlier runs. They only decide an order, so a damaged file counts as empty.
    pub(crate) fn load(target: &Target) -> Self {
        let file = files::read(&saved_file(target)).ok();
        Self(
            file.and_then(|bytes| serde_json::from_slice(&bytes).ok())
                .unwrap_or_default(),
        )
    }

    /// Adds these to the durations that [`load`](Self::load) reads.
    pub(crate) fn save(self, target: &Target) -> Result<(), RunError> {
        let mut all = Self::load(target).0;
        all.extend(self.0);
        let json = serde_json::to_vec_pretty(&all).map_err(RunError::output)?;
        files::write(&saved_file(target), &json).map_err(RunError::output)
    }

    /// The sum in milliseconds. It serves as a checksum, by which a merge sees that its shards were split alike.
    pub(crate) fn total(&self) -> u64 {
        self.0.values().copied().map(u64::from).sum()
    }

    /// Each scenario's index and expected milliseconds, the longest first. A new scenario is expected to take the mean.
    pub(crate) fn longest_first(&self, scenarios: &[Scenario]) -> Vec<(usize, u64)> {
        let mean = self.total() / self.0.len().max(1) as u64;
        let cost = |scenario| {
            self.0
                .get(&key(scenario))
                .map_or(mean, |ms| u64::from(*ms))
                .max(1)
        };
        let mut costs: Vec<_> = scenarios.iter().map(cost).enumerate().collect();
        costs.sort_by_key(|(_, cost)| std::cmp::Reverse(*cost));
        costs
    }

    /// The scenarios of one of `count` shards, counted from 1.
    ///
    /// Longest first, each scenario goes to the shard with the least work so far. Without durations, that is round
    /// robin.
    pub(crate) fn shard(
        &self,
        mut scenarios: Vec<Scenario>,
        shard: usize,
        count: usize,
    ) -> Vec<Scenario> {
        // Every machine must split them alike, in whatever order and form its paths were given.
        scenarios.sort_by_cached_key(|scenario| (canonical(&scenario.feature.path), scenario.line));
        let mut loads = vec![0; count.min(scenarios.len())];
        let mut is_in_shard = vec![false; scenarios.len()];
        for (index, cost) in self.longest_first(&scenarios) {
            let lightest = loads.iter_mut().enumerate().min_by_key(|(_, load)| **load);
            if let Some((position, load)) = lightest {
                *load += cost;
                is_in_shard[index] = position + 1 == shard;
            }
        }
        scenarios
            .into_iter()
            .zip(is_in_shard)
            .filter_map(|(scenario, is_in_shard)| is_in_shard.then_some(scenario))
            .collect()
    }
}
