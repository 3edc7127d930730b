//! Why one look at the screen was not enough.

use onelook_source::NodeId;

use crate::driver::Obstacle;
use crate::{Error, ErrorKind};

#[derive(Clone)]
pub(crate) enum Miss {
    /// Waiting cannot help.
    Fatal(Error),
    NotFound,
    /// Scrolling went to both ends of the list.
    NotInList,
    Hidden(NodeId),
    Ambiguous(Vec<NodeId>),
    /// The node, and what the action needs it to be.
    Unsuitable(NodeId, &'static str),
    Blocked(NodeId, Obstacle),
    /// A property has another value.
    Differs {
        node: Option<NodeId>,
        property: String,
        expected: String,
        actual: Option<String>,
    },
    /// Anything else: the kind, the node at fault, the cause, and lines of detail.
    Unmet(ErrorKind, Option<NodeId>, String, Vec<String>),
}

impl Miss {
    pub fn unmet(node: Option<NodeId>, cause: impl Into<String>) -> Self {
        Self::Unmet(ErrorKind::Assertion, node, cause.into(), Vec::new())
    }

    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Fatal(error) => error.kind(),
            Self::NotFound | Self::NotInList => ErrorKind::NotFound,
            Self::Ambiguous(_) => ErrorKind::Ambiguous,
            Self::Hidden(_) | Self::Unsuitable(..) | Self::Blocked(..) => ErrorKind::NotReady,
            Self::Differs { .. } => ErrorKind::Assertion,
            Self::Unmet(kind, ..) => *kind,
        }
    }

    pub fn node(&self) -> Option<NodeId> {
        match self {
            Self::Hidden(node) | Self::Unsuitable(node, _) | Self::Blocked(node, _) => Some(*node),
            Self::Differs { node, .. } | Self::Unmet(_, node, ..) => *node,
            Self::Ambiguous(nodes) => nodes.first().copied(),
            Self::Fatal(_) | Self::NotFound | Self::NotInList => None,
        }
    }

    /// A few words for the log of a wait.
    pub fn brief(&self) -> String {
        match self {
            Self::Fatal(error) => error.to_string(),
            Self::NotFound | Self::NotInList => "not found".into(),
            Self::Hidden(_) => "hidden".into(),
            Self::Ambiguous(nodes) => format!("{} matches", nodes.len()),
            Self::Unsuitable(_, needed) => format!("not {needed}"),
            Self::Blocked(_, Obstacle::Gone) => "replaced".into(),
            Self::Blocked(_, obstacle) => obstacle.to_string().trim_start_matches("is ").to_owned(),
            Self::Differs {
                actual: Some(actual),
                ..
            } => format!("{actual:?}"),
            Self::Differs { property, .. } => format!("no {property}"),
            Self::Unmet(_, _, cause, _) => cause.clone(),
        }
    }
}

impl From<Error> for Miss {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}
