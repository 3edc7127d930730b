//! Why a report cannot be read or written.

use std::path::PathBuf;

use onelook_config::internal::files::display_path;

/// A failure to read or write a report.
#[derive(Debug, thiserror::Error)]
pub enum ReportError {
    /// The file cannot be read or written.
    #[error(transparent)]
    File(#[from] onelook_config::Error),
    /// The file is not a blob, or is cut off or damaged.
    #[error(
        "{} is no whole report from `--report blob=PATH`{}",
        display_path(path),
        cause.as_ref().map(|cause| format!(": {cause}")).unwrap_or_default()
    )]
    InvalidBlob {
        /// The file.
        path: PathBuf,
        /// What the parser found, if the file did not parse.
        cause: Option<serde_json::Error>,
    },
    /// The blob at this path has a version of the format that this release does not know.
    #[error("{} was written by a later onelook: update this one", display_path(.0))]
    NewerBlob(PathBuf),
    /// The results cannot be written as JSON, as when a path is not UTF-8.
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    /// The XML writer failed.
    #[error(transparent)]
    Xml(#[from] std::io::Error),
    /// The HTML template failed.
    #[error(transparent)]
    Html(#[from] askama::Error),
}
