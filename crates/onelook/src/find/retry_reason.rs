//! Why one attempt of a wait failed. The last reason before the deadline becomes the error.

use onelook_driver::Obstacle;
use onelook_source::NodeId;
use onelook_source::internal::PlaceError;

use crate::error::{ComparedValues, Detail};
use crate::{Error, ErrorKind};

/// Its nodes belong to the snapshot of that attempt.
#[derive(Clone)]
pub(crate) enum RetryReason {
    /// No retry can help, so the wait ends with this error.
    Fatal(Error),
    NotFound,
    /// Nothing matched, though the list was scrolled to both of its ends.
    NotInList,
    /// A place of a phrase is missing or ambiguous.
    Place(PlaceError),
    /// There are matches, but none is visible.
    Hidden {
        node: NodeId,
    },
    /// Several elements match equally well.
    Ambiguous {
        matches: Vec<NodeId>,
    },
    /// The match is the wrong kind of element. `needed` completes "it is not …", as "a text field" does.
    Unsuitable {
        node: NodeId,
        needed: &'static str,
    },
    /// Input could not reach the element.
    Blocked {
        node: NodeId,
        obstacle: Obstacle,
    },
    /// A property, such as the text, has another value or none.
    Mismatch {
        node: Option<NodeId>,
        property: String,
        expected: String,
        actual: Option<String>,
    },
    /// Any other condition that does not hold. `cause` completes "expected …, but".
    Unmet {
        kind: ErrorKind,
        node: Option<NodeId>,
        cause: String,
        values: Option<ComparedValues>,
        details: Vec<Detail>,
    },
}

impl RetryReason {
    /// A check that does not hold.
    pub fn assertion(node: Option<NodeId>, cause: impl Into<String>) -> Self {
        Self::detailed(ErrorKind::Assertion, node, cause, Vec::new())
    }

    /// A condition that is about no particular node.
    pub fn unmet(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self::detailed(kind, None, cause, Vec::new())
    }

    pub fn detailed(
        kind: ErrorKind,
        node: Option<NodeId>,
        cause: impl Into<String>,
        details: Vec<Detail>,
    ) -> Self {
        Self::Unmet {
            kind,
            node,
            cause: cause.into(),
            values: None,
            details,
        }
    }

    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Fatal(error) => error.kind(),
            Self::NotFound | Self::NotInList => ErrorKind::NotFound,
            Self::Place(place) if place.candidates.is_empty() => ErrorKind::NotFound,
            Self::Ambiguous { .. } | Self::Place(_) => ErrorKind::Ambiguous,
            Self::Hidden { .. } | Self::Unsuitable { .. } | Self::Blocked { .. } => {
                ErrorKind::NotReady
            }
            Self::Mismatch { .. } => ErrorKind::Assertion,
            Self::Unmet { kind, .. } => *kind,
        }
    }

    /// Whether the element or its place is not on the screen, which scrolling may cure.
    pub fn is_missing(&self) -> bool {
        match self {
            Self::Place(place) => place.candidates.is_empty(),
            other => matches!(other, Self::NotFound | Self::Hidden { .. }),
        }
    }

    /// The node at fault.
    pub fn node(&self) -> Option<NodeId> {
        match self {
            Self::Hidden { node } | Self::Unsuitable { node, .. } | Self::Blocked { node, .. } => {
                Some(*node)
            }
            Self::Mismatch { node, .. } | Self::Unmet { node, .. } => *node,
            Self::Ambiguous { matches } => matches.first().copied(),
            Self::Fatal(_) | Self::NotFound | Self::NotInList | Self::Place(_) => None,
        }
    }

    /// What was expected and what was found, if two values were compared.
    pub fn values(&self) -> Option<ComparedValues> {
        match self {
            Self::Mismatch {
                expected, actual, ..
            } => Some(ComparedValues {
                expected: expected.clone(),
                actual: actual.clone(),
            }),
            Self::Unmet { values, .. } => values.clone(),
            _ => None,
        }
    }
}

impl From<Error> for RetryReason {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}
