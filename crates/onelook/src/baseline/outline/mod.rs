//! Compares the outline of a screen or an element with its baseline, or updates that baseline.

mod difference;
mod file;

use std::path::{Path, PathBuf};

use onelook_config::internal::files;
use onelook_source::internal::controls::outline::lines;

use super::advice::BaselineAdvice;
use super::name::BaselineKind;
use super::store::{BaselineFiles, Baselines};
use super::subject::BaselineSubject;
use super::verdict::{BaselineVerdict, unusable};
use crate::error::Detail;
use crate::{Node, Result};
use file::{ActualLine, OutlineFile};

/// One comparison with an outline baseline.
pub struct OutlineCheck<'a> {
    subject: BaselineSubject<'a>,
    files: BaselineFiles<'a>,
    /// The file that the previous look of an update would have written.
    draft: Option<String>,
}

impl<'a> OutlineCheck<'a> {
    /// Checks the name, and that the baseline exists or may be written. It does not look at the screen.
    pub fn prepare(
        subject: BaselineSubject<'a>,
        name: &'a str,
        baselines: &'a Baselines,
        advice: &'a BaselineAdvice,
    ) -> Result<Self> {
        let target = subject.session().target();
        let check = Self {
            subject,
            files: BaselineFiles::new(baselines, BaselineKind::Outline, name, target, advice)?,
            draft: None,
        };
        check.files.require(&check.path()?)?;
        Ok(check)
    }

    /// Looks until the outline matches or has been written, or until the deadline.
    pub async fn run(mut self) -> Result<()> {
        let (subject, claim) = (self.subject, format!("match {:?}", self.files.name));
        subject.wait_for_tree(&claim, |root| self.judge(root)).await
    }

    fn platform_path(&self) -> Result<PathBuf> {
        let platform = self.subject.session().target().platform();
        self.files.path(&format!("{platform}.txt"))
    }

    /// The platform's own file, such as `orders.ios.txt`, if it exists. Otherwise the shared `orders.txt`.
    fn path(&self) -> Result<PathBuf> {
        let own = self.platform_path()?;
        if own.exists() {
            Ok(own)
        } else {
            self.files.path("txt")
        }
    }

    fn judge(&mut self, root: Node<'_>) -> Result<BaselineVerdict> {
        let _guard = self.files.lock_for_update();
        let (path, may_write) = (self.path()?, self.files.may_write()?);
        let actual: Vec<ActualLine> = lines(root).into_iter().map(ActualLine::new).collect();
        let stored = if may_write && !path.exists() {
            OutlineFile::default()
        } else {
            OutlineFile::read(&path)?
        };
        if !stored.lines.is_empty() && stored.matches(&actual) {
            self.files.claim();
            return Ok(BaselineVerdict::Matches);
        }
        if may_write {
            return self.update(&stored, &actual, path);
        }
        // An empty baseline would match a screen that has failed to draw.
        if stored.lines.is_empty() {
            return Err(unusable(format!(
                "{} has no lines: {}",
                files::display_path(&path),
                self.files.advice.to_write
            )));
        }
        let secrets = self.subject.session().target().secrets();
        Ok(BaselineVerdict::differs(
            "its outline differs",
            difference::describe(&stored.lines, &actual, secrets),
            self.files.difference_advice(&path),
        ))
    }

    /// Writes the baseline once two looks in a row would write the same file.
    fn update(
        &mut self,
        stored: &OutlineFile,
        actual: &[ActualLine],
        path: PathBuf,
    ) -> Result<BaselineVerdict> {
        if actual.is_empty() {
            let cause = "it has no words or controls to outline";
            return Ok(BaselineVerdict::differs(cause, Vec::new(), []));
        }
        let target = self.subject.session().target();
        let draft = stored.updated(actual, target.platform(), target.secrets());
        match self.draft.replace(draft.clone()) {
            None => return Ok(BaselineVerdict::LookAgain),
            Some(previous) if previous != draft => {
                let fix = "put `*` in the baseline for what changes, or match a smaller part";
                return Ok(BaselineVerdict::differs(
                    "it keeps changing",
                    Vec::new(),
                    [Detail::Fix(fix.into())],
                ));
            }
            Some(_) => {}
        }
        if draft.len() > files::MAX_TEXT_BYTES {
            return Err(unusable(
                "its outline is too large to store: match a smaller part",
            ));
        }
        // A shared file stays with the platform that wrote it. Any other platform gets a file of its own.
        let path = match stored.platform {
            Some(writer) if writer != target.platform() => self.platform_path()?,
            _ => path,
        };
        self.files.write(&path, draft.as_bytes())?;
        Ok(BaselineVerdict::Matches)
    }
}

/// Why the outline baseline in this file cannot be used, if it cannot.
pub fn outline_file_mistake(path: &Path) -> Option<String> {
    Some(OutlineFile::read(path).err()?.to_string())
}
