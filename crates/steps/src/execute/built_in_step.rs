//! Runs a built-in step, and dismisses the interruptions that get in its way.
//!
//! An interruption is a page with `dismiss:` steps, such as a cookie banner. The session reports one as an error that
//! names the page. Its steps then run, and the interrupted step starts again.

use anyhow::anyhow;
use onelook::internal::{ErrorExt, PagesExt, SessionExt};

use super::confinement;
use crate::analysis::refuse_without_events;
use crate::context::ScenarioContext;
use crate::definition::{Argument, BuiltInStep, StepAction, StepCall};
use crate::error::StepError;
use crate::gherkin::Step;
use crate::registry::StepRegistry;

/// These end the loop when dismissing does not help, or the app keeps showing the interruption again.
const MAX_DISMISSALS_PER_STEP: usize = 3;
const MAX_DISMISSALS_PER_SCENARIO: usize = 10;

impl<W> StepRegistry<W> {
    /// Runs the `dismiss:` steps of a page, which cannot themselves be interrupted, and waits for the page to go.
    async fn dismiss(
        &self,
        name: &str,
        context: &mut ScenarioContext,
        world: &mut W,
    ) -> Result<(), StepError> {
        let page = self.pages.get(name)?;
        let Some(steps) = &page.dismiss else {
            return Ok(());
        };
        let (mentioned_names, rows_done) = (context.mentioned_names.take(), context.rows_done);
        let outcome = self.run_flow(steps, &[], context, world).await;
        (context.mentioned_names, context.rows_done) = (mentioned_names, rows_done);
        context.session.watch_for_interruptions(None).await;
        let traced =
            |error: StepError| error.called_from(&steps.location, format!("dismissing {name}"));
        outcome.map_err(traced)?;
        let gone = context.session.wait_until_gone(page).await;
        gone.map_err(|error| traced(error.into()))
    }

    pub(super) async fn run_built_in(
        &self,
        built_in: &BuiltInStep,
        arguments: &[Argument],
        step: &Step,
        context: &mut ScenarioContext,
        world: &mut W,
    ) -> Result<(), StepError> {
        refuse_without_events(built_in, context.session.target())?;
        if self.is_confined {
            confinement::check(built_in, arguments, context)?;
        }
        let earlier = context.dismissals;
        context.rows_done = 0;
        loop {
            context
                .session
                .watch_for_interruptions(context.mentioned_names.as_ref())
                .await;
            let call = StepCall {
                context,
                arguments,
                table: step.table.as_deref(),
                doc_string: step.docstring.as_deref(),
            };
            let outcome = match &built_in.action {
                StepAction::Run(run) => run(call).await.map_err(StepError::from),
                StepAction::GoToPage => self.go_to(&call.text(0)?, context, world).await,
                StepAction::SignIn => self.sign_in(&call.text(0)?, context, world).await,
            };
            let cause = outcome.as_ref().err().and_then(StepError::session_error);
            let Some(name) = cause.and_then(ErrorExt::interruption) else {
                return outcome;
            };
            let (in_scenario, in_step) = (context.dismissals, context.dismissals - earlier);
            let count = if in_step < MAX_DISMISSALS_PER_STEP {
                in_scenario
            } else {
                in_step
            };
            if in_step >= MAX_DISMISSALS_PER_STEP || in_scenario >= MAX_DISMISSALS_PER_SCENARIO {
                let cause = anyhow!(
                    "{name} keeps coming back: it is showing again after {count} dismissals"
                );
                return Err(cause.into());
            }
            context.dismissals += 1;
            self.dismiss(name, context, world).await?;
        }
    }
}
