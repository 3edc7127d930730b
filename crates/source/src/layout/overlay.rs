//! An overlay: one thing that lies over others.

use std::ops::Range;

use crate::tree::Rect;

/// What an overlay does to the things under it, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum OverlayEffect {
    /// It has content, but the tree does not tell whether the space around that content is painted.
    Unknown,
    /// It takes touches, but what is under it can still be read.
    BlocksTouch,
    /// It takes touches, and hides what is under it.
    Opaque,
}

/// An area of the screen that a node covers.
#[derive(Clone, Debug)]
pub(super) struct Overlay {
    pub node: u32,
    pub area: Rect,
    pub effect: OverlayEffect,
    /// Whether the platform always paints it on top, so that the device need not be asked.
    pub is_certain: bool,
    /// The positions in the paint order that it lies over.
    pub over: Range<u32>,
}
