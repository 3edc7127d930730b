//! Why a run cannot start or go on. A scenario that fails is a result, and not one of these errors.

use onelook::ErrorKind;

/// What caused a [`RunError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunErrorKind {
    /// The config, a feature, a page file or the record of an earlier run has a mistake or cannot be read.
    InvalidFile,
    /// An option that selects scenarios is invalid, or selects none.
    Selection,
    /// No session can be started, for a cause of this kind.
    Session(ErrorKind),
    /// The app's server did not start, or exited.
    AppServer,
    /// One of the config's hooks failed.
    Hook,
    /// A file could not be written or removed.
    Output,
    /// onelook panicked outside a step.
    Panic,
}

/// A failure of the run as a whole.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct RunError {
    kind: RunErrorKind,
    message: String,
}

impl RunError {
    pub(crate) fn new(kind: RunErrorKind, message: impl ToString) -> Self {
        Self {
            kind,
            message: message.to_string(),
        }
    }

    pub(crate) fn selection(message: impl ToString) -> Self {
        Self::new(RunErrorKind::Selection, message)
    }

    pub(crate) fn output(message: impl ToString) -> Self {
        Self::new(RunErrorKind::Output, message)
    }

    /// The first line of the message.
    pub(crate) fn summary(&self) -> &str {
        self.message.lines().next().unwrap_or_default()
    }

    /// What caused it.
    pub fn kind(&self) -> RunErrorKind {
        self.kind
    }
}

impl From<onelook::Error> for RunError {
    fn from(error: onelook::Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::Config => RunErrorKind::InvalidFile,
            other => RunErrorKind::Session(other),
        };
        Self::new(kind, error)
    }
}

impl From<onelook_config::Error> for RunError {
    fn from(error: onelook_config::Error) -> Self {
        onelook::Error::from(error).into()
    }
}
