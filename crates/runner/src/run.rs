//! Runs a plan from start to end: the app's server, `before_run`, the scenarios, `after_run` and the clean-up.

use cucumber::World;
use onelook::internal::baseline::update_report;

use crate::durations::Durations;
use crate::error::RunError;
use crate::events::{Observer, RunEvent};
use crate::filter::reason_to_skip;
use crate::interrupt::Interrupt;
use crate::plan::RunPlan;
use crate::results::{Attempt, Failure, RunResults, ScenarioResult};
use crate::screen_recorder::{ScreenRecorder, prune};
use crate::state::RunState;
use crate::{last_failed, schedule};

/// How a run ended.
pub struct FinishedRun {
    /// The results. Scenarios that a fatal error kept from running count as failed there.
    pub results: RunResults,
    /// Why the run could not go on, if it could not.
    pub fatal_error: Option<RunError>,
    /// Whether `before_run` or a scenario that really ran has failed. If not, a fatal error says nothing about the app.
    pub any_failed: bool,
    /// Whether a scenario ran, or `before_run` failed.
    any_ran: bool,
    screen_recorder: ScreenRecorder,
}

/// Runs the plan, and saves its failures and durations for later runs.
pub async fn run<W: World>(
    plan: &RunPlan<W>,
    interrupt: &Interrupt,
    observer: &dyn Observer,
) -> FinishedRun {
    observer.on_notices(&plan.notices);
    let finished = execute(plan, interrupt, observer).await;
    let results = &finished.results;
    if finished.any_ran
        && let Err(error) = last_failed::save(&results.scenarios, &plan.target)
            .and_then(|()| Durations::from_results(results).save(&plan.target))
    {
        observer.on_notices(&[format!("--last-failed will not know of this run: {error}")]);
    }
    observer.on_notices(&update_report(&plan.baselines));
    let has_results = finished.any_ran || finished.fatal_error.is_none();
    observer.on_event(RunEvent::RunFinished(has_results.then_some(results)));
    finished
}

async fn execute<W: World>(
    plan: &RunPlan<W>,
    interrupt: &Interrupt,
    observer: &dyn Observer,
) -> FinishedRun {
    onelook_steps::silence_user_code_panics();
    let runnable = plan.runnable();
    let state = RunState::new(plan, runnable.len(), interrupt, observer);
    if !runnable.is_empty() {
        state.start_app_server().await;
    }
    let runs_hooks = !runnable.is_empty() && !state.is_stopped();
    let mut before_run_failed = false;
    if runs_hooks && let Err(error) = state.before_run().await {
        before_run_failed = true;
        state.stop_with(error);
    }
    schedule::run_all(&state, runnable).await;
    interrupt.unless_interrupted_twice(state.pool.close()).await;
    let after_run_failure = if runs_hooks {
        state.after_run().await
    } else {
        None
    };
    state.stop_app_server().await;

    let attempts = state.attempts.take();
    let last_attempts = || attempts.iter().filter_map(|all| all.last());
    let any_ran = before_run_failed || last_attempts().next().is_some();
    let any_failed = before_run_failed || last_attempts().any(|it| it.failure.is_some());
    let mut scenarios = scenario_results(&state, attempts);
    scenarios.extend(after_run_failure);
    FinishedRun {
        results: RunResults {
            target: plan.target.name().to_owned(),
            scenarios,
            duration: plan.started.elapsed(),
            interrupted: interrupt.is_interrupted(),
            shard: plan.options.project.filter.shard,
            balance: plan.balance,
            secrets: plan.target.secrets().clone(),
        },
        fatal_error: state.fatal_error.take(),
        any_failed,
        any_ran,
        screen_recorder: state.screen_recorder.take(),
    }
}

/// Pairs each scenario with its attempts, or with the reason why it has none.
fn scenario_results<W>(
    state: &RunState<'_, W>,
    attempts: Vec<Vec<Attempt>>,
) -> Vec<ScenarioResult> {
    let why_stopped = if state.interrupt.is_interrupted() {
        "the run was interrupted"
    } else {
        "an earlier scenario failed"
    };
    let fatal_error = state.fatal_error.borrow();
    let scenarios = state.plan.scenarios.iter().zip(attempts);
    let results = scenarios.map(|(scenario, mut attempts)| {
        let excluded_by_tags = reason_to_skip(scenario, &state.plan.target);
        // It fails and is not skipped, since a report in which nothing could run must not look green.
        if attempts.is_empty()
            && excluded_by_tags.is_none()
            && let Some(error) = &*fatal_error
        {
            attempts.push(Attempt::failed(Failure::new(scenario.line, error)));
        }
        ScenarioResult {
            scenario: scenario.clone(),
            attempts,
            skip_reason: excluded_by_tags.unwrap_or_else(|| why_stopped.into()),
        }
    });
    results.collect()
}

impl FinishedRun {
    /// Writes the screens that the run recorded, and prunes old ones, as far as the plan asks. Returns the notices.
    pub fn save_screens<W>(&self, plan: &RunPlan<W>) -> Result<Vec<String>, RunError> {
        let (options, results) = (&plan.options, &self.results);
        let Some(folder) = &options.record_folder else {
            return Ok(Vec::new());
        };
        let written = self
            .screen_recorder
            .write(folder, &plan.registry.pages, &results.secrets)?;
        let has_passed = self.any_ran
            && !results.scenarios.iter().any(|it| it.status().is_failure())
            && self.fatal_error.is_none()
            && !results.interrupted;
        if !options.prune {
            Ok(Vec::new())
        } else if has_passed && options.selects_every_scenario() {
            prune(folder, plan.target.platform(), &written)
        } else {
            Ok(vec![
                "no screen was pruned, since that takes a whole run that passes".into(),
            ])
        }
    }
}
