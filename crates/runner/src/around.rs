//! What surrounds all the scenarios of a run: the app's server, and the two hooks that have no screen.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use cucumber::World;
use onelook::Session;
use onelook::driver::program::AppServer;

use super::Run;
use super::results::{Attempt, Failure, Outcome, Status};
use crate::gherkin::{Feature, Scenario};
use crate::steps::context::Context;
use crate::steps::{Moment, describe};

/// Seeding a database is no wait for a screen, and gets at least this long for each step.
const HOOK_STEP: Duration = Duration::from_secs(60);

impl<W: World> Run<'_, W> {
    pub(super) async fn start_server(&self) {
        if let Some(server) = self.plan.warm.as_ref().and_then(|it| it.take_server()) {
            return drop(self.server.replace(Some(server)));
        }
        match self
            .interrupt
            .unless(1, AppServer::start(&self.plan.target))
            .await
        {
            Some(Ok(server)) => drop(self.server.replace(server)),
            Some(Err(error)) => drop(self.dead_end.replace(Some(self.masked(&error.to_string())))),
            None => {}
        }
    }

    fn masked(&self, text: &str) -> String {
        self.plan.target.secrets().mask(text)
    }

    /// Says that the app's server has died, if it has. That ends the run.
    pub(super) fn server_death(&self) -> Option<String> {
        let cause = self.masked(&self.server.borrow_mut().as_mut()?.death()?.to_string());
        self.dead_end.replace(Some(cause.clone()));
        Some(cause)
    }

    pub(super) async fn stop_server(&self) {
        if let Some(warm) = &self.plan.warm {
            warm.0.borrow_mut().server = self.server.take();
        } else if let Some(server) = self.server.take() {
            self.interrupt.unless(2, server.stop()).await;
        }
    }

    /// Gives the variables that the hook leaves, or why it failed.
    pub(super) async fn run_hook(&self, moment: Moment) -> Result<HashMap<String, String>, String> {
        let (target, glossary) = (&self.plan.target, &self.plan.glossary);
        if glossary.routines.hook(moment).is_none() {
            return Ok(HashMap::new());
        }
        let session = Session::without_screen(target).with_timeout(target.timeout().max(HOOK_STEP));
        let mut context = Context::new(session, target.output(), target.folder().to_owned());
        context.remembered = self.variables.borrow().clone();
        let mut world = W::new()
            .await
            .map_err(|error| format!("the world could not be made: {error}"))?;
        let signals = if moment == Moment::AfterRun { 2 } else { 1 };
        match self
            .interrupt
            .unless(signals, glossary.run_hook(moment, &mut context, &mut world))
            .await
        {
            Some(Err(error)) => Err(self.masked(&describe(&error))),
            _ => Ok(context.remembered),
        }
    }

    /// A failed `after_run` as a scenario, so that no report of the run is green.
    pub(super) fn as_outcome(&self, cause: String) -> Outcome {
        let line = self
            .plan
            .glossary
            .routines
            .hook(Moment::AfterRun)
            .map_or(1, |it| it.place.line);
        let feature = Feature {
            path: self.plan.config.clone(),
            keyword: "Feature".into(),
            name: "Hooks".into(),
            line,
            tags: Vec::new(),
        };

        let (keyword, name) = ("Hook".into(), Moment::AfterRun.key().into());
        let scenario = Scenario {
            feature: Arc::new(feature),
            keyword,
            name,
            line,
            ..Scenario::default()
        };
        let attempts = vec![Attempt {
            failure: Some(Failure::new(Status::Failed, None, line, cause)),
            ..Attempt::default()
        }];
        self.observer.scenario(&scenario, &attempts);
        Outcome {
            scenario,
            attempts,
            skip_reason: String::new(),
        }
    }
}
