//! Runs steps and the config's hooks.

mod built_in_step;
mod confinement;
mod flow;
mod navigation;

use anyhow::anyhow;
use onelook::internal::Flow;

use crate::context::ScenarioContext;
use crate::error::StepError;
use crate::gherkin::Step;
use crate::registry::{HookPoint, StepMatch, StepRegistry};

impl<W> StepRegistry<W> {
    /// Runs one step.
    pub async fn run(
        &self,
        step: &Step,
        context: &mut ScenarioContext,
        world: &mut W,
    ) -> Result<(), StepError> {
        let matched = self
            .find(step)
            .ok_or_else(|| StepError::undefined(self.undefined_message(step)))?;
        if let Some(cause) = matched.unread_input(step) {
            return Err(anyhow!(cause).into());
        }
        match matched {
            StepMatch::Rust => Ok(self.rust_steps.run(step, &context.session, world).await?),
            StepMatch::Flow(flow, arguments) => {
                self.run_flow(flow, &arguments, context, world).await
            }
            StepMatch::BuiltIn(built_in, arguments) => {
                self.run_built_in(built_in, &arguments, step, context, world)
                    .await
            }
        }
    }

    /// Runs one of the config's hooks. An `after_` hook cleans up, so it runs all its steps and reports the first
    /// failure.
    pub async fn run_hook(
        &self,
        point: HookPoint,
        context: &mut ScenarioContext,
        world: &mut W,
    ) -> Result<(), StepError> {
        let Some(hook) = self.config_flows.hook(point) else {
            return Ok(());
        };
        let mut outcome = Ok(());
        for step in &hook.steps {
            if outcome.is_ok() || matches!(point, HookPoint::AfterScenario | HookPoint::AfterRun) {
                let one_step = Flow {
                    steps: vec![step.clone()],
                    ..hook.clone()
                };
                outcome = outcome.and(self.run_flow(&one_step, &[], context, world).await);
            }
        }
        outcome.map_err(|error| error.prefixed(format!("the hook {} failed", point.key())))
    }
}
