//! The settings of a suite for a session that stays open.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use futures::FutureExt;
use onelook::driver::files;
use onelook::driver::program::AppServer;
use onelook::{Config, Session};

use crate::affected::Changes;
use crate::options::features_folder;
use crate::run::warm::Warm;
use crate::steps::context::Context;
use crate::steps::desk::Desk;
use crate::steps::{Custom, Moment};
use crate::{Error, Suite, launch};

#[doc(hidden)]
impl Suite {
    pub fn again(&self) -> Self {
        let mut same = Self::new();
        same.options = self.options.clone();
        same
    }

    /// Takes its sessions and the app's server from here, and leaves them here.
    pub fn keeping(self, warm: &Warm) -> Self {
        self.set(|options| options.warm = Some(warm.clone()))
    }

    /// Runs only what these bear on.
    pub fn following(self, changes: &Changes) -> Self {
        self.set(|options| options.changes = Some(changes.clone()))
    }

    pub fn writing_to(self, transcript: &Rc<RefCell<String>>) -> Self {
        self.set(|options| options.transcript = Some(transcript.clone()))
    }

    pub fn confined(self, is_confined: bool) -> Self {
        self.set(|options| options.is_confined = is_confined)
    }

    /// Lends each scenario that fails to `visit`, one at a time.
    pub fn pausing<F: Future<Output = Desk> + 'static>(
        self,
        visit: impl Fn(Desk, String) -> F + 'static,
    ) -> Self {
        self.jobs(1).set(|options| {
            options.pause = Some(Rc::new(move |desk, told| visit(desk, told).boxed_local()))
        })
    }

    pub fn read_config(&self) -> Result<Config, Error> {
        self.options.config()
    }

    /// The files and folders that its features and pages are read from.
    pub fn sources(&self, config: &Config) -> Vec<PathBuf> {
        let named = self
            .options
            .filter
            .paths
            .iter()
            .map(|it| crate::select::split_lines(it).0);
        named.chain([features_folder(Some(config))]).collect()
    }

    /// A clean session, as a scenario has it before its first step.
    pub async fn open_desk(&self, warm: &Warm) -> Result<Desk, Error> {
        let options = self.again().keeping(warm).options;
        let config = options.config()?;
        let (target, glossary) = (
            launch::target(&options, &config)?,
            options.glossary(Custom::<()>(None), Some(&config))?,
        );
        let masked = |error: onelook::driver::Error| {
            Error::cannot_run(target.secrets().mask(&error.to_string()))
        };
        let server = match warm.take_server() {
            None => AppServer::start(&target).await.map_err(masked)?,
            running => running,
        };
        warm.0.borrow_mut().server = server;
        let session = match warm.take_session(&target) {
            Some(used) if used.reset().await.is_ok() => used,
            _ => Session::with_backends(&target, &options.backends).await?,
        };
        warm.0.borrow_mut().sessions.push(session.clone());
        session.add_pages(&glossary.pages);
        let folder = target
            .output()
            .join(files::slug(target.name()))
            .join("live");
        let mut desk = Desk::new(
            &glossary,
            Context::new(session, folder, features_folder(Some(&config))),
        );
        for moment in [Moment::BeforeRun, Moment::BeforeScenario] {
            desk.hook(moment).await.map_err(Error::CannotRun)?;
        }
        Ok(desk)
    }
}

impl Desk {
    /// Runs the hooks that tidy up. Its session stays warm.
    pub async fn close(&mut self) -> Result<(), Error> {
        self.session().set_impatient(false).await;
        let after_scenario = self.hook(Moment::AfterScenario).await;
        after_scenario
            .and(self.hook(Moment::AfterRun).await)
            .map_err(Error::CannotRun)
    }
}
