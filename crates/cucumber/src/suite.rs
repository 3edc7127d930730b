//! The builder of a suite: what to run, on which target, and which reports to write.

use std::convert::Infallible;
use std::fmt::Debug;
use std::path::PathBuf;

use cucumber::World;
use cucumber::codegen::WorldInventory;
use onelook::{Backends, Page, Selection};
use onelook_runner::RustHooks;
use onelook_steps::RustSteps;

use crate::error::Error;
use crate::report::Report;
use crate::settings::SuiteSettings;
use crate::summary::Summary;

/// The world of a suite that has only built-in steps.
#[derive(Debug)]
#[non_exhaustive]
pub struct NoWorld;

impl World for NoWorld {
    type Error = Infallible;

    async fn new() -> Result<Self, Infallible> {
        Ok(Self)
    }
}

/// Features to run. Each setting is the `onelook run` option of the same name.
#[must_use]
pub struct Suite<W = NoWorld> {
    pub(crate) settings: SuiteSettings,
    pub(crate) rust_steps: RustSteps<W>,
    hooks: RustHooks<W>,
}

impl Suite {
    /// A suite with the built-in steps.
    pub fn new() -> Self {
        Self::with_steps(RustSteps(None))
    }

    /// A suite that also has the steps of your own `World`, which is made anew for each scenario.
    ///
    /// They reach the scenario's browser or device through [`session`](crate::session).
    pub fn with_world<W: World + WorldInventory + Debug>() -> Suite<W> {
        Suite::with_steps(RustSteps(Some(W::collection())))
    }
}

impl Default for Suite {
    fn default() -> Self {
        Self::new()
    }
}

impl<W: World> Suite<W> {
    fn with_steps(rust_steps: RustSteps<W>) -> Self {
        Self {
            settings: SuiteSettings::default(),
            rust_steps,
            hooks: RustHooks::default(),
        }
    }

    pub(crate) fn set(mut self, change: impl FnOnce(&mut SuiteSettings)) -> Self {
        change(&mut self.settings);
        self
    }

    /// The config file. Default: `config.yml`, here or in a parent folder.
    pub fn config(self, path: impl Into<PathBuf>) -> Self {
        self.set(|it| it.run.project.config_path = Some(path.into()))
    }

    /// The target and its devices.
    pub fn selection(self, selection: Selection) -> Self {
        self.set(|it| it.run.project.selection = selection)
    }

    /// The driver factories, where you have one of your own.
    pub fn backends(self, backends: Backends) -> Self {
        self.set(|it| it.run.project.backends = backends)
    }

    /// Makes a derived page known to the steps, beside those in `features/pages`.
    pub fn page<P: Page>(self) -> Self {
        self.set(|it| {
            let pages = &mut it.run.project.rust_pages;
            *pages = std::mem::take(pages).with::<P>();
        })
    }

    /// Adds a folder or a feature file, which may end in `:LINE`. Default: `features/` beside the config.
    pub fn path(self, path: impl Into<PathBuf>) -> Self {
        self.set(|it| it.run.project.filter.paths.push(path.into()))
    }

    /// Adds a tag expression that scenarios must meet.
    pub fn tags(self, expression: &str) -> Self {
        self.set(|it| it.run.project.filter.tags.push(expression.to_owned()))
    }

    /// A regular expression that scenarios' names must match.
    pub fn name(self, pattern: &str) -> Self {
        self.set(|it| it.run.project.filter.name = Some(pattern.to_owned()))
    }

    /// Runs one of `count` shards, counted from 1.
    pub fn shard(self, index: usize, count: usize) -> Self {
        self.set(|it| it.run.project.filter.shard = Some((index, count)))
    }

    /// Gives shards and workers equal work, by the durations in this [`Report::Blob`] of an earlier run.
    pub fn balance(self, blob: impl Into<PathBuf>) -> Self {
        self.set(|it| it.balance_blob = Some(blob.into()))
    }

    /// How many scenarios run at once. Default: one browser, or every device of a pool.
    pub fn jobs(self, jobs: usize) -> Self {
        self.set(|it| it.run.jobs = Some(jobs))
    }

    /// How often a failed scenario is tried again. One that then passes is reported as flaky.
    pub fn retry(self, retries: usize) -> Self {
        self.set(|it| it.run.retries = retries)
    }

    /// Runs each scenario this many times, to find one that is flaky.
    pub fn repeat(self, times: usize) -> Self {
        self.set(|it| it.run.repeats = Some(times))
    }

    /// Runs only the scenarios that failed when they last ran on this target.
    pub fn last_failed(self, last_failed: bool) -> Self {
        self.set(|it| it.run.last_failed = last_failed)
    }

    /// Starts no scenario after one has failed.
    pub fn fail_fast(self, fail_fast: bool) -> Self {
        self.set(|it| it.run.fail_fast = fail_fast)
    }

    /// Shows the browser's window.
    pub fn headed(self, headed: bool) -> Self {
        self.set(|it| it.run.headed = headed)
    }

    /// Adds a report to write.
    pub fn report(self, kind: Report, path: impl Into<PathBuf>) -> Self {
        self.set(|it| it.add_report(kind.format(), path.into()))
    }

    /// Stores each distinct screen in this folder, for `onelook check --screens`.
    pub fn record(self, folder: impl Into<PathBuf>) -> Self {
        self.set(|it| it.run.record_folder = Some(folder.into()))
    }

    /// After a whole run that passes, removes the recorded screens of its platform that it did not see.
    pub fn prune(self, prune: bool) -> Self {
        self.set(|it| it.run.prune = prune)
    }

    /// Writes the baselines that are missing or differ, where a step would otherwise fail.
    pub fn update_baselines(self, update: bool) -> Self {
        self.set(|it| it.run.update_baselines = update)
    }

    /// Adds a hook that runs before each scenario, once it has its session. An error fails the scenario.
    pub fn before(mut self, hook: impl AsyncFn(&mut W) -> anyhow::Result<()> + 'static) -> Self {
        self.hooks.add_before(hook);
        self
    }

    /// Adds a hook that runs after each scenario, passed or failed, while it still has its session.
    pub fn after(mut self, hook: impl AsyncFn(&mut W) -> anyhow::Result<()> + 'static) -> Self {
        self.hooks.add_after(hook);
        self
    }

    /// Runs the scenarios, prints their progress and writes the reports.
    ///
    /// # Errors
    /// Whenever the suite did not pass, so that a `?` cannot lose a failure.
    pub async fn run(self) -> Result<Summary, Error> {
        crate::run::run(self.settings, self.rust_steps, self.hooks).await
    }
}
