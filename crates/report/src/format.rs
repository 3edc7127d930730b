//! The formats of report files, and writing them.

use std::path::{Path, PathBuf};

use onelook_config::internal::files;
use onelook_runner::RunResults;

use crate::error::ReportError;
use crate::{blob, html, json, junit};

/// The format of a report file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReportFormat {
    /// JUnit XML.
    Junit,
    /// Cucumber JSON, with screenshots embedded.
    Json,
    /// One self-contained page.
    Html,
    /// The results themselves, from which the other formats can be made later.
    Blob,
}

impl ReportFormat {
    /// Whether the run must keep a wireframe of each step for this format.
    pub fn needs_wireframes(self) -> bool {
        matches!(self, Self::Html | Self::Blob)
    }

    fn write(self, path: &Path, results: &RunResults) -> Result<(), ReportError> {
        let content = match self {
            Self::Junit => junit::render(results)?,
            Self::Json => json::render(results)?,
            Self::Html => html::render(results)?,
            Self::Blob => blob::render(results)?,
        };
        Ok(files::write(path, &content)?)
    }
}

/// Writes every report that can be written, and returns the errors of the others.
#[must_use]
pub fn write_reports(
    reports: &[(ReportFormat, PathBuf)],
    results: &RunResults,
) -> Vec<ReportError> {
    reports
        .iter()
        .filter_map(|(format, path)| format.write(path, results).err())
        .collect()
}
