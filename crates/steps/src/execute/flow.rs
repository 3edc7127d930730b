//! Runs a flow: a step that is made of other steps.

use anyhow::anyhow;
use onelook::internal::Flow;

use crate::context::ScenarioContext;
use crate::definition::Argument;
use crate::error::StepError;
use crate::registry::{MAX_FLOW_DEPTH, StepRegistry, instantiate};

impl<W> StepRegistry<W> {
    /// Runs the flow's steps until one fails.
    pub(crate) async fn run_flow(
        &self,
        flow: &Flow,
        arguments: &[Argument],
        context: &mut ScenarioContext,
        world: &mut W,
    ) -> Result<(), StepError> {
        if context.flow_depth >= MAX_FLOW_DEPTH {
            return Err(anyhow!("{}: `{}` calls itself", flow.location, flow.heading).into());
        }
        let depth = context.flow_depth;
        // An argument inside a longer text goes in as a variable, so that it is escaped and cannot add to the syntax
        // of a locator.
        let variable = |argument: &Argument| format!("{} of flow {depth}", argument.name);
        for argument in arguments {
            let value = context.expand(&argument.text)?;
            context.variables.insert(variable(argument), value);
        }
        context.flow_depth += 1;
        let mut outcome = Ok(());
        for template in &flow.steps {
            let mut step = instantiate(template, arguments, &|argument| {
                format!("${{{}}}", variable(argument))
            });
            if self.rust_steps.defines(&step) {
                // A Rust step does not expand variables, so it gets the argument itself.
                step = instantiate(template, arguments, &|argument| argument.text.clone());
            }
            outcome = Box::pin(self.run(&step, context, world))
                .await
                .map_err(|error| error.called_from(&template.location, &template.text));
            if outcome.is_err() {
                break;
            }
        }
        context.flow_depth = depth;
        outcome
    }
}
