//! The errors for an unusable page source and an unusable locator.

use std::fmt;

use crate::strings::shorten;

/// The ways in which a page source can be unusable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// It is cut off, broken, or no page source at all.
    Malformed,
    /// It is well formed, but the device failed to capture the screen. Another try may work.
    Junk,
    /// It is beyond one of the [`limits`](crate::limits).
    TooLarge,
    /// It was saved by a later release.
    NewerFormat,
}

/// A page source that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ParseError {
    kind: ParseErrorKind,
    message: String,
    position: Option<(usize, usize)>,
}

impl ParseError {
    pub(crate) fn new(kind: ParseErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            position: None,
        }
    }

    pub(crate) fn malformed(message: impl Into<String>) -> Self {
        Self::new(ParseErrorKind::Malformed, message)
    }

    pub(crate) fn junk(evidence: &str) -> Self {
        Self::new(
            ParseErrorKind::Junk,
            format!("a junk capture, not a screen: {evidence}"),
        )
    }

    pub(crate) fn too_deep(limit: usize) -> Self {
        Self::new(
            ParseErrorKind::TooLarge,
            format!("elements are nested deeper than the limit of {limit}"),
        )
    }

    pub(crate) fn at_line(mut self, line: usize, column: usize) -> Self {
        self.position = Some((line, column));
        self
    }

    /// Sets the position from a byte offset into `source`.
    pub(crate) fn at(self, source: &str, offset: usize) -> Self {
        let before = &source.as_bytes()[..offset.min(source.len())];
        let line_start = memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1);
        let column = String::from_utf8_lossy(&before[line_start..])
            .chars()
            .count()
            + 1;
        self.at_line(memchr::memchr_iter(b'\n', before).count() + 1, column)
    }

    /// Which kind of fault this is.
    pub fn kind(&self) -> ParseErrorKind {
        self.kind
    }

    /// The line and column of the fault, both from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.position
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.position {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)
    }
}

/// A locator that is malformed, or that cannot be answered from a snapshot.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("bad locator `{locator}`: {reason}")]
pub struct LocatorError {
    locator: String,
    reason: String,
}

impl LocatorError {
    pub(crate) fn new(locator: &str, reason: impl Into<String>) -> Self {
        Self {
            locator: shorten(locator, 200),
            reason: reason.into(),
        }
    }

    /// What is wrong, without the locator itself.
    pub fn reason(&self) -> &str {
        &self.reason
    }
}
