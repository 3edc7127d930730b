//! Rectangles of whole pixels.

use image::{Rgba, RgbaImage};
use serde::{Deserialize, Serialize};

use crate::Rect;

/// A rectangle in an image, which may reach outside it. It is stored as `[x, y, width, height]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "[i32; 4]", into = "[i64; 4]")]
pub(super) struct PixelRect {
    pub x: i64,
    pub y: i64,
    pub width: i64,
    pub height: i64,
}

impl From<[i32; 4]> for PixelRect {
    fn from(numbers: [i32; 4]) -> Self {
        let [x, y, width, height] = numbers.map(i64::from);
        Self {
            x,
            y,
            width: width.max(0),
            height: height.max(0),
        }
    }
}

impl From<PixelRect> for [i64; 4] {
    fn from(area: PixelRect) -> Self {
        [area.x, area.y, area.width, area.height]
    }
}

impl PixelRect {
    /// The whole of an image.
    pub fn of(image: &RgbaImage) -> Self {
        Self {
            x: 0,
            y: 0,
            width: image.width().into(),
            height: image.height().into(),
        }
    }

    pub fn pixel(x: i64, y: i64) -> Self {
        Self {
            x,
            y,
            width: 1,
            height: 1,
        }
    }

    /// A node's bounds in pixels. The size is rounded apart from the position, so that moving never changes it.
    pub fn scaled(rect: Rect, scale: f64) -> Self {
        [rect.x, rect.y, rect.width, rect.height]
            .map(|it| (it * scale).round().clamp(-1e9, 1e9) as i32)
            .into()
    }

    fn between(x: i64, y: i64, right: i64, bottom: i64) -> Self {
        Self {
            x,
            y,
            width: right - x,
            height: bottom - y,
        }
    }

    pub fn right(self) -> i64 {
        self.x + self.width
    }

    pub fn bottom(self) -> i64 {
        self.y + self.height
    }

    pub fn pixels(self) -> impl Iterator<Item = (i64, i64)> {
        (self.y..self.bottom()).flat_map(move |y| (self.x..self.right()).map(move |x| (x, y)))
    }

    pub fn size(self) -> (i64, i64) {
        (self.width, self.height)
    }

    pub fn shifted(self, across: i64, down: i64) -> Self {
        Self {
            x: self.x + across,
            y: self.y + down,
            ..self
        }
    }

    pub fn grown(self, by: i64) -> Self {
        Self::between(
            self.x - by,
            self.y - by,
            self.right() + by,
            self.bottom() + by,
        )
    }

    /// The smallest rectangle that contains both.
    pub fn union(self, other: Self) -> Self {
        Self::between(
            self.x.min(other.x),
            self.y.min(other.y),
            self.right().max(other.right()),
            self.bottom().max(other.bottom()),
        )
    }

    pub fn intersection(self, other: Self) -> Option<Self> {
        let shared = Self::between(
            self.x.max(other.x),
            self.y.max(other.y),
            self.right().min(other.right()),
            self.bottom().min(other.bottom()),
        );
        (shared.width > 0 && shared.height > 0).then_some(shared)
    }

    pub fn intersects(self, other: Self) -> bool {
        self.intersection(other).is_some()
    }

    pub fn contains(self, other: Self) -> bool {
        self.union(other) == self
    }

    /// The bytes of each of its rows in an image, as far as it lies inside.
    fn rows(self, image: &RgbaImage) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let (inside, stride) = (self.intersection(Self::of(image)), i64::from(image.width()));
        inside.into_iter().flat_map(move |it| {
            (it.y..it.bottom()).map(move |y| {
                4 * (y * stride + it.x) as usize..4 * (y * stride + it.right()) as usize
            })
        })
    }

    /// This part of an image, which is transparent where it lies outside.
    pub fn crop(self, image: &RgbaImage) -> RgbaImage {
        let mut cut = RgbaImage::new(self.width as u32, self.height as u32);
        let place = Self::of(image).shifted(-self.x, -self.y);
        for (from, to) in self.rows(image).zip(place.rows(&cut)) {
            (*cut)[to].copy_from_slice(&image.as_raw()[from]);
        }
        cut
    }

    pub fn fill(self, image: &mut RgbaImage, colour: Rgba<u8>) {
        for row in self.rows(image) {
            (**image)[row].as_chunks_mut::<4>().0.fill(colour.0);
        }
    }
}
