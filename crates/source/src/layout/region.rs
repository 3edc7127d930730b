//! What is left of a rectangle once others are taken out of it.

use crate::tree::Rect;

/// The most rectangles in a region, which bounds the work on a screen with very many small overlays. Beyond it, the
/// smallest new ones are dropped.
const MAX_RECTS: usize = 256;

/// An area, as the maximal rectangles that fit in it. They overlap, so the largest free rectangle is always one of
/// them.
#[derive(Clone, Debug, Default)]
pub(super) struct Region(Vec<Rect>);

impl Region {
    pub fn of(whole: Option<Rect>) -> Self {
        Self(whole.into_iter().collect())
    }

    pub fn rects(&self) -> &[Rect] {
        &self.0
    }

    pub fn intersects(&self, other: Rect) -> bool {
        self.0.iter().any(|part| part.intersection(other).is_some())
    }

    /// Takes `hole` out. Each rectangle that it cuts leaves up to four: above, below, left and right of it.
    pub fn remove(&mut self, hole: Rect) {
        let (cut, mut kept): (Vec<Rect>, Vec<Rect>) = self
            .0
            .iter()
            .partition(|part| part.intersection(hole).is_some());
        let sides = cut.iter().flat_map(|part| {
            let (right, bottom) = (part.right(), part.bottom());
            [
                Rect::between(part.x, part.y, right, hole.y),
                Rect::between(part.x, hole.bottom(), right, bottom),
                Rect::between(part.x, part.y, hole.x, bottom),
                Rect::between(hole.right(), part.y, right, bottom),
            ]
        });
        let mut sides: Vec<Rect> = sides.flatten().collect();
        sides.sort_by(|a, b| b.area().total_cmp(&a.area()));
        for side in sides {
            if kept.len() < MAX_RECTS && !kept.iter().any(|part| part.encloses(side)) {
                kept.push(side);
            }
        }
        self.0 = kept;
    }

    /// The largest part that is at least this wide and this high.
    pub fn largest_at_least(&self, (width, height): (f64, f64)) -> Option<Rect> {
        let roomy = self
            .0
            .iter()
            .copied()
            .filter(|part| part.width >= width && part.height >= height);
        roomy.min_by(|a, b| b.area().total_cmp(&a.area()))
    }

    /// `middle` if a box of this size around it is free, and otherwise the centre of the largest rectangle.
    pub fn point(&self, middle: (f64, f64), (width, height): (f64, f64)) -> Option<(f64, f64)> {
        let around = Rect::new(
            middle.0 - width / 2.0,
            middle.1 - height / 2.0,
            width,
            height,
        )?;
        if self.0.iter().any(|part| part.encloses(around)) {
            return Some(middle);
        }
        self.largest_at_least((width, height)).map(Rect::centre)
    }
}
