//! Runs steps that arrive one at a time, from the shell, the recorder or a coding agent.

mod completion;
mod secrets;

use onelook::Session;
use onelook::internal::{ErrorExt, MentionedNames, SessionExt};
use onelook_config::Secrets;
use onelook_config::internal::TargetExt;
use onelook_driver::DiagnosticsSince;

use crate::analysis::Mentions;
use crate::context::ScenarioContext;
use crate::gherkin::{self, Scenario, Step};
use crate::registry::{HookPoint, StepMatch, StepRegistry};
use crate::rust_steps::RustSteps;

/// The name and the value of each variable that was made up to stand for a typed secret.
pub type SecretVariables = Vec<(String, String)>;

/// An open-ended scenario: its state, and the steps that it can run. Its errors are messages with secrets masked.
pub struct StepSession {
    registry: StepRegistry<()>,
    context: ScenarioContext,
}

impl StepSession {
    /// Takes the flows and built-in steps of `registry`. Rust steps are left out, since they need their world.
    pub fn new<W>(registry: &StepRegistry<W>, context: ScenarioContext) -> Self {
        let mut own = StepRegistry::new(
            RustSteps(None),
            registry.pages.clone(),
            registry.config_flows.clone(),
        );
        own.is_confined = registry.is_confined;
        Self {
            registry: own,
            context,
        }
    }

    /// The session that the steps drive.
    pub fn session(&self) -> &Session {
        &self.context.session
    }

    /// Gives the scenario's state back, as after a pause.
    pub fn into_context(self) -> ScenarioContext {
        self.context
    }

    fn secrets(&self) -> &Secrets {
        self.session().target().secrets()
    }

    /// Runs one of the config's hooks.
    pub async fn run_hook(&mut self, point: HookPoint) -> Result<(), String> {
        let outcome = self
            .registry
            .run_hook(point, &mut self.context, &mut ())
            .await;
        outcome.map_err(|error| self.secrets().mask(&error.to_string()))
    }

    /// Runs the hooks `after_scenario` and `after_run`. The browser or device stays open.
    pub async fn close(&mut self) -> Result<(), String> {
        self.session().set_fail_fast(false).await;
        let after_scenario = self.run_hook(HookPoint::AfterScenario).await;
        after_scenario.and(self.run_hook(HookPoint::AfterRun).await)
    }

    /// Runs one step, written without a keyword and with any table or doc string under it.
    pub async fn run_step(&mut self, written: &str) -> Result<(), String> {
        let (step, target) = (
            gherkin::parse_step(written)?,
            self.session().target().clone(),
        );
        self.registry.register_secrets(
            &[Scenario::with_step(step.clone())],
            target.secrets(),
            target.environment(),
        );
        self.session().set_fail_fast(true).await;
        let mut mentions = Mentions::default();
        self.registry.add_step_mentions(&step, &mut mentions);
        let mentioned = self
            .context
            .mentioned_names
            .get_or_insert_with(MentionedNames::default);
        mentioned.pages.extend(mentions.pages);
        mentioned.elements.extend(mentions.elements.into_keys());
        self.context.screenshots.clear();
        let outcome = self.registry.run(&step, &mut self.context, &mut ()).await;
        self.session().watch_for_interruptions(None).await;
        let Err(error) = outcome else { return Ok(()) };
        let mut message = error.to_string();
        if let Some(cause) = error.session_error() {
            // The error lists the failed requests and console errors up to its deadline, if it waited at all.
            let listed = cause.diagnostics();
            for line in self
                .session()
                .diagnostics(DiagnosticsSince::LastInput)
                .await
            {
                if !listed.contains(&line.as_str()) {
                    message.extend(["\n  ", &line]);
                }
            }
        }
        Err(target.secrets().mask(&message))
    }

    /// Whether a table or a doc string must follow this line. A colon at its end asks for an optional one.
    pub fn expects_table_or_doc_string(&self, line: &str) -> bool {
        let Some(StepMatch::BuiltIn(built_in, _)) = self.registry.find(&Step::bare(line, 0)) else {
            return false;
        };
        (built_in.table.is_some() || built_in.takes_doc_string)
            && (!built_in.is_optional || line.trim_end().ends_with(':'))
    }
}
