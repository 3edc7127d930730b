//! Steps that a Rust user defines with the `cucumber` crate's macros.

use std::panic::AssertUnwindSafe;

use anyhow::{Result, anyhow};
use cucumber::gherkin::{self, StepType};
use cucumber::step::{Collection, Context};
use futures::FutureExt;
use onelook::Session;

use crate::gherkin::Step;
use crate::run::SESSION;

pub(crate) struct Custom<W>(pub Option<Collection<W>>);

/// Runs a user's code with the scenario's session at hand, and turns its panic into a failure.
pub(crate) async fn guarded<T>(session: &Session, code: impl Future<Output = T>) -> Result<T> {
    // The user's code may change the app in ways that we cannot see.
    session.discard_snapshot().await;
    let outcome = SESSION.scope(session.clone(), AssertUnwindSafe(code).catch_unwind()).await;
    session.discard_snapshot().await;
    outcome.map_err(|panic| anyhow!(crate::run::panic_message(&*panic)))
}

impl<W> Custom<W> {
    /// Any keyword matches any step, though the step's own is tried first.
    fn find(&self, step: &Step) -> Option<Result<(cucumber::Step<W>, Context)>> {
        let steps = self.0.as_ref()?;
        [step.kind, StepType::Given, StepType::When, StepType::Then].into_iter().find_map(|ty| {
            let (span, position) = (gherkin::Span::default(), gherkin::LineCol { line: step.line, col: 1 });
            let table = step.table.clone().map(|rows| gherkin::Table { rows, span, position });
            let (keyword, value, docstring) =
                (step.keyword.clone(), step.text.clone(), step.docstring.clone());
            let found = steps
                .find(&gherkin::Step { keyword, ty, value, docstring, table, span, position })
                .transpose()?;
            Some(
                found
                    .map(|(run, _, _, context)| (*run, context))
                    .map_err(|error| anyhow!("the step is ambiguous. {error}")),
            )
        })
    }

    pub fn defines(&self, step: &Step) -> bool {
        self.find(step).is_some()
    }

    pub async fn run(&self, step: &Step, session: &Session, world: &mut W) -> Result<()> {
        let (run, context) = self.find(step).ok_or_else(|| anyhow!("the step has no definition"))??;
        guarded(session, async { run(world, context).await }).await
    }
}
