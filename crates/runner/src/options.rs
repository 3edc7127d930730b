//! The settings of a run, and the callbacks that it is given.

use std::path::PathBuf;
use std::rc::Rc;

use futures::future::LocalBoxFuture;
use onelook::{Config, Target};
use onelook_steps::StepSession;

use crate::changes::ChangeTracker;
use crate::error::RunError;
use crate::project::Project;
use crate::session_cache::SessionCache;

/// Takes over the session of a scenario that has failed, with the explanation, and gives it back when the run may go
/// on.
pub type FailureHandler = Rc<dyn Fn(StepSession, String) -> LocalBoxFuture<'static, StepSession>>;

/// How to run a project.
#[derive(Clone, Default)]
pub struct RunOptions {
    /// What to run.
    pub project: Project,
    /// How many scenarios run at once. Default: one browser, or every device of a pool.
    pub jobs: Option<usize>,
    /// How often a failed scenario is tried again, unless it has a `@retry` tag.
    pub retries: usize,
    /// How often each scenario runs. Default: once.
    pub repeats: Option<usize>,
    /// Whether to run only the scenarios that failed when they last ran.
    pub last_failed: bool,
    /// Whether to start no scenario after one has failed.
    pub fail_fast: bool,
    /// Whether to show the browser's window.
    pub headed: bool,
    /// Whether to keep a wireframe and the diagnostics of every step, for the HTML report.
    pub keeps_wireframes: bool,
    /// The folder in which to store each distinct screen.
    pub record_folder: Option<PathBuf>,
    /// Whether to remove the recorded screens that a whole, passing run did not see.
    pub prune: bool,
    /// Whether to write the baselines that are missing or differ.
    pub update_baselines: bool,
    /// Where to take sessions and the app's server from, and to leave them running afterwards.
    pub session_cache: Option<SessionCache>,
    /// Limits the run to the scenarios that saved files affect.
    pub changes: Option<ChangeTracker>,
    /// Called after each failure, before the scenario's `after` hooks.
    pub on_failure: Option<FailureHandler>,
}

impl RunOptions {
    pub(crate) fn selects_every_scenario(&self) -> bool {
        self.project.filter.selects_all() && !self.last_failed && self.changes.is_none()
    }

    /// The target, once its backend has accepted the settings of each of its devices.
    pub(crate) fn resolve_target(&self, config: &Config) -> Result<Target, RunError> {
        if let Some(target) = self.session_cache.as_ref().and_then(SessionCache::target) {
            return Ok(target);
        }
        let mut target = config.resolve(&self.project.selection)?;
        if self.headed {
            target = target.headed();
        }
        self.project.validate_devices(&target)?;
        if let Some(cache) = &self.session_cache {
            cache.put_target(target.clone());
        }
        Ok(target)
    }
}

pub(crate) type RustHook<W> =
    Box<dyn for<'a> Fn(&'a mut W) -> LocalBoxFuture<'a, anyhow::Result<()>>>;

/// The hooks written in Rust that run around each scenario, in the order in which they were added.
pub struct RustHooks<W> {
    pub(crate) before: Vec<RustHook<W>>,
    pub(crate) after: Vec<RustHook<W>>,
}

impl<W> Default for RustHooks<W> {
    fn default() -> Self {
        Self {
            before: Vec::new(),
            after: Vec::new(),
        }
    }
}

impl<W> RustHooks<W> {
    /// Adds a hook that runs before the config's `before_scenario`.
    pub fn add_before(&mut self, hook: impl AsyncFn(&mut W) -> anyhow::Result<()> + 'static) {
        self.before.push(boxed(hook));
    }

    /// Adds a hook that runs after the config's `after_scenario`.
    pub fn add_after(&mut self, hook: impl AsyncFn(&mut W) -> anyhow::Result<()> + 'static) {
        self.after.push(boxed(hook));
    }
}

fn boxed<W>(hook: impl AsyncFn(&mut W) -> anyhow::Result<()> + 'static) -> RustHook<W> {
    let hook = Rc::new(hook);
    Box::new(move |world| {
        let hook = hook.clone();
        Box::pin(async move { hook(world).await })
    })
}
