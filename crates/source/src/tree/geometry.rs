//! Rectangles on a screen.

use serde::Serialize;

/// A rectangle in the screen's own units: CSS pixels on the web, points on iOS, pixels on Android.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rect {
    /// The left edge.
    #[serde(serialize_with = "number")]
    pub x: f64,
    /// The top edge.
    #[serde(serialize_with = "number")]
    pub y: f64,
    /// Never negative.
    #[serde(serialize_with = "number")]
    pub width: f64,
    /// Never negative.
    #[serde(serialize_with = "number")]
    pub height: f64,
}

/// Writes `12` rather than `12.0`.
fn number<S: serde::Serializer>(value: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    let whole = *value as i64;
    if whole as f64 == *value {
        serializer.serialize_i64(whole)
    } else {
        serializer.serialize_f64(*value)
    }
}

impl Rect {
    /// Gives `None` for what no screen can hold: infinite numbers or a negative size.
    pub fn new(x: f64, y: f64, width: f64, height: f64) -> Option<Self> {
        let possible =
            [x, y, width, height].iter().all(|n| n.abs() < 1e12) && width >= 0.0 && height >= 0.0;
        possible.then_some(Self {
            x,
            y,
            width,
            height,
        })
    }

    /// The right edge.
    pub fn right(self) -> f64 {
        self.x + self.width
    }

    /// The bottom edge.
    pub fn bottom(self) -> f64 {
        self.y + self.height
    }

    /// The middle, as `(x, y)`.
    pub fn centre(self) -> (f64, f64) {
        (self.x + self.width / 2.0, self.y + self.height / 2.0)
    }

    /// Whether it has no area.
    pub fn is_empty(self) -> bool {
        self.width <= 0.0 || self.height <= 0.0
    }

    /// Whether the point lies inside.
    pub fn contains(self, (x, y): (f64, f64)) -> bool {
        x >= self.x && x < self.right() && y >= self.y && y < self.bottom()
    }

    /// The width times the height.
    pub fn area(self) -> f64 {
        self.width * self.height
    }

    /// Whether all of `other` lies inside.
    pub fn encloses(self, other: Self) -> bool {
        self.x <= other.x
            && self.y <= other.y
            && self.right() >= other.right()
            && self.bottom() >= other.bottom()
    }

    /// The rectangle with these edges, unless it is empty.
    pub(crate) fn between(left: f64, top: f64, right: f64, bottom: f64) -> Option<Self> {
        Self::new(left, top, right - left, bottom - top).filter(|rect| !rect.is_empty())
    }

    /// The smallest rectangle around both.
    pub(crate) fn union(self, other: Self) -> Self {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        Self {
            x,
            y,
            width: self.right().max(other.right()) - x,
            height: self.bottom().max(other.bottom()) - y,
        }
    }

    /// The area that both cover, if any.
    pub fn intersection(self, other: Self) -> Option<Self> {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        Self::new(
            x,
            y,
            self.right().min(other.right()) - x,
            self.bottom().min(other.bottom()) - y,
        )
        .filter(|shared| !shared.is_empty())
    }
}
