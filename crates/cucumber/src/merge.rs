//! Makes one report from the shards of a run.

use std::path::PathBuf;

use onelook_config::Secrets;
use onelook_report::{MergedRun, Terminal, merge_blobs, write_reports};
use onelook_runner::{Observer, RunEvent};

use crate::error::Error;
use crate::report::Report;
use crate::summary::Summary;

/// Reads reports of the kind [`Report::Blob`], prints their totals, and writes them as one.
///
/// # Errors
/// Whenever the run that they make up did not pass, or a shard of it is missing.
pub fn merge_reports(blobs: &[PathBuf], reports: &[(Report, PathBuf)]) -> Result<Summary, Error> {
    let MergedRun {
        results,
        mut problems,
        was_interrupted,
    } = merge_blobs(blobs).map_err(Error::cannot_run)?;
    Terminal::new(0, Secrets::default()).on_event(RunEvent::RunFinished(Some(&results)));
    let reports: Vec<_> = reports
        .iter()
        .map(|(kind, path)| (kind.format(), path.clone()))
        .collect();
    problems.extend(
        write_reports(&reports, &results)
            .iter()
            .map(ToString::to_string),
    );
    let summary = Summary::new(&results);
    if !problems.is_empty() {
        Err(Error::CannotRun(problems.join("\n")))
    } else if summary.failed() > 0 || was_interrupted {
        Err(Error::Failed(summary))
    } else {
        Ok(summary)
    }
}
