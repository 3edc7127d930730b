//! The images that a failed comparison with a screenshot baseline carries.

use std::sync::Arc;

/// Three PNG files of one size that show why a screenshot differs from its baseline.
///
/// Secrets are painted black in them, and ignored elements grey.
#[derive(Clone)]
pub struct ScreenshotDiff(Arc<[Vec<u8>; 3]>);

impl ScreenshotDiff {
    pub(crate) fn new(expected: Vec<u8>, actual: Vec<u8>, difference: Vec<u8>) -> Self {
        Self(Arc::new([expected, actual, difference]))
    }

    /// The baseline. If an update failed because the screen kept changing, this is the previous screenshot.
    pub fn expected(&self) -> &[u8] {
        &self.0[0]
    }

    /// The last screenshot.
    pub fn actual(&self) -> &[u8] {
        &self.0[1]
    }

    /// The last screenshot, faded, with the pixels that differ in red.
    pub fn difference(&self) -> &[u8] {
        &self.0[2]
    }
}

impl std::fmt::Debug for ScreenshotDiff {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ScreenshotDiff").finish_non_exhaustive()
    }
}
