//! `I am signed in as "NAME"`: the library's saved sign-in, with a login from the config.

use anyhow::anyhow;
use onelook::internal::{Flow, PendingSignIn};

use crate::context::ScenarioContext;
use crate::error::StepError;
use crate::registry::StepRegistry;

impl<W> StepRegistry<W> {
    /// Runs a login, and then discards the variables that it set. Later scenarios restore the sign-in without running
    /// the login, so none may come to depend on them.
    async fn run_login(
        &self,
        login: &Flow,
        context: &mut ScenarioContext,
        world: &mut W,
    ) -> Result<(), StepError> {
        let variables = context.variables.clone();
        let response = context.built_in_variables.response.take();
        let result = context.built_in_variables.result.take();
        let outcome = self.run_flow(login, &[], context, world).await;
        context.variables = variables;
        context.built_in_variables.response = response;
        context.built_in_variables.result = result;
        outcome
    }

    /// Does what `Session::sign_in` does, and keeps the scenario's downloads, network rules and clock over the reset.
    pub(crate) async fn sign_in(
        &self,
        name: &str,
        context: &mut ScenarioContext,
        world: &mut W,
    ) -> Result<(), StepError> {
        let login = self
            .config_flows
            .login(name)
            .map_err(|cause| anyhow!(cause))?;
        let Some(pending) = PendingSignIn::begin(&context.session).await? else {
            return self.run_login(login, context, world).await;
        };
        if pending.needs_reset() {
            // A target that has no downloads fails here, which is no reason to stop.
            let _ = context.collect_downloads().await;
            context.session.reset().await?;
            context.restore_overrides().await?;
        }
        let (sign_ins, was_signed_in) = (context.sign_ins.clone(), context.is_signed_in);
        let login = self.run_login(login, context, world);
        pending
            .finish(&sign_ins, name, was_signed_in, login)
            .await?;
        context.is_signed_in = true;
        Ok(())
    }
}
