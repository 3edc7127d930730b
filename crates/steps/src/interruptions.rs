//! Running a built-in step, and dismissing what gets in its way.

use anyhow::{Context as _, Result, ensure};
use onelook::internal::Addressed;

use super::Glossary;
use super::call::Call;
use super::context::Context;
use super::entry::{Action, Entry};
use super::mentions::Mentions;
use super::pattern::Argument;
use crate::gherkin::{Scenario, Step};

const MOST_IN_A_STEP: usize = 3;
const MOST_IN_A_SCENARIO: usize = 10;

impl<W> Glossary<W> {
    /// What a scenario speaks of, if there are any interruptions to tell it from.
    pub fn addressed(&self, scenario: &Scenario) -> Option<Addressed> {
        self.pages.iter().find(|page| page.dismiss.is_some())?;
        let mut mentions = Mentions::default();
        scenario
            .steps
            .iter()
            .for_each(|step| self.gather(step, &mut mentions, 0));
        Some(Addressed {
            pages: mentions.pages,
            elements: mentions.elements.into_keys().collect(),
        })
    }

    async fn dismiss(&self, name: &str, context: &mut Context, world: &mut W) -> Result<()> {
        let page = self.pages.get(name)?;
        let Some(steps) = &page.dismiss else {
            return Ok(());
        };
        let (addressed, rows_done) = (context.addressed.take(), context.rows_done);
        let outcome = self.run_flow(steps, &[], context, world).await;
        (context.addressed, context.rows_done) = (addressed, rows_done);
        context.session.heed_interruptions(None).await;
        let place = || format!("in: {}: dismissing {name}", steps.place);
        outcome.with_context(place)?;
        context
            .session
            .wait_until_gone(page)
            .await
            .with_context(place)
    }

    pub(super) async fn run_built_in(
        &self,
        entry: &Entry,
        arguments: &[Argument],
        step: &Step,
        context: &mut Context,
        world: &mut W,
    ) -> Result<()> {
        super::support::refuse_without_events(entry, context.session.target())?;
        if self.is_confined {
            super::confine::check(entry, arguments, context)?;
        }
        let earlier = context.dismissals;
        context.rows_done = 0;
        loop {
            context
                .session
                .heed_interruptions(context.addressed.as_ref())
                .await;
            let call = Call {
                context,
                arguments,
                table: step.table.as_deref(),
                doc_string: step.docstring.as_deref(),
            };
            let outcome = match &entry.action {
                Action::Run(run) => run(call).await,
                Action::GoToPage => self.go_to(&call.text(0)?, context, world).await,
                Action::SignIn => self.sign_in(&call.text(0)?, context, world).await,
            };
            let cause = outcome
                .as_ref()
                .err()
                .and_then(|error| error.downcast_ref::<onelook::Error>());
            let Some(name) = cause.and_then(onelook::Error::interruption) else {
                return outcome;
            };
            let (all, here) = (context.dismissals, context.dismissals - earlier);
            let count = if here < MOST_IN_A_STEP { all } else { here };
            ensure!(
                here < MOST_IN_A_STEP && all < MOST_IN_A_SCENARIO,
                "{name} keeps coming back: it is showing again after {count} dismissals"
            );
            context.dismissals += 1;
            self.dismiss(name, context, world).await?;
        }
    }
}
