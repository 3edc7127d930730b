//! `I am signed in as "NAME"`.

use anyhow::{Result, anyhow};
use onelook::ErrorKind;
use onelook::driver::Command;
use onelook::internal::Flow;
use serde_json::Value;

use super::Glossary;
use super::context::Context;

/// A shorter cookie is a preference, whose words a page may well show.
const SHORTEST_SECRET: usize = 16;

fn cookies(state: &Value) -> &[Value] {
    state["cookies"].as_array().map_or(&[], Vec::as_slice)
}

impl<W> Glossary<W> {
    /// The variables of a login stay its own, since a scenario that it does not run in would lack them.
    async fn run_login(&self, login: &Flow, context: &mut Context, world: &mut W) -> Result<()> {
        let (remembered, response, result) = (
            context.remembered.clone(),
            context.results.response.take(),
            context.results.result.take(),
        );
        let outcome = self.run_flow(login, &[], context, world).await;
        (
            context.remembered,
            context.results.response,
            context.results.result,
        ) = (remembered, response, result);
        outcome
    }

    pub(super) async fn sign_in(
        &self,
        name: &str,
        context: &mut Context,
        world: &mut W,
    ) -> Result<()> {
        let (login, session) = (
            self.routines.login(name).map_err(|cause| anyhow!(cause))?,
            context.session.clone(),
        );
        if session.target().is_device() {
            return self.run_login(login, context, world).await;
        }
        let before = match session.obey(Command::Remember).await {
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                return self.run_login(login, context, world).await;
            }
            before => before?,
        };
        // What this scenario has done so far must not become a part of the login, and so reach others.
        if !before["address"].is_null() || !cookies(&before).is_empty() {
            let _ = context.downloads.collect(&session, &context.folder).await;
            session.reset().await?;
            context.restore_conditions().await?;
        }
        let (known, was_another) = (
            context.sign_ins.borrow().get(name).cloned(),
            context.is_signed_in,
        );
        let state = match known {
            Some(state) => session.obey(Command::Resume(&state)).await.map(|_| state)?,
            None => {
                self.run_login(login, context, world).await?;
                session.settle().await?;
                session.obey(Command::Remember).await?
            }
        };
        let values = cookies(&state).iter().filter_map(|it| it["value"].as_str());
        values
            .filter(|it| it.len() >= SHORTEST_SECRET)
            .for_each(|it| session.target().secrets().add(it));
        let is_the_scenarios = |old: &&Value| {
            !was_another && cookies(&state).iter().all(|new| new["name"] != old["name"])
        };
        let kept: Vec<Value> = cookies(&before)
            .iter()
            .filter(is_the_scenarios)
            .cloned()
            .collect();
        session
            .obey(Command::StoreCookies(
                before["site"].as_str().unwrap_or_default(),
                &kept,
            ))
            .await?;
        context.sign_ins.borrow_mut().insert(name.to_owned(), state);
        context.is_signed_in = true;
        Ok(())
    }
}
