//! The suite: what to run, where, and what to write.

use std::convert::Infallible;
use std::fmt::Debug;
use std::path::PathBuf;

use cucumber::World;
use cucumber::codegen::WorldInventory;
use onelook::driver::Secrets;
use onelook::{Backends, Page, Selection};
use serde_json::{Value, json};

use crate::gherkin::Scenario;
use crate::options::Options;
use crate::run::{Hook, Hooks};
use crate::steps::Custom;
use crate::{Error, Report, Summary};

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
    pub(crate) options: Options,
    pub(crate) custom: Custom<W>,
    hooks: Hooks<W>,
}

impl Suite {
    /// A suite with the built-in steps.
    pub fn new() -> Self {
        Self::with_steps(Custom(None))
    }

    /// A suite that also has the steps of your own `World`, which is made anew for each scenario.
    ///
    /// They reach the scenario's browser or device through [`session`](crate::session).
    pub fn with_world<W: World + WorldInventory + Debug>() -> Suite<W> {
        Suite::with_steps(Custom(Some(W::collection())))
    }
}

impl Default for Suite {
    fn default() -> Self {
        Self::new()
    }
}

impl<W: World> Suite<W> {
    fn with_steps(custom: Custom<W>) -> Self {
        Self {
            options: Options::default(),
            custom,
            hooks: Hooks {
                before: Vec::new(),
                after: Vec::new(),
            },
        }
    }

    pub(crate) fn set(mut self, change: impl FnOnce(&mut Options)) -> Self {
        change(&mut self.options);
        self
    }

    /// The config file. Default: `config.yml`, here or in a parent folder.
    pub fn config(self, path: impl Into<PathBuf>) -> Self {
        self.set(|options| options.config = Some(path.into()))
    }

    /// The target and its devices.
    pub fn selection(self, selection: Selection) -> Self {
        self.set(|options| options.selection = selection)
    }

    /// The driver factories, where you have one of your own.
    pub fn backends(self, backends: Backends) -> Self {
        self.set(|options| options.backends = backends)
    }

    /// Makes a derived page known to the steps, beside those in `features/pages`.
    pub fn page<P: Page>(self) -> Self {
        self.set(|options| options.pages = std::mem::take(&mut options.pages).with::<P>())
    }

    /// Adds a folder or a feature file, which may end in `:LINE`. Default: `features/` beside the config.
    pub fn path(self, path: impl Into<PathBuf>) -> Self {
        self.set(|options| options.filter.paths.push(path.into()))
    }

    /// Adds a tag expression that scenarios must meet.
    pub fn tags(self, expression: &str) -> Self {
        self.set(|options| options.filter.tags.push(expression.to_owned()))
    }

    /// A regular expression that scenarios' names must match.
    pub fn name(self, pattern: &str) -> Self {
        self.set(|options| options.filter.name = Some(pattern.to_owned()))
    }

    /// Runs one of `count` parts, counted from 1.
    pub fn shard(self, index: usize, count: usize) -> Self {
        self.set(|options| options.filter.shard = Some((index, count)))
    }

    /// Gives shards and workers equal work, by the durations in this [`Report::Blob`] of an earlier run.
    pub fn balance(self, blob: impl Into<PathBuf>) -> Self {
        self.set(|options| options.balance = Some(blob.into()))
    }

    /// How many scenarios run at once. Default: one browser, or every device of a pool.
    pub fn jobs(self, jobs: usize) -> Self {
        self.set(|options| options.jobs = Some(jobs))
    }

    /// How often a failed scenario is tried again. One that then passes is reported as flaky.
    pub fn retry(self, retries: usize) -> Self {
        self.set(|options| options.retries = retries)
    }

    /// Runs each scenario this many times, to find one that is flaky.
    pub fn repeat(self, times: usize) -> Self {
        self.set(|options| options.repeats = Some(times))
    }

    /// Runs only the scenarios that failed when they last ran on this target.
    pub fn last_failed(self, last_failed: bool) -> Self {
        self.set(|options| options.last_failed = last_failed)
    }

    /// Starts no scenario after one has failed.
    pub fn fail_fast(self, fail_fast: bool) -> Self {
        self.set(|options| options.fail_fast = fail_fast)
    }

    /// Shows the browser's window.
    pub fn headed(self, headed: bool) -> Self {
        self.set(|options| options.headed = headed)
    }

    /// Adds a report to write.
    pub fn report(self, kind: Report, path: impl Into<PathBuf>) -> Self {
        self.set(|options| options.reports.push((kind, path.into())))
    }

    /// Stores each distinct screen in this folder, for `onelook check --screens`.
    pub fn record(self, folder: impl Into<PathBuf>) -> Self {
        self.set(|options| options.record = Some(folder.into()))
    }

    /// After a whole run that passes, removes the recorded screens of its platform that it did not see.
    pub fn prune(self, prune: bool) -> Self {
        self.set(|options| options.prune = prune)
    }

    /// Writes the baselines that are missing or differ, where a step would otherwise fail.
    pub fn update_baselines(self, update: bool) -> Self {
        self.set(|options| options.update_baselines = update)
    }

    /// Adds a hook that runs before each scenario, once it has its session. An error fails the scenario.
    pub fn before(mut self, hook: impl AsyncFn(&mut W) -> anyhow::Result<()> + 'static) -> Self {
        self.hooks.before.push(boxed(hook));
        self
    }

    /// Adds a hook that runs after each scenario, passed or failed, while it still has its session.
    pub fn after(mut self, hook: impl AsyncFn(&mut W) -> anyhow::Result<()> + 'static) -> Self {
        self.hooks.after.push(boxed(hook));
        self
    }

    /// Runs the scenarios, prints their progress and writes the reports.
    ///
    /// # Errors
    /// Whenever the suite did not pass, so that a `?` cannot lose a failure.
    pub async fn run(self) -> Result<Summary, Error> {
        crate::launch::run(self.options, self.custom, self.hooks).await
    }

    /// The expanded scenarios as JSON, and what would keep them from passing. It starts nothing.
    #[doc(hidden)]
    pub fn dry_run(self) -> Result<(Value, Vec<String>), Error> {
        let config = self.options.optional_config()?;
        let selected = self.options.scenarios(config.as_ref())?;
        let glossary = self.options.glossary(self.custom, config.as_ref())?;
        let scenarios = self
            .options
            .shard_of(glossary.without_prose(selected), &self.options.balance()?)?;
        let secrets = Secrets::default();
        glossary.note_secrets(
            &scenarios,
            &secrets,
            &config
                .as_ref()
                .map(|it| it.environment().clone())
                .unwrap_or_default(),
        );
        let flaws = scenarios
            .iter()
            .filter(|it| it.is_stray || it.flaw.is_some());
        let mut mistakes: Vec<String> = flaws
            .filter_map(|it| {
                glossary
                    .hollow(it)
                    .map(|(line, cause)| format!("{}:{line}: {cause}", it.feature.path))
            })
            .collect();
        let mut describe = |scenario: &Scenario| {
            let path = &scenario.feature.path;
            let steps = scenario.steps.iter().map(|step| {
                let defined = glossary.defines(step);
                let mistake = (!defined).then(|| format!("{path}:{}: {}", step.line, glossary.undefined(step)));
                mistakes.extend(mistake);
                json!({"text": step.text, "docstring": step.docstring, "table": step.table, "defined": defined})
            });
            json!({"name": scenario.name, "tags": scenario.tags, "steps": steps.collect::<Value>()})
        };
        let mut described = scenarios
            .iter()
            .filter(|it| !it.is_stray)
            .map(&mut describe)
            .collect();
        let mut seen = std::collections::HashSet::new();
        mistakes.retain(|it| seen.insert(it.clone()));
        secrets.mask_json(&mut described);
        Ok((
            described,
            mistakes
                .iter()
                .map(|mistake| secrets.mask(mistake))
                .collect(),
        ))
    }
}

fn boxed<W>(hook: impl AsyncFn(&mut W) -> anyhow::Result<()> + 'static) -> Hook<W> {
    let hook = std::rc::Rc::new(hook);
    Box::new(move |world| {
        let hook = hook.clone();
        Box::pin(async move { hook(world).await })
    })
}
