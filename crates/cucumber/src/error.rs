//! The ways in which a run does not pass.

use crate::summary::Summary;

/// Why a suite did not pass.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A scenario failed, or a step is undefined.
    #[error("{0}")]
    Failed(Summary),
    /// It could not run: the config or a file has a mistake, no session starts, or nothing is selected.
    #[error("{0}")]
    CannotRun(String),
    /// It was stopped by Ctrl-C or a signal.
    #[error("interrupted: {0}")]
    Interrupted(Summary),
}

impl Error {
    /// The exit status that the `onelook` binary gives for it.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Failed(_) => 1,
            Self::CannotRun(_) => 2,
            Self::Interrupted(_) => 130,
        }
    }

    /// The released variant holds only text, so this is where the typed errors of the lower crates lose their kind.
    pub(crate) fn cannot_run(cause: impl std::fmt::Display) -> Self {
        Self::CannotRun(cause.to_string())
    }
}

/// The same as `Display`, since a test that returns this error prints it with `Debug`.
impl std::fmt::Debug for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}

impl From<onelook::driver::Error> for Error {
    fn from(error: onelook::driver::Error) -> Self {
        Self::cannot_run(error)
    }
}

impl From<onelook::Error> for Error {
    fn from(error: onelook::Error) -> Self {
        Self::cannot_run(error)
    }
}
