//! One attempt at one scenario: it leases a session, runs the hooks and the steps, and gathers evidence on a failure.
//!
//! The order is: the world, Rust's `before` hooks, `before_scenario`, the steps, `after_scenario`, Rust's `after`
//! hooks. The first failure is the attempt's. It skips the remaining steps, but not the `after` hooks.

use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::rc::Rc;

use anyhow::anyhow;
use cucumber::World;
use futures::FutureExt;
use onelook::internal::SessionExt;
use onelook::{ErrorKind, Session};
use onelook_driver::DiagnosticsSince;
use onelook_steps::gherkin::Scenario;
use onelook_steps::{
    HookPoint, ScenarioContext, StepError, StepSession, panic_message, run_user_code,
};
use tokio::time::Instant;

use crate::error::{RunError, RunErrorKind};
use crate::events::RunEvent;
use crate::evidence;
use crate::paths::target_output;
use crate::pool::Lease;
use crate::results::{Attempt, Failure, Image, Status, StepResult};
use crate::state::RunState;
use crate::wireframe::Wireframe;

struct ScenarioRun<'a, W> {
    state: &'a RunState<'a, W>,
    /// The scenario's index in the plan.
    index: usize,
    scenario: &'a Scenario,
    started: Instant,
    attempt: Attempt,
    /// `None` if the scenario has a mistake that fails it without a session.
    leased: Option<(Lease, ScenarioContext)>,
    world: Option<W>,
    /// Whether a device's screen could not be captured, which counts against the device and not the app.
    has_capture_fault: bool,
}

/// Makes one attempt at the scenario with this index, and returns whether it failed. A stopped run makes none.
pub(crate) async fn attempt<W: World>(state: &RunState<'_, W>, index: usize) -> bool {
    let Some(mut run) = ScenarioRun::begin(state, index).await else {
        return false;
    };
    for position in 0..run.scenario.steps.len() {
        if run.has_failed() {
            break;
        }
        if let Err(panic) = AssertUnwindSafe(run.run_step(position))
            .catch_unwind()
            .await
        {
            run.fail_outside_steps(format!(
                "onelook itself panicked: {}",
                panic_message(&*panic)
            ));
        }
    }
    run.pause_on_failure().await;
    run.finish().await
}

/// The failure of a step or a hook that a signal has stopped.
fn interrupted() -> anyhow::Error {
    anyhow!("interrupted")
}

/// Sends the observer notes about a line of the scenario's feature file.
fn notify_at<W>(state: &RunState<'_, W>, scenario: &Scenario, line: usize, notes: Vec<String>) {
    for note in notes {
        let notice = format!("{}:{line}: {note}", scenario.feature.path);
        state.observer.on_notices(&[notice]);
    }
}

impl<'a, W: World> ScenarioRun<'a, W> {
    /// Does everything that comes before the first step. Gives `None` if the run stops before the scenario has a
    /// session.
    async fn begin(state: &'a RunState<'a, W>, index: usize) -> Option<Self> {
        if state.is_stopped() || state.check_app_server().is_err() {
            return None;
        }
        let mut run = Self {
            state,
            index,
            scenario: &state.plan.scenarios[index],
            started: Instant::now(),
            attempt: Attempt::default(),
            leased: None,
            world: None,
            has_capture_fault: false,
        };
        if let Some((line, message)) = state.plan.registry.scenario_mistake(run.scenario) {
            run.attempt.failure = Some(Failure {
                status: Status::Undefined,
                ..Failure::new(line, message)
            });
            return Some(run);
        }
        let lease = state.lease().await?;
        run.started = Instant::now();
        let session = lease.session.clone();
        if state.pool.has_several_devices() {
            run.attempt.device = Some(session.target().device_name().to_owned());
        }
        let context = run.new_context(&lease);
        run.prepare_session(&session).await;
        run.leased = Some((lease, context));
        run.make_world(&session).await;
        run.run_rust_hooks(HookPoint::BeforeScenario, &session)
            .await;
        if !run.has_failed() {
            run.run_config_hook(HookPoint::BeforeScenario).await;
        }
        Some(run)
    }

    fn new_context(&self, lease: &Lease) -> ScenarioContext {
        let (state, feature_file) = (self.state, Path::new(&self.scenario.feature.path));
        let mut context = ScenarioContext::new(
            lease.session.clone(),
            target_output(lease.session.target()).join(state.output_folders.name(self.scenario)),
            feature_file.parent().unwrap_or(feature_file).to_owned(),
        );
        context.baselines = state.plan.baselines.clone();
        context.variables = state.variables.borrow().clone();
        context.sign_ins = lease.sign_ins();
        context.mentioned_names = state.plan.registry.mentioned_names(self.scenario);
        context
    }

    async fn prepare_session(&self, session: &Session) {
        let state = self.state;
        session.add_pages(&state.plan.registry.pages);
        // A session collects screens and notes only once they have been taken, which also drops any old ones.
        if state.plan.options.record_folder.is_some() {
            session.take_judged_snapshots().await;
        }
        session.take_final_notes().await;
        if let Some(notice) = session.driver_notice().await
            && !state.has_shown_driver_notice.replace(true)
        {
            state.observer.on_notices(&[notice]);
        }
    }

    async fn make_world(&mut self, session: &Session) {
        let cause = match run_user_code(session, W::new()).await {
            Ok(Ok(world)) => {
                self.world = Some(world);
                return;
            }
            Ok(Err(error)) => error.to_string(),
            Err(panic) => panic.to_string(),
        };
        self.fail_outside_steps(format!("the world could not be made: {cause}"));
    }

    fn has_failed(&self) -> bool {
        self.attempt.failure.is_some()
    }

    /// Fails the attempt, unless it has failed already.
    fn fail_outside_steps(&mut self, message: String) {
        self.attempt
            .failure
            .get_or_insert_with(|| Failure::new(self.scenario.line, message));
    }

    /// Runs every Rust hook of this point, even after one has failed.
    async fn run_rust_hooks(&mut self, point: HookPoint, session: &Session) {
        let state = self.state;
        let (hooks, when) = match point {
            HookPoint::AfterScenario => (&state.plan.hooks.after, "after"),
            _ => (&state.plan.hooks.before, "before"),
        };
        for hook in hooks {
            let Some(world) = &mut self.world else { return };
            let outcome = state
                .interruptible_hook(point, run_user_code(session, hook(world)))
                .await;
            if let Err(error) | Ok(Err(error)) = outcome.unwrap_or_else(|| Err(interrupted())) {
                self.fail_outside_steps(format!("a hook {when} the scenario failed: {error:#}"));
            }
        }
    }

    async fn run_config_hook(&mut self, point: HookPoint) {
        let state = self.state;
        let (Some((_, context)), Some(world)) = (&mut self.leased, &mut self.world) else {
            return;
        };
        let outcome = state
            .interruptible_hook(point, state.plan.registry.run_hook(point, context, world))
            .await;
        let Err(error) = outcome.unwrap_or_else(|| Err(StepError::from(interrupted()))) else {
            return;
        };
        if let Some(first) = &mut self.attempt.failure {
            return first.add_detail(format!("afterwards: {error}"));
        }
        let mut failure = Failure::new(self.scenario.line, &error);
        state
            .interrupt
            .unless_interrupted(evidence::save_screen(
                &mut failure,
                error.session_error(),
                context,
            ))
            .await;
        self.attempt.failure = Some(failure);
    }

    async fn run_step(&mut self, position: usize) {
        let (state, step) = (self.state, &self.scenario.steps[position]);
        let (plan, interrupt) = (state.plan, state.interrupt);
        let (Some((_, context)), Some(world)) = (&mut self.leased, &mut self.world) else {
            return;
        };
        let session = &context.session.clone();
        let (started, before) = (Instant::now(), session.usage().await);
        let (mut long_waits, scenario) = (session.long_waits(), self.scenario);
        let tell_of_long_waits = async {
            while long_waits.changed().await.is_ok() {
                state.observer.on_event(RunEvent::StillWaiting {
                    location: &format!("{}:{}", scenario.feature.path, step.line),
                    reason: &long_waits.borrow(),
                });
            }
            std::future::pending().await
        };
        let outcome = tokio::select! {
            biased;
            outcome = interrupt.unless_interrupted(plan.registry.run(step, context, world)) => outcome,
            never = tell_of_long_waits => never,
        };
        let (duration, after) = (started.elapsed(), session.usage().await);
        let screenshots = context.screenshots.drain(..).map(|bytes| Image { bytes });
        let mut result = StepResult {
            duration,
            queries: after.queries - before.queries,
            requests: after.requests - before.requests,
            screenshots: screenshots.collect(),
            ..StepResult::default()
        };
        let mut screen = session.take_step_snapshot().await;
        notify_at(state, self.scenario, step.line, session.take_notes().await);
        if let Err(error) = outcome.unwrap_or_else(|| Err(StepError::from(interrupted()))) {
            let mut failure = Failure::new(step.line, &error);
            failure.step = Some(position);
            let cause = error.session_error();
            self.has_capture_fault = cause.is_some_and(|cause| cause.kind() == ErrorKind::Capture)
                && session.target().is_device();
            if error.is_undefined() {
                failure.status = Status::Undefined;
            } else {
                result.diagnostics = interrupt
                    .unless_interrupted(evidence::add_diagnostics(&mut failure, &error, session))
                    .await
                    .unwrap_or_default();
                screen = interrupt
                    .unless_interrupted(evidence::save_screen(&mut failure, cause, context))
                    .await
                    .flatten();
            }
            self.attempt.failure = Some(failure);
        }
        if plan.options.keeps_wireframes {
            if !self.has_failed() {
                result.diagnostics = session.diagnostics(DiagnosticsSince::LastCall).await;
            }
            result.wireframe = screen.and_then(|(snapshot, target)| {
                let masked = evidence::redacted(&snapshot, session)?;
                Wireframe::new(&masked, target, &mut state.wireframe_boxes.borrow_mut())
                    .map(Rc::new)
            });
        }
        self.attempt.steps.push(result);
    }

    /// Hands a failed scenario's session to the run's failure handler, if it has one, and waits to get it back.
    async fn pause_on_failure(&mut self) {
        let (plan, scenario) = (self.state.plan, self.scenario);
        let (Some(handler), Some(failure)) = (&plan.options.on_failure, &self.attempt.failure)
        else {
            return;
        };
        let Some((lease, context)) = self.leased.take_if(|_| !self.state.is_stopped()) else {
            return;
        };
        let subject = failure
            .step
            .map_or(&scenario.name, |position| &scenario.steps[position].text);
        let explanation = context.session.target().secrets().mask(&format!(
            "{}:{}: {subject}\n{}",
            scenario.feature.path, failure.line, failure.message
        ));
        let context = handler(StepSession::new(&plan.registry, context), explanation)
            .await
            .into_context();
        // Steps typed at a prompt fail without waiting, but the `after` hooks must wait as usual.
        context.session.set_fail_fast(false).await;
        self.leased = Some((lease, context));
    }

    /// Does everything that comes after the last step, and returns whether the attempt failed.
    async fn finish(mut self) -> bool {
        let (state, steps_passed) = (self.state, !self.has_failed());
        self.run_config_hook(HookPoint::AfterScenario).await;
        // A pass proves nothing if the app's server died meanwhile: `I should not see` holds on any error page.
        if let Err(error) = state.check_app_server() {
            match &mut self.attempt.failure {
                Some(failure) => failure.add_detail(error),
                None => self.fail_outside_steps(error.to_string()),
            }
        }
        if let Some((lease, mut context)) = self.leased.take() {
            // This fails on a target that cannot keep downloads, which matters only to a step that asks for one.
            let _ = context.collect_downloads().await;
            self.run_rust_hooks(HookPoint::AfterScenario, &context.session)
                .await;
            self.attempt.duration = self.started.elapsed();
            self.world = None;
            if state.plan.options.record_folder.is_some() {
                let screens = context.session.take_judged_snapshots().await;
                state.screen_recorder.borrow_mut().add(self.index, screens);
            }
            self.send_warnings(&context, steps_passed).await;
            self.release(lease).await;
        }
        let has_failed = self.has_failed();
        state.record_attempt(self.index, self.attempt);
        has_failed
    }

    /// Tells the observer what may be wrong with a scenario beyond its verdict, such as a network rule that never
    /// matched.
    async fn send_warnings(&self, context: &ScenarioContext, steps_passed: bool) {
        let (state, session) = (self.state, &context.session);
        let mut notes = session.take_final_notes().await;
        if !steps_passed {
            notes.clear();
        }
        let secrets = session.target().secrets();
        notes.extend(context.unused_rule_warnings().map(|it| secrets.mask(&it)));
        notify_at(state, self.scenario, self.scenario.line, notes);
        // A failure's message includes the driver's hint. A run that passes slowly should get it too.
        if let Some(hint) = session.driver_hint().await
            && steps_passed
            && !state.has_shown_driver_hint.replace(true)
        {
            state.observer.on_notices(&[hint]);
        }
    }

    /// Reports the verdict to the session's server, and returns the session to the pool.
    async fn release(&self, lease: Lease) {
        let (interrupt, session) = (self.state.interrupt, &lease.session);
        let message = self.attempt.failure.as_ref().map(|it| it.message.as_str());
        interrupt
            .unless_interrupted_twice(session.record_verdict(&self.scenario.name, message))
            .await;
        let fault_kind = if self.has_capture_fault {
            Some(ErrorKind::Capture)
        } else {
            session.is_lost().await.then_some(ErrorKind::SessionLost)
        };
        let fault = fault_kind.map(|kind| {
            let message = message.unwrap_or("the session was lost");
            RunError::new(RunErrorKind::Session(kind), message)
        });
        interrupt
            .unless_interrupted_twice(self.state.pool.release(lease, self.index, fault))
            .await;
    }
}
