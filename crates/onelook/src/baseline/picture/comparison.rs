//! Two pictures side by side, and the verdict on them.

use anyhow::{Result, ensure};

use super::area::Area;
use super::file::{Picture, encode};
use super::findings::Findings;
use super::framing::{IGNORED, STATUS_BAR};
use super::pixels::difference;

/// Both pictures at one size, and grey wherever either ignores something.
pub(super) struct Comparison {
    expected: Picture,
    actual: Picture,
    sizes: [(u32, u32); 2],
}

impl Comparison {
    pub fn new(mut expected: Picture, mut actual: Picture) -> Result<Self> {
        let sizes = [&expected, &actual].map(|it| it.image.dimensions());
        let whole = Area::of(&expected.image).around(Area::of(&actual.image));
        // What a step no longer ignores is compared, even with the grey that stands for it.
        let is_in_force =
            |name: &String| name == STATUS_BAR || actual.legend.ignored.contains_key(name);
        let stored = expected
            .legend
            .ignored
            .iter()
            .filter(|(name, _)| is_in_force(name));
        let ignored: Vec<Area> = stored
            .chain(&actual.legend.ignored)
            .flat_map(|(_, areas)| areas.clone())
            .collect();
        for picture in [&mut expected, &mut actual] {
            if sizes[0] != sizes[1] {
                picture.image = whole.cut_from(&picture.image);
            }
            ignored
                .iter()
                .for_each(|area| area.paint(&mut picture.image, IGNORED));
        }
        ensure!(
            ignored.is_empty() || actual.image.pixels().any(|it| *it != IGNORED),
            "all of the picture is ignored, so this step could not fail"
        );
        Ok(Self {
            expected,
            actual,
            sizes,
        })
    }

    /// The cause and its details, if they differ.
    pub fn differences(&self) -> Option<(String, Vec<String>)> {
        let found = Findings::between(&self.expected, &self.actual).map(Findings::in_words);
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

    /// PNG files of the expected picture, the actual one and their difference.
    pub fn files(&self) -> Result<[Vec<u8>; 3]> {
        let patches = Findings::between(&self.expected, &self.actual).map(|it| it.patches);
        let areas: Vec<Area> = patches.iter().flatten().map(|it| it.area).collect();
        let (expected, actual) = (&self.expected.image, &self.actual.image);
        Ok([
            encode(expected, None)?,
            encode(actual, None)?,
            encode(&difference(expected, actual, &areas), None)?,
        ])
    }
}

/// How one stored picture differs from another, a line for each finding.
#[doc(hidden)]
pub fn compare_pictures(expected: &[u8], actual: &[u8]) -> Result<Vec<String>> {
    let comparison = Comparison::new(Picture::decode(expected)?, Picture::decode(actual)?)?;
    let found = comparison
        .differences()
        .map(|(cause, details)| [vec![cause], details].concat());
    Ok(found.unwrap_or_default())
}
