//! What the `onelook` binary needs of a [`Suite`] beyond its public methods. It may change in any release.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use onelook::Config;
use onelook_check::{DryRun, Findings, ScreenCheck};
use onelook_report::Transcript;
use onelook_runner::{ChangeTracker, SessionCache};
use onelook_steps::StepSession;

use crate::error::Error;
use crate::suite::Suite;

/// The uses of a suite other than a plain run: checks, dry runs, watch mode and live sessions.
pub trait SuiteExt: Sized {
    /// A suite with the same settings, and without hooks.
    fn duplicate(&self) -> Self;

    /// Takes its sessions and the app's server from the cache, and leaves them running there.
    fn reuse_sessions(self, cache: &SessionCache) -> Self;

    /// Runs only the scenarios that the tracked changes affect.
    fn only_affected(self, changes: &ChangeTracker) -> Self;

    /// Adds its output to the transcript, and prints nothing.
    fn capture_output(self, transcript: &Transcript) -> Self;

    /// Keeps steps from running programs and from reading files outside the project.
    fn confined(self, is_confined: bool) -> Self;

    /// Runs one scenario at a time, and hands each that fails to `handler` with the explanation. The run goes on when
    /// the handler gives the session back.
    fn pause_on_failure<F: Future<Output = StepSession> + 'static>(
        self,
        handler: impl Fn(StepSession, String) -> F + 'static,
    ) -> Self;

    /// Reads the suite's config.
    fn load_config(&self) -> Result<Config, Error>;

    /// The files and folders from which its features and pages are read.
    fn source_paths(&self, config: &Config) -> Vec<PathBuf>;

    /// A clean session, as a scenario has it before its first step. It stays in the cache until that is closed.
    fn open_step_session(
        &self,
        cache: &SessionCache,
    ) -> impl Future<Output = Result<StepSession, Error>>;

    /// Lists the selected scenarios, and what would keep them from passing. It starts nothing.
    fn dry_run(self) -> Result<DryRun, Error>;

    /// Checks the config, the page files and the features, and tries the pages on the recorded screens in this folder.
    fn check(self, screens: Option<&Path>) -> Result<Findings, Error>;

    /// Also rewrites the dead locators that can be fixed. The mistakes that it returns are from before the fixes.
    fn check_and_fix(self, screens: Option<&Path>) -> Result<Findings, Error>;
}

impl SuiteExt for Suite {
    fn duplicate(&self) -> Self {
        Self::new().set(|it| *it = self.settings.clone())
    }

    fn reuse_sessions(self, cache: &SessionCache) -> Self {
        self.set(|it| it.run.session_cache = Some(cache.clone()))
    }

    fn only_affected(self, changes: &ChangeTracker) -> Self {
        self.set(|it| it.run.changes = Some(changes.clone()))
    }

    fn capture_output(self, transcript: &Transcript) -> Self {
        self.set(|it| it.transcript = Some(transcript.clone()))
    }

    fn confined(self, is_confined: bool) -> Self {
        self.set(|it| it.run.project.is_confined = is_confined)
    }

    fn pause_on_failure<F: Future<Output = StepSession> + 'static>(
        self,
        handler: impl Fn(StepSession, String) -> F + 'static,
    ) -> Self {
        self.jobs(1).set(|it| {
            it.run.on_failure = Some(Rc::new(move |session, explanation| {
                Box::pin(handler(session, explanation))
            }))
        })
    }

    fn load_config(&self) -> Result<Config, Error> {
        let project = &self.settings.run.project;
        project.load_config().map_err(Error::cannot_run)
    }

    fn source_paths(&self, config: &Config) -> Vec<PathBuf> {
        self.settings.run.project.source_paths(config)
    }

    async fn open_step_session(&self, cache: &SessionCache) -> Result<StepSession, Error> {
        let opened = onelook_runner::open_step_session(&self.settings.run, cache).await;
        opened.map_err(Error::cannot_run)
    }

    fn dry_run(self) -> Result<DryRun, Error> {
        let project = &self.settings.run.project;
        let config = project.load_optional_config().map_err(Error::cannot_run)?;
        let (scenarios, registry) = project
            .load_scenarios(self.rust_steps, config.as_ref())
            .map_err(Error::cannot_run)?;
        let scenarios = project
            .filter
            .shard_of(scenarios, self.settings.load_balance()?.as_ref())
            .map_err(Error::cannot_run)?;
        Ok(onelook_check::dry_run(
            &scenarios,
            &registry,
            config.as_ref(),
        ))
    }

    fn check(self, screens: Option<&Path>) -> Result<Findings, Error> {
        check(self, screens, false)
    }

    fn check_and_fix(self, screens: Option<&Path>) -> Result<Findings, Error> {
        check(self, screens, true)
    }
}

fn check(suite: Suite, screens: Option<&Path>, fix: bool) -> Result<Findings, Error> {
    let screens = screens.map(|folder| ScreenCheck { folder, fix });
    onelook_check::check(&suite.settings.run.project, suite.rust_steps, screens)
        .map_err(Error::cannot_run)
}
