//! Runs the config's `before_run` and `after_run` hooks, which have no browser or device.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use cucumber::World;
use onelook::Session;
use onelook::internal::SessionExt;
use onelook_steps::gherkin::{Feature, Scenario};
use onelook_steps::{HookPoint, ScenarioContext};

use crate::error::{RunError, RunErrorKind};
use crate::events::RunEvent;
use crate::results::{Attempt, Failure, ScenarioResult};
use crate::state::RunState;

/// The least timeout of each step in these hooks. Work such as seeding a database takes longer than a wait for a
/// screen.
const MIN_STEP_TIMEOUT: Duration = Duration::from_secs(60);

impl<W: World> RunState<'_, W> {
    /// Runs `before_run`, and keeps the variables that it sets for every scenario.
    pub async fn before_run(&self) -> Result<(), RunError> {
        let variables = self.run_hook(HookPoint::BeforeRun).await?;
        self.variables.replace(variables);
        Ok(())
    }

    /// Runs `after_run`. A failure is returned as a failed scenario, so that no report of the run looks green.
    pub async fn after_run(&self) -> Option<ScenarioResult> {
        let error = self.run_hook(HookPoint::AfterRun).await.err()?;
        let hook = self.plan.registry.config_flows.hook(HookPoint::AfterRun);
        let line = hook.map_or(1, |hook| hook.location.line);
        let scenario = Scenario {
            feature: Arc::new(Feature {
                path: self.plan.config_path.clone(),
                keyword: "Feature".into(),
                name: "Hooks".into(),
                line,
                tags: Vec::new(),
            }),
            keyword: "Hook".into(),
            name: HookPoint::AfterRun.key().into(),
            line,
            ..Scenario::default()
        };
        let attempts = vec![Attempt::failed(Failure::new(line, error))];
        self.observer.on_event(RunEvent::AttemptFinished {
            scenario: &scenario,
            attempts: &attempts,
        });
        Some(ScenarioResult {
            scenario,
            attempts,
            skip_reason: String::new(),
        })
    }

    /// Returns the variables as the hook leaves them. An interrupted hook has not failed.
    async fn run_hook(&self, point: HookPoint) -> Result<HashMap<String, String>, RunError> {
        let (target, registry) = (&self.plan.target, &self.plan.registry);
        if registry.config_flows.hook(point).is_none() {
            return Ok(HashMap::new());
        }
        let failed = |message: String| RunError::new(RunErrorKind::Hook, message);
        let session =
            Session::without_screen(target).with_timeout(target.timeout().max(MIN_STEP_TIMEOUT));
        let mut context =
            ScenarioContext::new(session, target.output(), target.folder().to_owned());
        context.variables = self.variables.borrow().clone();
        let mut world = W::new()
            .await
            .map_err(|error| failed(format!("the world could not be made: {error}")))?;
        let hook = registry.run_hook(point, &mut context, &mut world);
        match self.interruptible_hook(point, hook).await {
            Some(Err(error)) => Err(failed(target.secrets().mask(&error.to_string()))),
            _ => Ok(context.variables),
        }
    }
}
