//! The kinds of report file that a user can ask for.

use onelook_report::ReportFormat;

/// The kinds of report file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Report {
    /// JUnit XML.
    Junit,
    /// Cucumber JSON, with screenshots embedded.
    Json,
    /// One self-contained page.
    Html,
    /// The results from which the others are made, for [`merge_reports`](crate::merge_reports).
    Blob,
}

impl Report {
    pub(crate) fn format(self) -> ReportFormat {
        match self {
            Self::Junit => ReportFormat::Junit,
            Self::Json => ReportFormat::Json,
            Self::Html => ReportFormat::Html,
            Self::Blob => ReportFormat::Blob,
        }
    }
}
