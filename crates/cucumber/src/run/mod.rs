//! Runs a suite: a pool of sessions, fed from one queue of scenarios.

mod bridge;
mod evidence;
pub(crate) mod interrupt;
mod pool;
mod record;
pub(crate) mod results;
mod stage;

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::{Duration, Instant};

use cucumber::World;
use onelook::{Session, Target};

use crate::gherkin::Scenario;
use crate::report::terminal::Terminal;
use crate::steps::Glossary;
use crate::suite::{Hook, Options, features_folder};
use crate::{Error, Suite, report, select};
pub(crate) use bridge::panic_message;
use interrupt::Interrupt;
use pool::{Lease, Pool};
pub use results::Summary;
use results::{Attempt, Failure, Outcome, Results, Status};

/// How long a session that is starting when the run is interrupted may go on, so that it can then be ended.
const LAST_START: Duration = Duration::from_secs(10);

tokio::task_local! {
    pub(crate) static SESSION: Session;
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

struct Run<W> {
    options: Options,
    scenarios: Vec<Scenario>,
    glossary: Glossary<W>,
    before: Vec<Hook<W>>,
    after: Vec<Hook<W>>,
    pool: Pool,
    interrupt: Interrupt,
    terminal: Terminal,
    hinted: Cell<bool>,
    recording: RefCell<record::Recording>,
    attempts: RefCell<Vec<Vec<Attempt>>>,
    /// Why no session can be had any more.
    dead_end: RefCell<Option<String>>,
}

impl<W> Run<W> {
    fn is_over(&self) -> bool {
        self.interrupt.has_come() || self.dead_end.borrow().is_some()
    }

    async fn lease(&self) -> Option<Lease> {
        let mut leasing = std::pin::pin!(self.pool.lease(|notice| self.terminal.notices(vec![notice])));
        let leased = match self.interrupt.unless(1, &mut leasing).await {
            Some(leased) => leased,
            None => {
                let late = self.interrupt.unless(2, tokio::time::timeout(LAST_START, leasing)).await?;
                let _ = self.interrupt.unless(2, late.ok()?.ok()?.session.quit()).await;
                return None;
            }
        };
        self.terminal.notices(self.pool.take_notices());
        leased.map_err(|cause| self.dead_end.replace(Some(cause))).ok()
    }

    fn finished(&self, index: usize, attempt: Attempt) {
        let attempts = &mut self.attempts.borrow_mut()[index];
        attempts.push(attempt);
        self.terminal.scenario(&self.scenarios[index], attempts);
        self.terminal.notices(self.pool.take_notices());
    }

    /// The scenarios to run again because their device, and not the app, failed them.
    fn excuse(&self) -> Vec<usize> {
        let (mut indexes, mut attempts) = (self.pool.take_excused(), self.attempts.borrow_mut());
        indexes.sort_unstable();
        indexes.dedup();
        indexes.retain(|&index| {
            !self.is_over() && attempts[index].last().is_some_and(|last| last.failure.is_some())
        });
        for &index in &indexes {
            attempts[index].last_mut().into_iter().for_each(|attempt| attempt.excused = true);
        }
        indexes
    }

    fn outcomes(&self, target: &Target) -> Vec<Outcome> {
        let attempts = self.attempts.take();
        let outcomes = self.scenarios.iter().zip(attempts).map(|(scenario, mut attempts)| {
            let elsewhere = select::reason_to_skip(scenario, target);
            // A report in which nothing ran must not look green.
            if let Some(cause) =
                self.dead_end.borrow().as_ref().filter(|_| attempts.is_empty() && elsewhere.is_none())
            {
                let failure = Failure::new(Status::Failed, None, scenario.line, cause.clone());
                attempts.push(Attempt { failure: Some(failure), ..Attempt::default() });
            }
            let stopped = if self.interrupt.has_come() {
                "the run was interrupted"
            } else {
                "an earlier scenario failed"
            };
            Outcome {
                scenario: scenario.clone(),
                attempts,
                skip_reason: elsewhere.unwrap_or_else(|| stopped.into()),
            }
        });
        outcomes.collect()
    }
}

pub(crate) async fn suite<W: World>(
    Suite { options, custom, before, after }: Suite<W>,
) -> Result<Summary, Error> {
    let (started, interrupt) = (Instant::now(), Interrupt::listen());
    let config = options.config()?;
    let target = config.resolve(&options.selection)?;
    let target = if options.headed { target.headed() } else { target };
    for device in target.devices() {
        options.backends.factory(&device)?.capabilities(&device)?;
    }
    let selected = options.filter.scenarios(&features_folder(Some(&config)))?;
    if selected.is_empty() {
        return Err(Error::cannot_run("no scenario is selected"));
    }
    let scenarios = options.filter.shard_of(selected)?;
    let glossary = options.glossary(custom, Some(&config))?;
    glossary.note_secrets(&scenarios, target.secrets());
    let mut queue: Vec<usize> = (0..scenarios.len())
        .filter(|&index| select::reason_to_skip(&scenarios[index], &target).is_none())
        .collect();
    let pool =
        Pool::new(&target, options.backends.clone(), options.jobs.unwrap_or(1).clamp(1, queue.len().max(1)));
    let jobs = options.jobs.unwrap_or(usize::MAX).clamp(1, pool.size());
    let terminal = Terminal::new(queue.len(), target.secrets().clone());
    let attempts = RefCell::new(scenarios.iter().map(|_| Vec::new()).collect());
    let run = Rc::new(Run {
        options,
        scenarios,
        glossary,
        before,
        after,
        pool,
        interrupt,
        terminal,
        attempts,
        hinted: Cell::new(false),
        recording: RefCell::default(),
        dead_end: RefCell::default(),
    });

    while !queue.is_empty() {
        bridge::run_all(&run, &queue, jobs).await;
        queue = run.excuse();
        run.terminal.notices(
            queue
                .iter()
                .map(|&index| format!("{} runs again on another device", run.scenarios[index].place()))
                .collect(),
        );
    }
    run.interrupt.unless(2, run.pool.close()).await;

    let any_ran = run.attempts.borrow().iter().any(|attempts| !attempts.is_empty());
    let any_failed = run
        .attempts
        .borrow()
        .iter()
        .any(|attempts| attempts.last().is_some_and(|last| last.failure.is_some()));
    let results = Results {
        target: target.name().to_owned(),
        outcomes: run.outcomes(&target),
        duration: started.elapsed(),
        interrupted: run.interrupt.has_come(),
        secrets: target.secrets().clone(),
    };
    let (summary, dead_end) = (results.summary(), run.dead_end.take());
    run.terminal.finish((any_ran || dead_end.is_none()).then_some(&results));
    let mut unwritten = report::write_all(&run.options.reports, &results);
    if let Some(folder) = &run.options.record {
        unwritten.extend(
            run.recording
                .borrow()
                .write(folder, &run.glossary.pages, target.secrets())
                .err()
                .map(|it| it.to_string()),
        );
    }
    match dead_end {
        _ if run.interrupt.has_come() => {
            run.terminal.notices(unwritten);
            Err(Error::Interrupted(summary))
        }
        cause if !unwritten.is_empty() => {
            Err(Error::CannotRun(cause.into_iter().chain(unwritten).collect::<Vec<_>>().join("\n")))
        }
        Some(cause) if !any_failed => Err(Error::CannotRun(cause)),
        Some(cause) => {
            run.terminal.notices(vec![format!("the remaining scenarios could not run: {cause}")]);
            Err(Error::Failed(summary))
        }
        None if summary.failed() > 0 => Err(Error::Failed(summary)),
        None => Ok(summary),
    }
}
