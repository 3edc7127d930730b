//! Failures, with their explanations.

use std::fmt;

use onelook_source::{LocatorError, NodeId, Snapshot};

use crate::driver;

/// The result of anything that a test does.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Nothing matched before the deadline.
    NotFound,
    /// Several elements matched where one was needed.
    Ambiguous,
    /// The element stayed hidden, disabled, moving or covered, or does not suit the action.
    NotReady,
    /// An assertion did not hold before the deadline.
    Assertion,
    /// Another page is showing, or the page has changed.
    WrongPage,
    /// A locator or another argument is malformed.
    InvalidInput,
    /// The config or a page file has a mistake.
    Config,
    /// No session could be started.
    Start,
    /// The session died or hung, and cannot be used again.
    SessionLost,
    /// The screen could not be captured before the deadline.
    Capture,
    /// An alert blocks the page.
    Dialog,
    /// The server refused a command.
    Refused,
    /// The target cannot do that.
    Unsupported,
    /// The app under test crashed, hangs or has left the screen.
    AppGone,
}

/// A failure. Its text gives the cause on the first line and the evidence below, with secrets masked.
#[derive(Clone, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    evidence: Option<(Snapshot, Option<NodeId>)>,
    interruption: Option<Box<str>>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            evidence: None,
            interruption: None,
        }
    }

    pub(crate) fn interrupted_by(page: &str) -> Self {
        Self {
            interruption: Some(page.into()),
            ..Self::new(ErrorKind::NotReady, format!("{page} is in the way"))
        }
    }

    /// The page that a runner must dismiss before it tries the step again.
    #[doc(hidden)]
    pub fn interruption(&self) -> Option<&str> {
        self.interruption.as_deref()
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidInput, message)
    }

    pub(crate) fn seen_in(self, snapshot: Option<Snapshot>, node: Option<NodeId>) -> Self {
        Self {
            evidence: snapshot.map(|snapshot| (snapshot, node)),
            ..self
        }
    }

    pub(crate) fn masked(self, secrets: &driver::Secrets) -> Self {
        Self {
            message: secrets.mask(&self.message),
            ..self
        }
    }

    /// Which kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The screen that it was judged on.
    pub fn snapshot(&self) -> Option<&Snapshot> {
        self.evidence.as_ref().map(|(snapshot, _)| snapshot)
    }

    /// The node at fault in that screen, if there is one.
    pub fn node(&self) -> Option<crate::Node<'_>> {
        let (snapshot, node) = self.evidence.as_ref()?;
        snapshot.node((*node)?)
    }
}

/// A test that returns this error prints it with `Debug`, and its reader wants the explanation.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl From<driver::Error> for Error {
    fn from(error: driver::Error) -> Self {
        let kind = match error.kind() {
            driver::ErrorKind::Config => ErrorKind::Config,
            driver::ErrorKind::Start => ErrorKind::Start,
            driver::ErrorKind::SessionLost => ErrorKind::SessionLost,
            driver::ErrorKind::Capture => ErrorKind::Capture,
            driver::ErrorKind::Dialog => ErrorKind::Dialog,
            driver::ErrorKind::Unsupported => ErrorKind::Unsupported,
            driver::ErrorKind::InvalidInput => ErrorKind::InvalidInput,
            driver::ErrorKind::AppGone => ErrorKind::AppGone,
            _ => ErrorKind::Refused,
        };
        Self::new(kind, error.to_string())
    }
}

impl From<LocatorError> for Error {
    fn from(error: LocatorError) -> Self {
        Self::invalid(error.to_string())
    }
}
