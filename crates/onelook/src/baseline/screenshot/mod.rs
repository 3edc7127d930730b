//! Compares a screenshot of the screen or an element with its baseline, or updates that baseline.
//!
//! `framing` turns a screenshot into the form that `file` stores. `pixels` finds where two differ, and `findings`
//! names the elements there, with `pairing` to say which element of one is which of the other.

mod area;
mod comparison;
mod file;
mod findings;
mod framing;
mod pairing;
mod pixels;
mod variant;

use std::path::{Path, PathBuf};

use onelook_config::internal::files;
use onelook_source::limits::SOURCE_BYTES;

use super::advice::{BaselineAdvice, LIBRARY_ADVICE};
use super::name::BaselineKind;
use super::store::{BaselineFiles, Baselines};
use super::subject::{BaselineSubject, StillScreenshot};
use super::verdict::{BaselineVerdict, unusable};
use crate::error::Detail;
use crate::{Element, Error, ErrorKind, Result};
use comparison::{FullyIgnored, ImageComparison};
use file::{AnnotatedImage, DecodeError};
use framing::FramingError;

/// Why a stored screenshot cannot be used.
#[derive(Debug, thiserror::Error)]
enum ReadError {
    #[error(transparent)]
    Unreadable(onelook_config::Error),
    #[error("{} cannot be used: {cause}", files::display_path(.path))]
    Undecodable { path: PathBuf, cause: DecodeError },
}

fn read(path: &Path) -> Result<AnnotatedImage, ReadError> {
    let bytes = files::read_up_to(path, SOURCE_BYTES).map_err(ReadError::Unreadable)?;
    AnnotatedImage::decode(&bytes).map_err(|cause| ReadError::Undecodable {
        path: path.to_owned(),
        cause,
    })
}

/// Why the screenshot baseline in this file cannot be used, if it cannot.
pub fn screenshot_file_mistake(path: &Path) -> Option<String> {
    Some(read(path).err()?.to_string())
}

fn compare(
    expected: AnnotatedImage,
    actual: AnnotatedImage,
    advice: &BaselineAdvice,
) -> Result<ImageComparison> {
    ImageComparison::new(expected, actual).map_err(|FullyIgnored| {
        unusable(format!(
            "all of the picture is ignored, so this {} could not fail",
            advice.check_noun
        ))
    })
}

/// How one PNG file differs from another: the cause, and a line for each finding. It is empty if they look alike.
pub fn compare_screenshots(expected: &[u8], actual: &[u8]) -> Result<Vec<String>> {
    let decode = |file| AnnotatedImage::decode(file).map_err(unusable);
    let found = compare(decode(expected)?, decode(actual)?, &LIBRARY_ADVICE)?.differences();
    let lines = found.map(|(cause, details)| [vec![cause], details].concat());
    Ok(lines.unwrap_or_default())
}

/// One comparison with a screenshot baseline.
pub struct ScreenshotCheck<'a> {
    subject: BaselineSubject<'a>,
    files: BaselineFiles<'a>,
    path: PathBuf,
    /// The image that the previous look of an update would have written.
    draft: Option<AnnotatedImage>,
    /// The comparison on which the last look failed.
    failed: Option<ImageComparison>,
}

impl<'a> ScreenshotCheck<'a> {
    /// Checks the name, and that this target's baseline exists or may be written. It takes no screenshot.
    pub async fn prepare(
        subject: BaselineSubject<'a>,
        name: &'a str,
        baselines: &'a Baselines,
        advice: &'a BaselineAdvice,
    ) -> Result<Self> {
        let (session, kind) = (subject.session(), BaselineKind::Screenshot);
        let files = BaselineFiles::new(baselines, kind, name, session.target(), advice)?;
        let path = files.path(&format!("{}.png", variant::of(session).await?))?;
        files.require(&path)?;
        Ok(Self {
            subject,
            files,
            path,
            draft: None,
            failed: None,
        })
    }

    /// Looks until the screenshot matches or has been written, or until the deadline.
    ///
    /// Each ignored element comes with the key under which the baseline's file lists its areas.
    pub async fn run(mut self, ignored: &[(String, Element)]) -> Result<()> {
        let (subject, claim) = (self.subject, format!("look like {:?}", self.files.name));
        let secrets = subject.session().target().secrets();
        let (keys, elements): (Vec<String>, Vec<Element>) = ignored
            .iter()
            .map(|(key, element)| (secrets.mask(key), element.clone()))
            .unzip();
        let outcome = subject
            .wait_for_screenshot(&claim, &elements, |it| self.judge(it, &keys))
            .await;
        outcome.map_err(|error| self.attach_diff(error))
    }

    /// Any error but a failed assertion has another cause than the last difference, and gets no images.
    fn attach_diff(&self, error: Error) -> Error {
        let failed = self.failed.as_ref();
        let failed = failed.filter(|_| error.kind() == ErrorKind::Assertion);
        error.with_screenshot_diff(failed.and_then(ImageComparison::diff))
    }

    /// The baseline, or `None` where an update replaces it unseen: it is missing or damaged, or it does not ignore
    /// all that this check does. A file from a later version of onelook is never replaced.
    fn stored(&self, may_write: bool, ignored: &[String]) -> Result<Option<AnnotatedImage>> {
        let stored = match read(&self.path) {
            Ok(stored) => stored,
            Err(
                error @ ReadError::Undecodable {
                    cause: DecodeError::TooNew,
                    ..
                },
            ) => return Err(unusable(error)),
            Err(_) if may_write => return Ok(None),
            Err(error) => return Err(unusable(error)),
        };
        let ignores_all = ignored
            .iter()
            .all(|key| stored.legend.ignored.contains_key(key));
        Ok((ignores_all || !may_write).then_some(stored))
    }

    fn judge(
        &mut self,
        screenshot: &StillScreenshot<'_>,
        ignored: &[String],
    ) -> Result<BaselineVerdict> {
        self.failed = None;
        let actual = match framing::annotate(screenshot, ignored, self.subject.session()) {
            Ok(actual) => actual,
            Err(FramingError::Unplaced(cause)) => {
                return Ok(BaselineVerdict::differs(cause, Vec::new(), []));
            }
            Err(FramingError::Fatal(cause)) => return Err(unusable(cause)),
        };
        let _guard = self.files.lock_for_update();
        let may_write = self.files.may_write()?;
        if let Some(expected) = self.stored(may_write, ignored)? {
            let comparison = compare(expected, actual.clone(), self.files.advice)?;
            let Some((cause, differences)) = comparison.differences() else {
                self.files.claim();
                return Ok(BaselineVerdict::Matches);
            };
            if !may_write {
                self.failed = Some(comparison);
                let advice = self.files.difference_advice(&self.path);
                return Ok(BaselineVerdict::differs(cause, differences, advice));
            }
        }
        self.update(actual)
    }

    /// Writes the baseline once two screenshots in a row look alike.
    fn update(&mut self, actual: AnnotatedImage) -> Result<BaselineVerdict> {
        let Some(previous) = self.draft.replace(actual.clone()) else {
            return Ok(BaselineVerdict::LookAgain);
        };
        let comparison = compare(previous, actual.clone(), self.files.advice)?;
        if let Some((_, differences)) = comparison.differences() {
            self.failed = Some(comparison);
            let fix = Detail::Fix(self.files.advice.to_ignore.into());
            return Ok(BaselineVerdict::differs(
                "it keeps changing",
                differences,
                [fix],
            ));
        }
        self.files
            .write(&self.path, &actual.encode().map_err(unusable)?)?;
        Ok(BaselineVerdict::Matches)
    }
}
