//! Steps that a Rust user defines with the `cucumber` crate's macros.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use anyhow::{Result, anyhow};
use cucumber::gherkin::{self, StepType};
use cucumber::step::{Collection, Context};
use futures::FutureExt;
use onelook::Session;
use onelook::internal::SessionExt;

use crate::gherkin::Step;

tokio::task_local! {
    static SESSION: Session;
}

/// The session of the scenario that is running, for a user's own steps and hooks.
///
/// # Errors
/// Outside a step or a hook, and in a task that one of them spawned.
pub fn current_session() -> anyhow::Result<Session> {
    SESSION
        .try_with(Session::clone)
        .map_err(|_| anyhow::anyhow!("`session()` works only inside a step or a hook"))
}

/// The text of a caught panic.
pub fn panic_message(payload: &(dyn Any + Send)) -> String {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    let text = owned.or_else(|| payload.downcast_ref::<&str>().copied());
    text.unwrap_or("a panic with no message").to_owned()
}

/// Stops panics inside [`run_user_code`] from being printed, since they are reported as failures.
pub fn silence_user_code_panics() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let original = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            SESSION.try_with(|_| ()).unwrap_or_else(|_| original(panic))
        }));
    });
}

/// A user's step definitions for the world `W`, if there are any.
pub struct RustSteps<W>(pub Option<Collection<W>>);

/// Runs a user's step or hook with [`current_session`] set, and turns its panic into an error.
pub async fn run_user_code<T>(session: &Session, code: impl Future<Output = T>) -> Result<T> {
    // Dismissing an interruption means running the step again, which is not safe for a user's code.
    session.watch_for_interruptions(None).await;
    // The user's code may change the app without going through the session.
    session.discard_snapshot().await;
    let outcome = SESSION
        .scope(session.clone(), AssertUnwindSafe(code).catch_unwind())
        .await;
    session.discard_snapshot().await;
    outcome.map_err(|panic| anyhow!(panic_message(&*panic)))
}

impl<W> RustSteps<W> {
    /// The definition that matches, or an error if several do. A step's own keyword is tried first, and then the
    /// others.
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

    pub(crate) fn defines(&self, step: &Step) -> bool {
        self.find(step).is_some()
    }

    pub(crate) async fn run(&self, step: &Step, session: &Session, world: &mut W) -> Result<()> {
        let (run, context) = self
            .find(step)
            .ok_or_else(|| anyhow!("the step has no definition"))??;
        run_user_code(session, async { run(world, context).await }).await
    }
}
