//! Hands scenarios to the `cucumber` crate's runner, which schedules them and honours `@serial` and `@retry`.
//!
//! Its steps are plain functions that fail by panicking, so one catch-all step passes each to a [`Stage`].

use std::any::Any;
use std::convert::Infallible;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::sync::Arc;

use cucumber::runner::{Basic, basic};
use cucumber::{Runner as _, World, gherkin, step};
use futures::future::LocalBoxFuture;
use futures::{FutureExt, StreamExt};
use regex::Regex;

use super::stage::Stage;
use super::{Run, SESSION};

struct Holder<W>(Option<Stage<W>>);

impl<W: 'static> World for Holder<W> {
    type Error = Infallible;

    async fn new() -> Result<Self, Infallible> {
        Ok(Self(None))
    }
}

pub(crate) fn panic_message(payload: &(dyn Any + Send)) -> String {
    let text = payload
        .downcast_ref::<String>()
        .map(String::as_str)
        .or_else(|| payload.downcast_ref::<&str>().copied());
    text.unwrap_or("a panic with no message").to_owned()
}

/// Tells the runner that the scenario failed. The stage has the details.
fn fail() -> ! {
    panic::resume_unwind(Box::new(()))
}

/// A panic between steps may have lost a device or a result, so it ends the run.
async fn unless_it_panics<W, T>(run: &Run<W>, work: impl Future<Output = T>) -> Option<T> {
    let end_run = |panic: Box<dyn Any + Send>| {
        let cause = format!("a panic ended the run: {}", panic_message(&*panic));
        run.pool.give_up(&cause);
        run.dead_end.replace(Some(cause));
    };
    AssertUnwindSafe(work).catch_unwind().await.map_err(end_run).ok()
}

fn next_step<W: World>(holder: &mut Holder<W>, _: step::Context) -> LocalBoxFuture<'_, ()> {
    Box::pin(async move {
        let Some(stage) = &mut holder.0 else { return };
        if let Err(panic) = AssertUnwindSafe(stage.next_step()).catch_unwind().await {
            stage.fail_outside_steps(format!("onelook itself panicked: {}", panic_message(&*panic)));
        }
        if stage.has_failed() {
            fail();
        }
    })
}

/// The scenario's place in the run travels in its span.
fn feature_for<W>(run: &Run<W>, index: usize) -> gherkin::Feature {
    let scenario = &run.scenarios[index];
    let step = gherkin::Step::builder()
        .keyword(String::new())
        .ty(gherkin::StepType::Given)
        .value(String::new())
        .build();
    let known = |tag: &&str| *tag == "serial" || *tag == "retry" || tag.starts_with("retry(");
    let tags = scenario.tags.iter().map(|tag| &tag[1..]).filter(known).map(str::to_owned).collect();
    let scenario = gherkin::Scenario::builder()
        .keyword(String::new())
        .name(String::new())
        .steps(vec![step; scenario.steps.len()])
        .tags(tags)
        .span(gherkin::Span { start: index, end: index })
        .build();
    gherkin::Feature::builder().keyword(String::new()).name(String::new()).scenarios(vec![scenario]).build()
}

pub(super) async fn run_all<W: World>(run: &Rc<Run<W>>, indexes: &[usize], jobs: usize) {
    let features: Vec<_> = indexes.iter().map(|&index| Ok(feature_for(run, index))).collect();
    let Ok(any) = Regex::new("") else { return };
    let (starter, finisher) = (run.clone(), run.clone());
    let runner = Basic::<Holder<W>>::default()
        .max_concurrent_scenarios(jobs)
        .given(any, next_step)
        .before(move |_, _, scenario, holder| {
            let (run, index) = (starter.clone(), scenario.span.start);
            Box::pin(async move {
                holder.0 = unless_it_panics(&run, Stage::begin(run.clone(), index)).await.flatten();
                if holder.0.as_ref().is_some_and(Stage::has_failed) {
                    fail();
                }
            })
        })
        .after(move |_, _, _, _, holder| {
            let (run, stage) = (finisher.clone(), holder.and_then(|holder| holder.0.take()));
            Box::pin(async move {
                if let Some(stage) = stage
                    && unless_it_panics(&run, stage.finish()).await == Some(true)
                {
                    fail();
                }
            })
        });
    let retry = Some(run.options.retries).filter(|retries| *retries > 0);
    let mut events = runner.run(
        futures::stream::iter(features),
        basic::Cli { retry, fail_fast: run.options.fail_fast, ..Default::default() },
    );

    // The runner silences every panic in the process. Only those in steps are reported some other way.
    let original: Arc<dyn Fn(&panic::PanicHookInfo<'_>) + Send + Sync> = panic::take_hook().into();
    let install = |hook: Arc<dyn Fn(&panic::PanicHookInfo<'_>) + Send + Sync>| {
        panic::set_hook(Box::new(move |panic| SESSION.try_with(|_| ()).unwrap_or_else(|_| hook(panic))));
    };
    while let Some(event) = events.next().await {
        if event.is_ok_and(|event| matches!(*event, cucumber::event::Cucumber::Started)) {
            install(original.clone());
        }
    }
    install(original);
}
