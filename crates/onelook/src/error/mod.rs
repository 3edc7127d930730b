//! The error that every action and check returns. Its parts are data, and its text is rendered from them.

mod explanation;

use std::fmt;

use onelook_config::Secrets;
use onelook_source::{LocatorError, Node, NodeId, Snapshot};

use crate::screenshot_diff::ScreenshotDiff;
pub use explanation::Candidate;
pub(crate) use explanation::{ComparedValues, Detail, Explanation};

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

/// A failure. Its text gives the cause on the first line and the evidence below.
///
/// The parts of that text are also available as data. Secrets are masked in both.
///
/// ```no_run
/// # async fn test(session: onelook::Session) {
/// if let Err(error) = session.find("testid=total").should_have_text("42").await {
///     println!("expected {:?}, found {:?}", error.expected(), error.actual());
///     for candidate in error.candidates() {
///         println!("try {}", candidate.locator());
///     }
/// }
/// # }
/// ```
#[derive(Clone, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    explanation: Box<Explanation>,
    /// The rendered explanation. It is masked as a whole, since a secret can span two parts or equal a label.
    message: String,
    /// The screen that the step was judged on, and the node at fault.
    screen: Option<(Snapshot, Option<NodeId>)>,
    /// The name of the page that is in the step's way.
    interruption: Option<Box<str>>,
    screenshot_diff: Option<ScreenshotDiff>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        let explanation = Explanation {
            cause: cause.into(),
            ..Explanation::default()
        };
        Self::explained(kind, explanation)
    }

    pub(crate) fn explained(kind: ErrorKind, explanation: Explanation) -> Self {
        Self {
            kind,
            message: explanation.to_string(),
            explanation: Box::new(explanation),
            screen: None,
            interruption: None,
            screenshot_diff: None,
        }
    }

    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidInput, cause)
    }

    pub(crate) fn interrupted_by(page: &str) -> Self {
        Self {
            interruption: Some(page.into()),
            ..Self::new(ErrorKind::NotReady, format!("{page} is in the way"))
        }
    }

    /// Adds the driver's advice, if it has any. This renders the text again, so mask the error afterwards.
    pub(crate) fn with_hint(mut self, hint: Option<String>) -> Self {
        if let Some(hint) = hint {
            self.explanation.details.push(Detail::Hint(hint));
            self.message = self.explanation.to_string();
        }
        self
    }

    pub(crate) fn with_screen(self, snapshot: Option<Snapshot>, node: Option<NodeId>) -> Self {
        Self {
            screen: snapshot.map(|snapshot| (snapshot, node)),
            ..self
        }
    }

    pub(crate) fn with_screenshot_diff(self, screenshot_diff: Option<ScreenshotDiff>) -> Self {
        Self {
            screenshot_diff,
            ..self
        }
    }

    pub(crate) fn masked(mut self, secrets: &Secrets) -> Self {
        self.explanation.mask(secrets);
        self.message = secrets.mask(&self.message);
        self
    }

    /// Which kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The value that a failed comparison expected: a text, a value, a count, or a state such as `enabled`.
    ///
    /// A check for a part of a text gives it as `…part…`. A failure that compared nothing, such as an element that
    /// was not found, gives `None`.
    pub fn expected(&self) -> Option<&str> {
        Some(&self.explanation.values.as_ref()?.expected)
    }

    /// The value that the comparison found, in full. It is also `None` if the element lacks the property.
    pub fn actual(&self) -> Option<&str> {
        self.explanation.values.as_ref()?.actual.as_deref()
    }

    /// The elements that the text lists: the first matches of an ambiguous locator or of a wrong count, or the
    /// nearest elements to a locator that matches nothing visible.
    pub fn candidates(&self) -> Vec<&Candidate> {
        self.details().filter_map(Detail::candidate).collect()
    }

    /// The advice that the text gives on its `fix:` and `hint:` lines, without those labels.
    pub fn hints(&self) -> Vec<&str> {
        let hints = self.details().filter_map(|detail| match detail {
            Detail::Fix(text) | Detail::Hint(text) => Some(text.as_str()),
            _ => None,
        });
        hints.collect()
    }

    /// The screen that it was judged on.
    pub fn snapshot(&self) -> Option<&Snapshot> {
        self.screen.as_ref().map(|(snapshot, _)| snapshot)
    }

    /// The node at fault in that screen, if there is one.
    pub fn node(&self) -> Option<Node<'_>> {
        let (snapshot, node) = self.screen.as_ref()?;
        snapshot.node((*node)?)
    }

    /// The images of a failed screenshot comparison.
    pub fn screenshot_diff(&self) -> Option<&ScreenshotDiff> {
        self.screenshot_diff.as_ref()
    }

    fn details(&self) -> impl Iterator<Item = &Detail> {
        self.explanation.details.iter()
    }
}

/// The parts of an [`Error`] that only a runner reads.
pub trait ErrorExt {
    /// The page that the runner must dismiss before it tries the step again.
    fn interruption(&self) -> Option<&str>;

    /// The first line of the text.
    fn summary(&self) -> &str;

    /// The driver's lines about failed requests and console errors that the text already lists.
    fn diagnostics(&self) -> Vec<&str>;
}

impl ErrorExt for Error {
    fn interruption(&self) -> Option<&str> {
        self.interruption.as_deref()
    }

    fn summary(&self) -> &str {
        self.message.lines().next().unwrap_or_default()
    }

    fn diagnostics(&self) -> Vec<&str> {
        let lines = self.details().filter_map(|detail| match detail {
            Detail::Diagnostic(line) => Some(line.as_str()),
            _ => None,
        });
        lines.collect()
    }
}

/// The same as `Display`, since Rust prints the error that a test returns with `Debug`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl From<onelook_config::Error> for Error {
    fn from(error: onelook_config::Error) -> Self {
        use onelook_config::ErrorKind as DriverErrorKind;

        let kind = match error.kind() {
            DriverErrorKind::Config => ErrorKind::Config,
            DriverErrorKind::Start => ErrorKind::Start,
            DriverErrorKind::SessionLost => ErrorKind::SessionLost,
            DriverErrorKind::Capture => ErrorKind::Capture,
            DriverErrorKind::Dialog => ErrorKind::Dialog,
            DriverErrorKind::Unsupported => ErrorKind::Unsupported,
            DriverErrorKind::InvalidInput => ErrorKind::InvalidInput,
            DriverErrorKind::AppGone => ErrorKind::AppGone,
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

#[cfg(test)]
mod tests {
    use super::*;

    fn wrong_text() -> Error {
        let explanation = Explanation {
            goal: Some("\"code\" to have text \"swordfish\"".into()),
            cause: "the text is \"swordfish 2\"".into(),
            values: Some(ComparedValues {
                expected: "swordfish".into(),
                actual: Some("swordfish 2".into()),
            }),
            details: vec![
                Detail::Diagnostic("console: bad swordfish".into()),
                Detail::Fix("type swordfish".into()),
                Detail::labelled("waited", "1s"),
            ],
        };
        Error::explained(ErrorKind::Assertion, explanation)
    }

    fn secrets(secret: &str) -> Secrets {
        let secrets = Secrets::default();
        secrets.add(secret);
        secrets
    }

    #[test]
    fn a_secret_is_masked_in_the_text_and_in_every_part() {
        let hinted = wrong_text().with_hint(Some("swordfish is cut".into()));
        let error = hinted.masked(&secrets("swordfish"));
        let lines = [
            "expected \"code\" to have text \"***\", but the text is \"*** 2\"",
            "console: bad ***",
            "fix: type ***",
            "waited: 1s",
            "hint: *** is cut",
        ];
        assert_eq!(error.to_string(), lines.join("\n  "));
        assert_eq!(error.summary(), lines[0]);
        assert_eq!(error.expected(), Some("***"));
        assert_eq!(error.actual(), Some("*** 2"));
        assert_eq!(error.hints(), ["type ***", "*** is cut"]);
        assert_eq!(error.diagnostics(), ["console: bad ***"]);
    }

    #[test]
    fn a_secret_that_equals_a_label_is_masked_in_the_text() {
        let error = wrong_text().masked(&secrets("waited"));
        assert!(error.to_string().ends_with("\n  ***: 1s"));
    }
}
