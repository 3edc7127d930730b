//! Steps that a Rust user defines with the `cucumber` crate's macros.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use anyhow::{Result, anyhow};
use cucumber::gherkin::{self, StepType};
use cucumber::step::{Collection, Context};
use futures::FutureExt;
use onelook::Session;

use crate::gherkin::Step;

tokio::task_local! {
    static SESSION: Session;
}

/// The session of the scenario that is running, for your own steps and hooks.
///
/// # Errors
/// Outside a step or a hook, and in a task that one of them spawned.
pub fn session() -> anyhow::Result<Session> {
    SESSION
        .try_with(Session::clone)
        .map_err(|_| anyhow::anyhow!("`session()` works only inside a step or a hook"))
}

pub(crate) fn panic_message(payload: &(dyn Any + Send)) -> String {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    let text = owned.or_else(|| payload.downcast_ref::<&str>().copied());
    text.unwrap_or("a panic with no message").to_owned()
}

/// A panic in a user's step is reported as its failure, and need not be printed too.
pub(crate) fn quieten_panics_in_steps() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let original = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            SESSION.try_with(|_| ()).unwrap_or_else(|_| original(panic))
        }));
    });
}

pub(crate) struct Custom<W>(pub Option<Collection<W>>);

/// Runs a user's code with the scenario's session at hand, and turns its panic into a failure.
pub(crate) async fn guarded<T>(session: &Session, code: impl Future<Output = T>) -> Result<T> {
    // A step of theirs cannot be tried again after a dismissal.
    session.heed_interruptions(None).await;
    // The user's code may change the app in ways that we cannot see.
    session.discard_snapshot().await;
    let outcome = SESSION
        .scope(session.clone(), AssertUnwindSafe(code).catch_unwind())
        .await;
    session.discard_snapshot().await;
    outcome.map_err(|panic| anyhow!(panic_message(&*panic)))
}

impl<W> Custom<W> {
    /// Any keyword matches any step, though the step's own is tried first.
    fn find(&self, step: &Step) -> Option<Result<(cucumber::Step<W>, Context)>> {
        let steps = self.0.as_ref()?;
        [step.kind, StepType::Given, StepType::When, StepType::Then]
            .into_iter()
            .find_map(|ty| {
                let (span, position) = (
                    gherkin::Span::default(),
                    gherkin::LineCol {
                        line: step.line,
                        col: 1,
                    },
                );
                let table = step.table.clone().map(|rows| gherkin::Table {
                    rows,
                    span,
                    position,
                });
                let (keyword, value, docstring) = (
                    step.keyword.clone(),
                    step.text.clone(),
                    step.docstring.clone(),
                );
                let found = steps
                    .find(&gherkin::Step {
                        keyword,
                        ty,
                        value,
                        docstring,
                        table,
                        span,
                        position,
                    })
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
        let (run, context) = self
            .find(step)
            .ok_or_else(|| anyhow!("the step has no definition"))??;
        guarded(session, async { run(world, context).await }).await
    }
}
