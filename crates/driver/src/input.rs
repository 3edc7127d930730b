//! Input, and the reasons for which it may have to wait.

use std::fmt;
use std::path::Path;

use onelook_config::internal::ErrorExt;
use onelook_source::{Node, Rect, Snapshot};

use crate::{Error, ErrorKind, Key};

/// The direction in which a finger moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Towards the top, which brings later content into view.
    Up,
    /// Towards the bottom.
    Down,
    /// Towards the left.
    Left,
    /// Towards the right.
    Right,
}

impl Direction {
    /// Where a swipe over `area` starts and ends. It covers the middle 60%, since a swipe from an edge is a system
    /// gesture.
    pub(crate) fn across(self, area: Rect) -> [(f64, f64); 2] {
        let (x, y) = area.centre();
        let (dx, dy) = match self {
            Self::Up => (0.0, -0.3 * area.height),
            Self::Down => (0.0, 0.3 * area.height),
            Self::Left => (-0.3 * area.width, 0.0),
            Self::Right => (0.3 * area.width, 0.0),
        };
        [(x - dx, y - dy), (x + dx, y + dy)]
    }
}

/// Something that a person does.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Input<'a> {
    /// A tap or click.
    Tap(Node<'a>),
    /// Two in quick succession.
    DoubleTap(Node<'a>),
    /// A click with the right button.
    RightClick(Node<'a>),
    /// A press that is held.
    LongPress(Node<'a>),
    /// Moving the pointer onto a node.
    Hover(Node<'a>),
    /// Dragging the first node onto the second.
    Drag(Node<'a>, Node<'a>),
    /// A swipe over a node, or over the screen of a snapshot.
    Swipe(Direction, &'a Snapshot, Option<Node<'a>>),
    /// Bringing a node into view.
    ScrollTo(Node<'a>),
    /// Replacing what a field or a picker wheel holds, or the number of an Android slider.
    Type(Node<'a>, &'a str),
    /// Moving a native slider to this share of its track, from 0 to 1.
    Slide(Node<'a>, f64),
    /// Replacing what a web field holds, in one piece.
    Paste(Node<'a>, &'a str),
    /// Taking the focus from a web field.
    Leave(Node<'a>),
    /// Text, sent as keys to whatever has the focus.
    Keys(&'a str),
    /// A key, sent to whatever has the focus.
    Press(&'a Key),
    /// Choosing the second node, an `<option>`, in the first.
    Choose(Node<'a>, Node<'a>),
    /// Giving a local file to a file input, or to the picker that a button opens.
    Upload(Node<'a>, &'a Path),
}

/// What came of an [`Input`].
#[derive(Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// It was sent. A driver that saw the screen afterwards passes that on, which saves a request.
    Done(Option<Snapshot>),
    /// Nothing reached the app.
    Blocked(Obstacle),
}

/// Why input was held back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// The element was replaced or removed after the snapshot.
    Gone,
    /// It is no longer visible.
    Hidden,
    /// It is disabled.
    Disabled,
    /// It is a field that cannot be changed.
    ReadOnly,
    /// It, or the ancestor described, has not come to rest.
    Moving(Option<String>),
    /// The element described lies over it.
    Covered(String),
    /// Scrolling does not bring it into view.
    OutOfView,
    /// It does not take the keyboard focus.
    Unfocusable,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Gone => f.write_str("was replaced before the input could reach it"),
            Self::Hidden => f.write_str("is hidden"),
            Self::Disabled => f.write_str("is disabled"),
            Self::ReadOnly => f.write_str("is read-only"),
            Self::Moving(None) => f.write_str("is moving"),
            Self::Moving(Some(carrier)) => write!(f, "is moving with {carrier}"),
            Self::Covered(cover) => write!(f, "is covered by {cover}"),
            Self::OutOfView => {
                f.write_str("is outside the screen, and scrolling does not reach it")
            }
            Self::Unfocusable => f.write_str("does not take the keyboard focus"),
        }
    }
}

/// Why an input did not complete. Backends use it so that `?` passes on both obstacles and errors.
pub(crate) enum InputError {
    Blocked(Obstacle),
    Failed(Error),
}

impl InputError {
    /// For an error before anything was sent: a failed capture then only means another try.
    pub fn before_input(error: Error) -> Self {
        if error.kind() == ErrorKind::Capture {
            Obstacle::Gone.into()
        } else {
            error.into()
        }
    }

    /// For the error of an element command. A server refuses a stale element before it acts, so another try is safe.
    pub fn if_stale(error: Error) -> Self {
        if error.has_code("stale element reference") {
            Obstacle::Gone.into()
        } else {
            error.into()
        }
    }

    pub fn into_outcome(self) -> Result<Outcome, Error> {
        match self {
            Self::Blocked(obstacle) => Ok(Outcome::Blocked(obstacle)),
            Self::Failed(error) => Err(error),
        }
    }
}

impl From<Error> for InputError {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Obstacle> for InputError {
    fn from(obstacle: Obstacle) -> Self {
        Self::Blocked(obstacle)
    }
}
