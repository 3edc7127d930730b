//! Turns a run's options into a plan: which scenarios run, on which target and in which order.

use onelook::{Baselines, Config, Target};
use onelook_config::internal::{ConfigExt, TargetExt, files};
use onelook_steps::gherkin::Scenario;
use onelook_steps::{RustSteps, StepRegistry};
use tokio::time::Instant;

use crate::durations::Durations;
use crate::error::RunError;
use crate::filter::reason_to_skip;
use crate::last_failed;
use crate::misplaced_files::misplaced_files;
use crate::options::{RunOptions, RustHooks};

/// Every repeat is a copy of the scenario in memory, so a slip such as an extra zero must be refused.
const MAX_REPEATS: usize = 10_000;

/// A project whose files have been read without a mistake, and whose filter selects at least one scenario.
pub struct LoadedSuite<W> {
    options: RunOptions,
    started: Instant,
    config: Config,
    target: Target,
    scenarios: Vec<Scenario>,
    registry: StepRegistry<W>,
    misplaced_files: Vec<String>,
}

/// All that a run needs.
pub struct RunPlan<W> {
    pub(crate) options: RunOptions,
    /// When loading began, from which the run's duration counts.
    pub(crate) started: Instant,
    /// The config file, as messages show it.
    pub(crate) config_path: String,
    pub(crate) target: Target,
    /// In the order of the reports. The rest of the runner refers to a scenario by its index here.
    pub(crate) scenarios: Vec<Scenario>,
    /// The order in which several workers take the scenarios, so that none is left alone with a long one at the end.
    pub(crate) longest_first: Vec<usize>,
    /// See [`RunResults::balance`](crate::RunResults::balance).
    pub(crate) balance: u64,
    pub(crate) registry: StepRegistry<W>,
    pub(crate) baselines: Baselines,
    pub(crate) hooks: RustHooks<W>,
    /// What to tell the observer before the first scenario.
    pub(crate) notices: Vec<String>,
}

impl<W> LoadedSuite<W> {
    /// Reads the config, the features and the page files.
    pub fn load(options: RunOptions, rust_steps: RustSteps<W>) -> Result<Self, RunError> {
        let started = Instant::now();
        let config = options.project.load_config()?;
        let target = options.resolve_target(&config)?;
        let (scenarios, registry) = options.project.load_scenarios(rust_steps, Some(&config))?;
        let misplaced_files = misplaced_files(config.folder());
        if scenarios.is_empty() {
            let causes: String = misplaced_files.iter().flat_map(|it| ["\n  ", it]).collect();
            return Err(RunError::selection(format!(
                "no scenario is selected{causes}"
            )));
        }
        registry.register_secrets(&scenarios, target.secrets(), target.environment());
        Ok(Self {
            options,
            started,
            config,
            target,
            scenarios,
            registry,
            misplaced_files,
        })
    }

    /// Narrows the scenarios to the shard, the last failures and the changes, and then repeats and orders them. Gives
    /// `None` if the run follows changes and they affect no scenario.
    ///
    /// Only `balance`, which every shard is given, may decide the split into shards. This machine's own durations
    /// differ from the next one's, so they only order the work, and only if there is no `balance`.
    pub fn plan(
        self,
        balance: Option<Durations>,
        hooks: RustHooks<W>,
    ) -> Result<Option<RunPlan<W>>, RunError> {
        let Self {
            options,
            started,
            config,
            target,
            scenarios,
            registry,
            misplaced_files,
        } = self;
        let mut scenarios = options
            .project
            .filter
            .shard_of(scenarios, balance.as_ref())?;
        if options.last_failed {
            scenarios = last_failed::select(scenarios, &target)?;
        }
        if let Some(changes) = &options.changes {
            scenarios = changes.affected(scenarios, &registry);
            if scenarios.is_empty() {
                return Ok(None);
            }
        }
        let scenarios = repeated(&scenarios, options.repeats.unwrap_or(1))?;
        let balance_total = balance.as_ref().map_or(0, Durations::total);
        let costs = balance
            .unwrap_or_else(|| Durations::load(&target))
            .longest_first(&scenarios);

        let mut notices = config.environment().mistakes().to_vec();
        notices.extend(misplaced_files);
        if options.last_failed && scenarios.is_empty() {
            notices.push("none of these scenarios failed when it last ran".into());
        }
        Ok(Some(RunPlan {
            started,
            config_path: files::display_path(config.path()),
            baselines: Baselines::new(&target).update(options.update_baselines),
            target,
            scenarios,
            longest_first: costs.into_iter().map(|(index, _)| index).collect(),
            balance: balance_total,
            registry,
            hooks,
            notices,
            options,
        }))
    }
}

fn repeated(scenarios: &[Scenario], repeats: usize) -> Result<Vec<Scenario>, RunError> {
    if !(1..=MAX_REPEATS).contains(&repeats) {
        return Err(RunError::selection(format!(
            "a scenario can be repeated from 1 to {MAX_REPEATS} times"
        )));
    }
    let all = scenarios
        .iter()
        .flat_map(|scenario| (0..repeats).map(|repeat| scenario.repeated(repeat)));
    Ok(all.collect())
}

impl<W> RunPlan<W> {
    /// The target on which the scenarios run.
    pub fn target(&self) -> &Target {
        &self.target
    }

    /// The indexes of the scenarios whose tags let them run on the target.
    pub fn runnable(&self) -> Vec<usize> {
        (0..self.scenarios.len())
            .filter(|&index| reason_to_skip(&self.scenarios[index], &self.target).is_none())
            .collect()
    }
}
