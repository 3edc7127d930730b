//! Where two pictures of one size differ to the eye.
//!
//! `dify` measures colour as people perceive it, and knows a lone anti-aliased pixel. Smoothed text is more than
//! that, so each patch of differences is also judged as a whole.

use image::{Rgba, RgbaImage};

use super::area::Area;

/// 2% of the distance from black to white, on the crate's squared scale.
const TOLERANCE: f32 = 35215.0 * 0.02 * 0.02;
/// Differences in the same or neighbouring squares of this size are one patch.
const SQUARE: usize = 8;
const DIFFERENT: [u8; 4] = [255, 0, 0, 255];

/// Differences that lie together.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub area: Area,
    /// Whether some pixel differs by more than the smoothing of an edge could.
    is_stark: bool,
    /// For red, green and blue: the sum of the changes, and the sum of their sizes.
    net: [i64; 3],
    gross: [i64; 3],
    /// The largest change, with its two colours.
    largest: (i64, [[u8; 4]; 2]),
}

impl Patch {
    fn joined(self, other: Self) -> Self {
        let sum = |a: [i64; 3], b: [i64; 3]| [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
        Self {
            area: self.area.around(other.area),
            is_stark: self.is_stark || other.is_stark,
            net: sum(self.net, other.net),
            gross: sum(self.gross, other.gross),
            largest: if other.largest.0 > self.largest.0 {
                other.largest
            } else {
                self.largest
            },
        }
    }

    /// Smoothing takes from one pixel what it gives to the next, and a new colour changes them all one way.
    pub fn recolouring(&self) -> Option<[[u8; 4]; 2]> {
        let is_one_way =
            |at: usize| self.gross[at] > 255 && 10 * self.net[at].abs() > 6 * self.gross[at];
        (0..3).any(is_one_way).then_some(self.largest.1)
    }

    pub fn is_visible(&self) -> bool {
        self.is_stark || self.recolouring().is_some()
    }
}

fn pixels(image: &RgbaImage) -> &[[u8; 4]] {
    image.as_raw().as_chunks().0
}

fn brightness([red, green, blue, _]: [u8; 4]) -> i32 {
    (77 * i32::from(red) + 150 * i32::from(green) + 29 * i32::from(blue)) >> 8
}

/// The range of brightness around a pixel.
fn contrast(pixels: &[[u8; 4]], width: usize, (x, y): (usize, usize)) -> i32 {
    let (mut darkest, mut lightest) = (255, 0);
    for row in y.saturating_sub(1)..(y + 2).min(pixels.len() / width) {
        for pixel in &pixels[row * width..][x.saturating_sub(1)..(x + 2).min(width)] {
            let own = brightness(*pixel);
            (darkest, lightest) = (darkest.min(own), lightest.max(own));
        }
    }
    lightest - darkest
}

/// The least area outside which the two are the very same.
fn unequal_part(expected: &RgbaImage, actual: &RgbaImage) -> Option<Area> {
    let width = (expected.width() as usize).max(1);
    let rows = expected
        .as_raw()
        .chunks(4 * width)
        .zip(actual.as_raw().chunks(4 * width));
    let spans = (0..)
        .zip(rows)
        .filter(|(_, (old, new))| old != new)
        .filter_map(|(y, (old, new))| {
            let pairs = || old.as_chunks::<4>().0.iter().zip(new.as_chunks::<4>().0);
            let (first, last) = (
                pairs().position(|(a, b)| a != b)?,
                pairs().rposition(|(a, b)| a != b)?,
            );
            Some(Area::pixel(first as i64, y).around(Area::pixel(last as i64, y)))
        });
    spans.reduce(Area::around)
}

/// Joins the squares that touch.
fn gathered(mut squares: Vec<Option<Patch>>, across: usize) -> Vec<Patch> {
    let mut patches = Vec::new();
    for first in 0..squares.len() {
        let Some(mut patch) = squares[first].take() else {
            continue;
        };
        let mut pending = vec![first];
        while let Some(at) = pending.pop() {
            let (x, y) = (at % across, at / across);
            for row in y.saturating_sub(1)..y + 2 {
                for next in (x.saturating_sub(1)..(x + 2).min(across)).map(|x| row * across + x) {
                    if let Some(square) = squares.get_mut(next).and_then(Option::take) {
                        patch = patch.joined(square);
                        pending.push(next);
                    }
                }
            }
        }
        patches.push(patch);
    }
    patches
}

/// Red where the colours differ, unless `forgives_smoothing` and the crate takes a pixel for anti-aliasing.
fn marks(
    expected: &RgbaImage,
    actual: &RgbaImage,
    part: Area,
    forgives_smoothing: bool,
) -> RgbaImage {
    let (old, new) = (part.cut_from(expected), part.cut_from(actual));
    let marked =
        dify::diff::get_results(old, new, TOLERANCE, forgives_smoothing, None, &None, &None);
    marked.unwrap_or_default().1
}

/// Whether a pixel differs by more than the smoothing of an edge could.
fn is_stark(expected: &RgbaImage, actual: &RgbaImage, (x, y): (i64, i64)) -> bool {
    let (width, place) = (expected.width() as usize, (x as usize, y as usize));
    let [old, new] = [expected, actual].map(pixels);
    let [was, is] = [old, new].map(|it| brightness(it[place.1 * width + place.0]));
    let edge = contrast(old, width, place).min(contrast(new, width, place));
    // Anti-aliasing is known by the neighbours of a pixel's neighbours.
    let around = Area::pixel(x, y).grown(2).within(Area::of(expected));
    let around = around.filter(|_| edge == 0 || 2 * (is - was).abs() > edge);
    around.is_some_and(|it| is_marked(&marks(expected, actual, it, true), it, (x, y)))
}

fn is_marked(marks: &RgbaImage, part: Area, (x, y): (i64, i64)) -> bool {
    marks.get_pixel_checked((x - part.x) as u32, (y - part.y) as u32) == Some(&Rgba(DIFFERENT))
}

pub(super) fn patches(expected: &RgbaImage, actual: &RgbaImage) -> Vec<Patch> {
    let Some(part) = unequal_part(expected, actual) else {
        return Vec::new();
    };
    let (marks, across) = (
        marks(expected, actual, part, false),
        (part.width as usize).div_ceil(SQUARE),
    );
    let mut squares: Vec<Option<Patch>> =
        vec![None; across * (part.height as usize).div_ceil(SQUARE)];
    for (y, row) in pixels(&marks).chunks(part.width as usize).enumerate() {
        let start = (part.y as usize + y) * expected.width() as usize + part.x as usize;
        for (x, _) in row.iter().enumerate().filter(|it| *it.1 == DIFFERENT) {
            let (was, is) = (pixels(expected)[start + x], pixels(actual)[start + x]);
            let net = [0, 1, 2].map(|it| i64::from(is[it]) - i64::from(was[it]));
            let (gross, area) = (
                net.map(i64::abs),
                Area::pixel(part.x + x as i64, part.y + y as i64),
            );
            let own = Patch {
                area,
                is_stark: false,
                net,
                gross,
                largest: (gross.iter().sum(), [was, is]),
            };
            let square = &mut squares[y / SQUARE * across + x / SQUARE];
            *square = Some(square.map_or(own, |so_far| so_far.joined(own)));
        }
    }
    let mut patches = gathered(squares, across);
    for patch in &mut patches {
        patch.is_stark = patch
            .area
            .places()
            .any(|it| is_marked(&marks, part, it) && is_stark(expected, actual, it));
    }
    patches
}

/// The actual picture, faded, and red where it differs within these areas.
pub(super) fn difference(expected: &RgbaImage, actual: &RgbaImage, areas: &[Area]) -> RgbaImage {
    let mut shown = actual.clone();
    for pixel in shown.pixels_mut() {
        let faded = 255 - (255 - brightness(pixel.0) as u8) / 4;
        *pixel = Rgba([faded, faded, faded, 255]);
    }
    for area in areas.iter().filter_map(|it| it.within(Area::of(actual))) {
        for (x, y) in area.places().map(|(x, y)| (x as u32, y as u32)) {
            if expected.get_pixel(x, y) != actual.get_pixel(x, y) {
                shown.put_pixel(x, y, Rgba(DIFFERENT));
            }
        }
    }
    shown
}
