//! One thing that lies over others.

use std::ops::Range;

use crate::Rect;

/// What it does to the things under it, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    /// It holds something, and may or may not be painted between those things.
    Unknown,
    /// It takes touches, and what is under it can be read.
    Sheer,
    Opaque,
}

#[derive(Clone, Debug)]
pub(super) struct Sheet {
    pub node: u32,
    pub area: Rect,
    pub effect: Effect,
    /// Whether the platform always paints it on top, so that the device need not be asked.
    pub is_certain: bool,
    /// The turns in the paint order that it lies over.
    pub over: Range<u32>,
}
