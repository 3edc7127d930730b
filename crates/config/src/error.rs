//! The error type of the config, host and driver crates. They share one, so that `?` works between them.

use std::path::Path;

/// The result of a driver or config operation.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file that the user wrote has a mistake, or cannot be read.
    Config,
    /// No session could be started.
    Start,
    /// The session is over or in an unknown state: the connection broke, or the other end died or hung.
    SessionLost,
    /// The screen could not be captured this time. Another try may work.
    Capture,
    /// A dialog blocks the page.
    Dialog,
    /// The server understood the command and refused it.
    Refused,
    /// This backend or platform cannot do that.
    Unsupported,
    /// An argument makes no sense, such as an unknown key.
    InvalidInput,
    /// The app under test crashed, hangs or has left the screen.
    AppGone,
}

/// A failure in the config, a backend or the server behind it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    code: Option<String>,
    reason: Option<ConfigReason>,
}

/// Why a valid config could not be resolved to a target. `onelook check` does not count these as mistakes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConfigReason {
    /// A value uses `${NAME}`, which is not set and has no default.
    UnsetVariable,
    /// There are several targets, and nothing says which to use.
    TargetNotChosen,
    /// The target has only physical devices and simulated ones were asked for, or the reverse.
    DeviceMissing,
}

impl Error {
    /// An error whose message names the cause.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            code: None,
            reason: None,
        }
    }

    /// Says that a backend cannot do `what`, such as "hover on a touch screen".
    pub fn unsupported(what: impl std::fmt::Display) -> Self {
        Self::new(ErrorKind::Unsupported, format!("this target cannot {what}"))
    }

    /// A mistake on a line of a file.
    pub fn in_file(path: &Path, line: usize, message: impl std::fmt::Display) -> Self {
        Self::new(
            ErrorKind::Config,
            format!("{}:{line}: {message}", crate::paths::display_path(path)),
        )
    }

    /// Which kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The WebDriver error code, such as `no such alert`, if a server gave one.
    pub fn code(&self) -> Option<&str> {
        self.code.as_deref()
    }

    /// The same error with the WebDriver error code that a server gave.
    #[must_use]
    pub fn with_code(self, code: &str) -> Self {
        Self {
            code: Some(code.to_owned()),
            ..self
        }
    }

    pub(crate) fn with_reason(self, reason: ConfigReason) -> Self {
        Self {
            reason: Some(reason),
            ..self
        }
    }
}

/// Shorthands on [`Error`] for onelook's own crates.
pub trait ErrorExt: Sized {
    /// An error of the kind [`ErrorKind::Start`].
    fn start(message: impl Into<String>) -> Self;

    /// An error of the kind [`ErrorKind::SessionLost`].
    fn lost(message: impl Into<String>) -> Self;

    /// An error of the kind [`ErrorKind::Capture`].
    fn capture(message: impl std::fmt::Display) -> Self;

    /// Whether the server gave this WebDriver error code.
    fn has_code(&self, code: &str) -> bool;

    /// Why the config could not be resolved, if it is for one of the known reasons.
    fn reason(&self) -> Option<ConfigReason>;
}

impl ErrorExt for Error {
    fn start(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Start, message)
    }

    fn lost(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::SessionLost, message)
    }

    fn capture(message: impl std::fmt::Display) -> Self {
        Self::new(ErrorKind::Capture, message.to_string())
    }

    fn has_code(&self, code: &str) -> bool {
        self.code() == Some(code)
    }

    fn reason(&self) -> Option<ConfigReason> {
        self.reason
    }
}
