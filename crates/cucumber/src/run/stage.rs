//! One try at one scenario: its session, its steps, and the evidence if it fails.

use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::rc::Rc;
use std::time::Instant;

use cucumber::World;
use futures::FutureExt;
use onelook::driver::files;
use onelook::{ErrorKind, Session};

use super::pool::Lease;
use super::results::{Attempt, Failure, Status, StepResult};
use super::scene::Scene;
use super::{Hook, Run, evidence};
use crate::gherkin::Scenario;
use crate::steps::call::Context;
use crate::steps::{Undefined, describe, guarded, panic_message};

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
        if run.is_over() {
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
        let name = format!(
            "{}-{}",
            files::slug(
                file.with_extension("")
                    .to_string_lossy()
                    .rsplit("features/")
                    .next()
                    .unwrap_or_default()
            ),
            scenario.line
        );
        let context = Context {
            folder: target.output().join(files::slug(target.name())).join(name),
            feature_folder: file.parent().unwrap_or(file).to_owned(),
            session: session.clone(),
            remembered: Default::default(),
            depth: 0,
            pictures: Vec::new(),
        };
        session.add_pages(&run.plan.glossary.pages);
        if run.plan.policy.keeps_screens {
            session.take_trail().await;
        }
        session.close_notes().await;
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
        let mut result = StepResult {
            duration: started.elapsed(),
            usage: context.session.usage().await,
            ..StepResult::default()
        };
        result.usage.queries -= before.queries;
        result.usage.requests -= before.requests;
        result.pictures = std::mem::take(&mut context.pictures);
        let (session, mut seen) = (&context.session, context.session.take_moment().await);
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
            result.scene = seen
                .and_then(|(snapshot, target)| {
                    Scene::of(&evidence::redacted(&snapshot, session)?, target)
                })
                .map(Rc::new);
        }
        self.attempt.steps.push(result);
    }

    /// Says whether the scenario failed.
    async fn finish(mut self) -> bool {
        let (run, passed) = (self.run, !self.has_failed());
        if let Some((lease, context)) = self.live.take() {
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
            run.observer.notices(doubts.map(placed).collect());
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
        }
    }
}
