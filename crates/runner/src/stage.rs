//! One try at one scenario: its session, its steps, and the evidence if it fails.

use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::rc::Rc;
use std::time::Instant;

use cucumber::World;
use futures::FutureExt;
use onelook::driver::files;
use onelook::driver::traffic::Since;
use onelook::{ErrorKind, Session};

use super::pool::Lease;
use super::results::{Attempt, Failure, Picture, Status, StepResult};
use super::scene::Scene;
use super::{Hook, Run, evidence};
use crate::gherkin::Scenario;
use crate::steps::context::Context;
use crate::steps::desk::Desk;
use crate::steps::{Moment, Undefined, describe, guarded, panic_message};

struct Stage<'a, W> {
    run: &'a Run<'a, W>,
    index: usize,
    started: Instant,
    attempt: Attempt,
    live: Option<(Lease, Context)>,
    world: Option<W>,
    /// Whether the device, rather than the app, failed.
    device_fault: bool,
}

/// Tries a scenario, unless the run is over, and says whether it failed.
pub(super) async fn perform<W: World>(run: &Run<'_, W>, index: usize) -> bool {
    let Some(mut stage) = Stage::begin(run, index).await else {
        return false;
    };
    for _ in &run.plan.scenarios[index].steps {
        if stage.has_failed() {
            break;
        }
        if let Err(panic) = AssertUnwindSafe(stage.next_step()).catch_unwind().await {
            stage.fail_outside_steps(format!(
                "onelook itself panicked: {}",
                panic_message(&*panic)
            ));
        }
    }
    stage.pause().await;
    stage.finish().await
}

impl<'a, W: World> Stage<'a, W> {
    /// Gives nothing when the run is over before the scenario could start.
    async fn begin(run: &'a Run<'a, W>, index: usize) -> Option<Self> {
        let scenario = &run.plan.scenarios[index];
        let mut stage = Self {
            run,
            index,
            started: Instant::now(),
            attempt: Attempt::default(),
            live: None,
            world: None,
            device_fault: false,
        };
        if run.is_over() || run.server_death().is_some() {
            return None;
        }
        if let Some((line, message)) = run.plan.glossary.hollow(scenario) {
            stage.attempt.failure = Some(Failure::new(Status::Undefined, None, line, message));
            return Some(stage);
        }
        let lease = run.lease().await?;
        stage.started = Instant::now();
        let (session, target) = (lease.session.clone(), lease.session.target());
        stage.attempt.device = run
            .pool
            .has_spares()
            .then(|| target.device_name().to_owned());
        let file = Path::new(&scenario.feature.path);
        let name = run.folders.name(scenario);
        let folder = target.output().join(files::slug(target.name())).join(name);
        let mut context = Context::new(
            session.clone(),
            folder,
            file.parent().unwrap_or(file).to_owned(),
        );
        context.baselines = run.plan.baselines.clone();
        context.remembered = run.variables.borrow().clone();
        (context.sign_ins, context.addressed) =
            (lease.sign_ins(), run.plan.glossary.addressed(scenario));
        session.add_pages(&run.plan.glossary.pages);
        if run.plan.policy.keeps_screens {
            session.take_trail().await;
        }
        session.close_notes().await;
        let notice = session
            .notice()
            .await
            .filter(|_| !run.noticed.replace(true));
        run.observer.notices(Vec::from_iter(notice));
        stage.live = Some((lease, context));
        match guarded(&session, W::new())
            .await
            .map(|made| made.map_err(|error| error.to_string()))
        {
            Ok(Ok(world)) => stage.world = Some(world),
            Ok(Err(cause)) => {
                stage.fail_outside_steps(format!("the world could not be made: {cause}"))
            }
            Err(panic) => stage.fail_outside_steps(format!("the world could not be made: {panic}")),
        }
        stage
            .hooks("before", &run.plan.hooks.before, &session)
            .await;
        if !stage.has_failed() {
            stage.config_hook(Moment::BeforeScenario).await;
        }
        Some(stage)
    }

    fn scenario(&self) -> &Scenario {
        &self.run.plan.scenarios[self.index]
    }

    fn has_failed(&self) -> bool {
        self.attempt.failure.is_some()
    }

    fn fail_outside_steps(&mut self, message: String) {
        let line = self.scenario().line;
        self.attempt
            .failure
            .get_or_insert_with(|| Failure::new(Status::Failed, None, line, message));
    }

    async fn hooks(&mut self, when: &str, hooks: &[Hook<W>], session: &Session) {
        for hook in hooks {
            let Some(world) = &mut self.world else { return };
            let outcome = self
                .run
                .interrupt
                .unless(
                    if when == "after" { 2 } else { 1 },
                    guarded(session, hook(world)),
                )
                .await;
            if let Err(error) = outcome
                .unwrap_or_else(|| Err(anyhow::anyhow!("interrupted")))
                .and_then(|returned| returned)
            {
                self.fail_outside_steps(format!("a hook {when} the scenario failed: {error:#}"));
            }
        }
    }

    async fn config_hook(&mut self, moment: Moment) {
        let (run, line) = (self.run, self.scenario().line);
        let (Some((_, context)), Some(world)) = (&mut self.live, &mut self.world) else {
            return;
        };
        let signals = if moment == Moment::AfterScenario {
            2
        } else {
            1
        };
        let outcome = run
            .interrupt
            .unless(signals, run.plan.glossary.run_hook(moment, context, world))
            .await;
        let Err(error) = outcome.unwrap_or_else(|| Err(anyhow::anyhow!("interrupted"))) else {
            return;
        };
        if let Some(first) = &mut self.attempt.failure {
            return first
                .message
                .push_str(&format!("\n  afterwards: {}", describe(&error)));
        }
        let mut failure = Failure::new(Status::Failed, None, line, describe(&error));
        run.interrupt
            .unless(
                1,
                evidence::gather(&mut failure, error.downcast_ref(), context),
            )
            .await;
        self.attempt.failure = Some(failure);
    }

    async fn next_step(&mut self) {
        let (run, position) = (self.run, self.attempt.steps.len());
        let step = &run.plan.scenarios[self.index].steps[position];
        let (Some((_, context)), Some(world)) = (&mut self.live, &mut self.world) else {
            return;
        };
        let (started, before) = (Instant::now(), context.session.usage().await);
        let outcome = run
            .interrupt
            .unless(1, run.plan.glossary.run(step, context, world))
            .await;
        let (duration, after) = (started.elapsed(), context.session.usage().await);
        let mut result = StepResult {
            duration,
            queries: after.queries - before.queries,
            requests: after.requests - before.requests,
            pictures: context
                .pictures
                .drain(..)
                .map(|bytes| Picture { bytes })
                .collect(),
            troubles: Vec::new(),
            scene: None,
        };
        let session = &context.session.clone();
        let mut seen = session.take_moment().await;
        let path = &run.plan.scenarios[self.index].feature.path;
        let placed = |note| format!("{path}:{}: {note}", step.line);
        run.observer
            .notices(session.take_notes().await.into_iter().map(placed).collect());
        if let Err(error) = outcome.unwrap_or_else(|| Err(anyhow::anyhow!("interrupted"))) {
            let status = if error.is::<Undefined>() {
                Status::Undefined
            } else {
                Status::Failed
            };
            let mut failure = Failure::new(status, Some(position), step.line, describe(&error));
            let cause = error.downcast_ref::<onelook::Error>();
            if status == Status::Failed {
                result.troubles = run
                    .interrupt
                    .unless(1, evidence::add_causes(&mut failure, cause, session))
                    .await
                    .unwrap_or_default();
            }
            self.device_fault = cause.is_some_and(|cause| cause.kind() == ErrorKind::Capture)
                && session.target().is_device();
            if status == Status::Failed {
                seen = run
                    .interrupt
                    .unless(1, evidence::gather(&mut failure, cause, context))
                    .await
                    .flatten();
            }
            self.attempt.failure = Some(failure);
        }
        if run.plan.policy.keeps_scenes {
            if self.attempt.failure.is_none() {
                result.troubles = session.troubles(Since::LastTold).await;
            }
            result.scene = seen
                .and_then(|(snapshot, target)| {
                    Scene::of(
                        &evidence::redacted(&snapshot, session)?,
                        target,
                        &mut run.parts.borrow_mut(),
                    )
                })
                .map(Rc::new);
        }
        self.attempt.steps.push(result);
    }

    async fn pause(&mut self) {
        let (Some(pause), Some(failure)) = (&self.run.plan.pause, &self.attempt.failure) else {
            return;
        };
        let (scenario, is_over) = (self.scenario(), self.run.is_over());
        let step = failure
            .step
            .map_or(&scenario.name, |at| &scenario.steps[at].text);
        let told = format!(
            "{}:{}: {step}\n{}",
            scenario.feature.path, failure.line, failure.message
        );
        if let Some((lease, context)) = self.live.take_if(|_| !is_over) {
            let told = context.session.target().secrets().mask(&told);
            let context = pause(Desk::new(&self.run.plan.glossary, context), told)
                .await
                .context;
            context.session.set_impatient(false).await;
            self.live = Some((lease, context));
        }
    }

    /// Says whether the scenario failed.
    async fn finish(mut self) -> bool {
        let (run, passed) = (self.run, !self.has_failed());
        self.config_hook(Moment::AfterScenario).await;
        // What a scenario did not see of a server that died under it proves nothing.
        match (run.server_death(), &mut self.attempt.failure) {
            (Some(cause), Some(failure)) => failure.message.push_str(&format!("\n  {cause}")),
            (Some(cause), None) => self.fail_outside_steps(cause),
            (None, _) => {}
        }
        if let Some((lease, mut context)) = self.live.take() {
            // Most targets that cannot keep downloads have none.
            let _ = context
                .downloads
                .collect(&context.session, &context.folder)
                .await;
            self.hooks("after", &run.plan.hooks.after, &context.session)
                .await;
            self.attempt.duration = self.started.elapsed();
            self.world = None;
            if run.plan.policy.keeps_screens {
                let screens = context.session.take_trail().await;
                run.recording.borrow_mut().add(self.index, screens);
            }
            let placed = |note| {
                format!(
                    "{}:{}: {note}",
                    self.scenario().feature.path,
                    self.scenario().line
                )
            };
            let doubts = context
                .session
                .close_notes()
                .await
                .into_iter()
                .filter(|_| passed);
            let idle_rules = context
                .conditions
                .warnings()
                .map(|it| context.session.target().secrets().mask(&it));
            run.observer
                .notices(doubts.chain(idle_rules).map(placed).collect());
            // A failure carries the hint itself. A run that passes slowly deserves it too, once.
            if let Some(hint) = context
                .session
                .hint()
                .await
                .filter(|_| passed && !run.hinted.replace(true))
            {
                run.observer.notices(vec![hint]);
            }
            let failure = self
                .attempt
                .failure
                .as_ref()
                .map(|failure| failure.message.as_str());
            run.interrupt
                .unless(
                    2,
                    context
                        .session
                        .record_verdict(&self.scenario().name, failure),
                )
                .await;
            let lost = self.device_fault || context.session.is_lost().await;
            let message = self
                .attempt
                .failure
                .as_ref()
                .map_or("the session was lost", |failure| &failure.message);
            run.interrupt
                .unless(
                    2,
                    run.pool.release(lease, self.index, lost.then_some(message)),
                )
                .await;
        }
        let failed = self.has_failed();
        run.finished(self.index, self.attempt);
        failed
    }
}

impl Failure {
    pub(super) fn new(status: Status, step: Option<usize>, line: usize, message: String) -> Self {
        Self {
            status,
            step,
            line,
            message,
            screenshot: None,
            snapshot: None,
            tree: None,
            comparison: None,
        }
    }
}
