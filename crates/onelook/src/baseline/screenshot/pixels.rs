//! Finds where two images of one size differ to the eye.
//!
//! `dify` measures colour as people perceive it, and recognises a single anti-aliased pixel. That does not cover
//! text that is smoothed in another way, so each patch of neighbouring differences is also judged as a whole.

use image::{Rgba, RgbaImage};

use super::area::PixelRect;

/// Colours closer than 2% of the distance from black to white are equal. `dify` squares distances, and its largest
/// is 35215.
const TOLERANCE: f32 = 35215.0 * 0.02 * 0.02;
/// The side of a grid's cells, in pixels. Differences in the same or neighbouring cells form one patch.
const CELL: usize = 8;
/// The red with which `dify` marks a pixel that differs.
const DIFFERENT: [u8; 4] = [255, 0, 0, 255];

/// A cluster of pixels that differ.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub area: PixelRect,
    /// Whether some pixel differs by more than the smoothing of an edge could.
    exceeds_antialiasing: bool,
    /// The sum of the signed changes, for red, green and blue.
    net: [i64; 3],
    /// The sum of the absolute changes.
    gross: [i64; 3],
    /// The largest change, with its two colours.
    largest: (i64, [[u8; 4]; 2]),
}

impl Patch {
    fn merged(self, other: Self) -> Self {
        let sum = |a: [i64; 3], b: [i64; 3]| [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
        Self {
            area: self.area.union(other.area),
            exceeds_antialiasing: self.exceeds_antialiasing || other.exceeds_antialiasing,
            net: sum(self.net, other.net),
            gross: sum(self.gross, other.gross),
            largest: if other.largest.0 > self.largest.0 {
                other.largest
            } else {
                self.largest
            },
        }
    }

    /// The old and the new colour, if the patch has been recoloured.
    ///
    /// Anti-aliasing darkens some pixels and lightens others, so its changes cancel out. A new colour moves them all
    /// one way. The rule is that one channel changes by over 255 in all, and over 60% of that does not cancel out.
    pub fn recolouring(&self) -> Option<[[u8; 4]; 2]> {
        let is_one_way =
            |at: usize| self.gross[at] > 255 && 10 * self.net[at].abs() > 6 * self.gross[at];
        (0..3).any(is_one_way).then_some(self.largest.1)
    }

    /// Whether a person would notice it.
    pub fn is_visible(&self) -> bool {
        self.exceeds_antialiasing || self.recolouring().is_some()
    }
}

fn pixels(image: &RgbaImage) -> &[[u8; 4]] {
    image.as_raw().as_chunks().0
}

/// Luma from 0 to 255, with the weights of ITU-R BT.601.
fn brightness([red, green, blue, _]: [u8; 4]) -> i32 {
    (77 * i32::from(red) + 150 * i32::from(green) + 29 * i32::from(blue)) >> 8
}

/// The range of brightness among a pixel and its eight neighbours.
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

/// The smallest rectangle outside which the two images are identical.
fn changed_region(expected: &RgbaImage, actual: &RgbaImage) -> Option<PixelRect> {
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
            Some(PixelRect::pixel(first as i64, y).union(PixelRect::pixel(last as i64, y)))
        });
    spans.reduce(PixelRect::union)
}

/// Merges the patches of cells that touch. The grid has `columns` cells in a row.
fn merge_neighbours(mut cells: Vec<Option<Patch>>, columns: usize) -> Vec<Patch> {
    let mut patches = Vec::new();
    for first in 0..cells.len() {
        let Some(mut patch) = cells[first].take() else {
            continue;
        };
        let mut pending = vec![first];
        while let Some(at) = pending.pop() {
            let (x, y) = (at % columns, at / columns);
            for row in y.saturating_sub(1)..y + 2 {
                for next in (x.saturating_sub(1)..(x + 2).min(columns)).map(|x| row * columns + x) {
                    if let Some(cell) = cells.get_mut(next).and_then(Option::take) {
                        patch = patch.merged(cell);
                        pending.push(next);
                    }
                }
            }
        }
        patches.push(patch);
    }
    patches
}

/// An image of `region` that is red where the colours differ. `ignore_antialiasing` leaves out the pixels that `dify`
/// takes for anti-aliasing.
fn diff_mask(
    expected: &RgbaImage,
    actual: &RgbaImage,
    region: PixelRect,
    ignore_antialiasing: bool,
) -> RgbaImage {
    let (old, new) = (region.crop(expected), region.crop(actual));
    let marked =
        dify::diff::get_results(old, new, TOLERANCE, ignore_antialiasing, None, &None, &None);
    marked.unwrap_or_default().1
}

/// Whether a pixel differs by more than anti-aliasing could explain: it lies on no edge, or its brightness changes by
/// over half of the edge's contrast. `dify` must agree that it is no anti-aliasing.
fn exceeds_antialiasing(expected: &RgbaImage, actual: &RgbaImage, (x, y): (i64, i64)) -> bool {
    let (width, place) = (expected.width() as usize, (x as usize, y as usize));
    let [old, new] = [expected, actual].map(pixels);
    let [was, is] = [old, new].map(|it| brightness(it[place.1 * width + place.0]));
    let edge = contrast(old, width, place).min(contrast(new, width, place));
    // `dify` looks two pixels away to recognise anti-aliasing.
    let nearby = PixelRect::pixel(x, y)
        .grown(2)
        .intersection(PixelRect::of(expected));
    let nearby = nearby.filter(|_| edge == 0 || 2 * (is - was).abs() > edge);
    nearby.is_some_and(|it| is_marked(&diff_mask(expected, actual, it, true), it, (x, y)))
}

fn is_marked(diff_mask: &RgbaImage, region: PixelRect, (x, y): (i64, i64)) -> bool {
    diff_mask.get_pixel_checked((x - region.x) as u32, (y - region.y) as u32)
        == Some(&Rgba(DIFFERENT))
}

/// Every cluster of differing pixels, whether a person would notice it or not.
pub(super) fn patches(expected: &RgbaImage, actual: &RgbaImage) -> Vec<Patch> {
    let Some(region) = changed_region(expected, actual) else {
        return Vec::new();
    };
    let (diff_mask, columns) = (
        diff_mask(expected, actual, region, false),
        (region.width as usize).div_ceil(CELL),
    );
    let mut cells: Vec<Option<Patch>> =
        vec![None; columns * (region.height as usize).div_ceil(CELL)];
    for (y, row) in pixels(&diff_mask).chunks(region.width as usize).enumerate() {
        let start = (region.y as usize + y) * expected.width() as usize + region.x as usize;
        for (x, _) in row.iter().enumerate().filter(|it| *it.1 == DIFFERENT) {
            let (was, is) = (pixels(expected)[start + x], pixels(actual)[start + x]);
            let net = [0, 1, 2].map(|it| i64::from(is[it]) - i64::from(was[it]));
            let (gross, area) = (
                net.map(i64::abs),
                PixelRect::pixel(region.x + x as i64, region.y + y as i64),
            );
            let own = Patch {
                area,
                exceeds_antialiasing: false,
                net,
                gross,
                largest: (gross.iter().sum(), [was, is]),
            };
            let cell = &mut cells[y / CELL * columns + x / CELL];
            *cell = Some(cell.map_or(own, |so_far| so_far.merged(own)));
        }
    }
    let mut patches = merge_neighbours(cells, columns);
    for patch in &mut patches {
        patch.exceeds_antialiasing = patch.area.pixels().any(|it| {
            is_marked(&diff_mask, region, it) && exceeds_antialiasing(expected, actual, it)
        });
    }
    patches
}

/// The actual image, faded, and red where it differs within these areas.
pub(super) fn difference(
    expected: &RgbaImage,
    actual: &RgbaImage,
    areas: &[PixelRect],
) -> RgbaImage {
    let mut image = actual.clone();
    for pixel in image.pixels_mut() {
        let faded = 255 - (255 - brightness(pixel.0) as u8) / 4;
        *pixel = Rgba([faded, faded, faded, 255]);
    }
    for area in areas
        .iter()
        .filter_map(|it| it.intersection(PixelRect::of(actual)))
    {
        for (x, y) in area.pixels().map(|(x, y)| (x as u32, y as u32)) {
            if expected.get_pixel(x, y) != actual.get_pixel(x, y) {
                image.put_pixel(x, y, Rgba(DIFFERENT));
            }
        }
    }
    image
}
