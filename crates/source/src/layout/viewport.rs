//! Clips bounds to the viewport and to scroll containers.

use crate::semantics::native;
use crate::tree::{Node, Rect};

impl Node<'_> {
    /// The part of the bounds that lies inside the screen and, on a device, inside its scroll containers
    /// and web views.
    pub fn visible_bounds(self) -> Option<Rect> {
        let arena = self.arena();
        let clippers = self
            .ancestors()
            .filter(|outer| !self.is_web() && native::clips_content(arena, outer.index));
        let edges = clippers
            .filter_map(Self::bounds)
            .map(|bounds| native::bounds::untruncated_bounds(arena, bounds));
        edges
            .chain(self.snapshot.viewport())
            .try_fold(self.bounds()?, Rect::intersection)
    }
}
