//! Two screenshots made comparable, and the verdict on them.

use super::area::PixelRect;
use super::file::{AnnotatedImage, encode};
use super::findings::ScreenshotFindings;
use super::framing::{IGNORED_COLOUR, STATUS_BAR_KEY};
use super::pixels::difference;
use crate::screenshot_diff::ScreenshotDiff;

/// The ignored elements cover the whole image, so a comparison could not fail.
pub(super) struct FullyIgnored;

/// Both images padded to one size, and grey wherever either ignores something.
pub(super) struct ImageComparison {
    expected: AnnotatedImage,
    actual: AnnotatedImage,
    /// The expected and the actual size, before padding.
    sizes: [(u32, u32); 2],
}

impl ImageComparison {
    pub fn new(
        mut expected: AnnotatedImage,
        mut actual: AnnotatedImage,
    ) -> Result<Self, FullyIgnored> {
        let sizes = [&expected, &actual].map(|it| it.image.dimensions());
        let whole = PixelRect::of(&expected.image).union(PixelRect::of(&actual.image));
        // An element that the baseline ignored and this check does not is compared with the baseline's grey, and fails.
        let is_in_force =
            |key: &String| key == STATUS_BAR_KEY || actual.legend.ignored.contains_key(key);
        let stored = expected
            .legend
            .ignored
            .iter()
            .filter(|(key, _)| is_in_force(key));
        let ignored: Vec<PixelRect> = stored
            .chain(&actual.legend.ignored)
            .flat_map(|(_, areas)| areas.clone())
            .collect();
        for annotated in [&mut expected, &mut actual] {
            if sizes[0] != sizes[1] {
                annotated.image = whole.crop(&annotated.image);
            }
            ignored
                .iter()
                .for_each(|area| area.fill(&mut annotated.image, IGNORED_COLOUR));
        }
        if !ignored.is_empty() && actual.image.pixels().all(|it| *it == IGNORED_COLOUR) {
            return Err(FullyIgnored);
        }
        Ok(Self {
            expected,
            actual,
            sizes,
        })
    }

    /// The cause and its details, if they differ.
    pub fn differences(&self) -> Option<(String, Vec<String>)> {
        let found = ScreenshotFindings::between(&self.expected, &self.actual)
            .map(ScreenshotFindings::describe);
        let [(old_width, old_height), (width, height)] = self.sizes;
        let cause = match found {
            _ if self.sizes[0] != self.sizes[1] => {
                format!("its picture is {width}x{height}, and was {old_width}x{old_height}")
            }
            Some((_, true)) => "something has moved".into(),
            Some(_) => "its picture differs".into(),
            None => return None,
        };
        Some((cause, found.unwrap_or_default().0))
    }

    /// Both images and their difference as PNG files, unless they cannot be encoded.
    pub fn diff(&self) -> Option<ScreenshotDiff> {
        let patches =
            ScreenshotFindings::between(&self.expected, &self.actual).map(|it| it.patches);
        let areas: Vec<PixelRect> = patches.iter().flatten().map(|it| it.area).collect();
        let (expected, actual) = (&self.expected.image, &self.actual.image);
        Some(ScreenshotDiff::new(
            encode(expected, None).ok()?,
            encode(actual, None).ok()?,
            encode(&difference(expected, actual, &areas), None).ok()?,
        ))
    }
}
