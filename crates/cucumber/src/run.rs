//! Joins the runner to the reports, and turns how a run ended into its result.

use cucumber::World;
use onelook_report::{Terminal, write_reports};
use onelook_runner::{FinishedRun, Interrupt, LoadedSuite, Observer, RunPlan, RustHooks};
use onelook_steps::RustSteps;

use crate::error::Error;
use crate::settings::SuiteSettings;
use crate::summary::Summary;

pub(crate) async fn run<W: World>(
    settings: SuiteSettings,
    rust_steps: RustSteps<W>,
    hooks: RustHooks<W>,
) -> Result<Summary, Error> {
    let interrupt = Interrupt::listen();
    let suite = LoadedSuite::load(settings.run.clone(), rust_steps).map_err(Error::cannot_run)?;
    let plan = suite.plan(settings.load_balance()?, hooks);
    let Some(plan) = plan.map_err(Error::cannot_run)? else {
        return Ok(Summary::default());
    };
    let terminal = terminal(&settings, &plan);
    let finished = onelook_runner::run(&plan, &interrupt, &terminal).await;

    let unwritten = write_reports(&settings.reports, &finished.results);
    let mut write_errors: Vec<String> = unwritten.iter().map(ToString::to_string).collect();
    match finished.save_screens(&plan) {
        Ok(notices) => terminal.on_notices(&notices),
        Err(error) => write_errors.push(error.to_string()),
    }
    verdict(&finished, write_errors, &interrupt, &terminal)
}

fn terminal<W>(settings: &SuiteSettings, plan: &RunPlan<W>) -> Terminal {
    let secrets = plan.target().secrets().clone();
    match (&settings.transcript, &settings.run.on_failure) {
        (Some(transcript), _) => Terminal::capturing(transcript.clone(), secrets),
        (None, Some(_)) => Terminal::plain(secrets),
        (None, None) => Terminal::new(plan.runnable().len(), secrets),
    }
}

/// The first of these decides: an interrupt, a file that could not be written, a failed scenario, a fatal error. So a
/// browser that dies for good after a scenario has failed gives `Failed`, and one that never starts gives `CannotRun`.
/// An error that the result cannot carry is printed as a notice.
fn verdict(
    finished: &FinishedRun,
    write_errors: Vec<String>,
    interrupt: &Interrupt,
    terminal: &Terminal,
) -> Result<Summary, Error> {
    let summary = Summary::new(&finished.results);
    if interrupt.is_interrupted() {
        terminal.on_notices(&write_errors);
        return Err(Error::Interrupted(summary));
    }
    if !write_errors.is_empty() {
        let fatal_error = finished.fatal_error.iter().map(ToString::to_string);
        let causes: Vec<String> = fatal_error.chain(write_errors).collect();
        return Err(Error::CannotRun(causes.join("\n")));
    }
    match &finished.fatal_error {
        Some(error) if finished.any_failed => {
            terminal.on_notices(&[format!("the remaining scenarios could not run: {error}")]);
            Err(Error::Failed(summary))
        }
        Some(error) => Err(Error::cannot_run(error)),
        None if summary.failed() > 0 => Err(Error::Failed(summary)),
        None => Ok(summary),
    }
}
