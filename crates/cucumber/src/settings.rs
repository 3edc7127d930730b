//! What a suite's builder methods set: the runner's options, and what is done with its results.

use std::path::PathBuf;

use onelook_report::{ReportFormat, Transcript, read_blob};
use onelook_runner::{Durations, RunOptions};

use crate::error::Error;

#[derive(Clone, Default)]
pub(crate) struct SuiteSettings {
    pub run: RunOptions,
    /// The blob of an earlier run, whose durations balance the shards and workers.
    pub balance_blob: Option<PathBuf>,
    pub reports: Vec<(ReportFormat, PathBuf)>,
    /// Where the output goes, if it is not to be printed.
    pub transcript: Option<Transcript>,
}

impl SuiteSettings {
    pub fn add_report(&mut self, format: ReportFormat, path: PathBuf) {
        self.run.keeps_wireframes |= format.needs_wireframes();
        self.reports.push((format, path));
    }

    /// The durations in the balance blob, if there is one.
    pub fn load_balance(&self) -> Result<Option<Durations>, Error> {
        let Some(path) = &self.balance_blob else {
            return Ok(None);
        };
        let results = read_blob(path).map_err(Error::cannot_run)?;
        Ok(Some(Durations::from_results(&results)))
    }
}
