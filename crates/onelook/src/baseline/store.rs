//! The baselines folder, and what one run has written to it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use onelook_config::internal::files;

use super::advice::BaselineAdvice;
use super::name::{BaselineKind, name_mistake};
use super::verdict::unusable;
use crate::error::{Detail, Explanation};
use crate::{Error, ErrorKind, Result, Target};

/// A project's baselines, in `features/baselines/` beside its config, and whether to update them.
///
/// Make one for a whole run. Its clones share the record of which names have been used.
///
/// ```no_run
/// # async fn test(session: &onelook::Session) -> onelook::Result<()> {
/// let update = std::env::var_os("UPDATE_BASELINES").is_some();
/// let baselines = onelook::Baselines::new(session.target()).update(update);
/// session.screen_should_match("orders", &baselines).await?;
/// session.find("id=logo").should_look_like("logo", &baselines, &[]).await
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Baselines {
    folder: PathBuf,
    is_updating: bool,
    run: Arc<BaselineRun>,
}

/// What the checks of one run have done so far.
#[derive(Debug, Default)]
struct BaselineRun {
    /// The names that a check has matched or written, as it spelt them. The key is in lower case, since some file
    /// systems ignore case.
    claimed: Mutex<HashMap<(BaselineKind, String), String>>,
    written: Mutex<Vec<WrittenBaseline>>,
    /// Held during one comparison of an update, so that checks on two threads cannot both write one name.
    update_lock: Mutex<()>,
}

#[derive(Debug)]
struct WrittenBaseline {
    path: PathBuf,
    is_new: bool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The baselines folder in a project's features folder.
pub fn baselines_folder(features: &Path) -> PathBuf {
    files::folder_named(features, "baselines")
}

/// The lines that end a run and say which baselines it wrote.
pub fn update_report(baselines: &Baselines) -> Vec<String> {
    let describe = |it: &WrittenBaseline| {
        let verb = if it.is_new { "wrote" } else { "updated" };
        format!("{verb} {}", files::display_path(&it.path))
    };
    let mut lines: Vec<String> = lock(&baselines.run.written).iter().map(describe).collect();
    lines.sort();
    if baselines.is_updating && lines.is_empty() {
        lines.push("no baseline was written".into());
    }
    lines
}

impl Baselines {
    /// The baselines of this target's project, for comparing only. A missing one fails its check.
    pub fn new(target: &Target) -> Self {
        Self {
            folder: baselines_folder(&files::folder_named(target.folder(), "features")),
            is_updating: false,
            run: Arc::default(),
        }
    }

    /// With `true`, a check writes a baseline that is missing or differs, once two looks in a row agree.
    ///
    /// Only the first check to use a name may write it. Later ones are compared with what that left.
    #[must_use]
    pub fn update(self, update: bool) -> Self {
        Self {
            is_updating: update,
            ..self
        }
    }

    /// The files that have been written so far, in the order of their writing.
    pub fn written(&self) -> Vec<PathBuf> {
        let written = lock(&self.run.written);
        written.iter().map(|it| it.path.clone()).collect()
    }
}

/// One check's access to the files of one baseline.
pub(super) struct BaselineFiles<'a> {
    baselines: &'a Baselines,
    kind: BaselineKind,
    pub name: &'a str,
    pub advice: &'a BaselineAdvice,
}

impl<'a> BaselineFiles<'a> {
    /// Refuses a name that is no file name on some system, or that would put a secret into a path.
    pub fn new(
        baselines: &'a Baselines,
        kind: BaselineKind,
        name: &'a str,
        target: &Target,
        advice: &'a BaselineAdvice,
    ) -> Result<Self> {
        if let Some(mistake) = name_mistake(name) {
            return Err(unusable(target.secrets().mask(&mistake)));
        }
        if target.secrets().mask(name) != name {
            return Err(unusable("the baseline's name holds a secret"));
        }
        Ok(Self {
            baselines,
            kind,
            name,
            advice,
        })
    }

    /// The path `NAME.suffix`. A symbolic link on the way to it must stay inside the baselines folder.
    pub fn path(&self, suffix: &str) -> Result<PathBuf> {
        let folder = &self.baselines.folder;
        let path = folder.join(format!("{}.{suffix}", self.name));
        let mut below_folder = path.ancestors().take_while(|it| it != folder);
        if let Some(existing) = below_folder.find(|it| it.symlink_metadata().is_ok()) {
            let real = existing.canonicalize().ok().zip(folder.canonicalize().ok());
            if !real.is_some_and(|(existing, folder)| existing.starts_with(folder)) {
                return Err(unusable(format!(
                    "{} leads out of the baselines folder by a link",
                    files::display_path(&path)
                )));
            }
        }
        Ok(path)
    }

    fn key(&self) -> (BaselineKind, String) {
        (self.kind, self.name.to_lowercase())
    }

    /// In an update, keeps other threads from comparing or writing until the guard is dropped.
    pub fn lock_for_update(&self) -> Option<MutexGuard<'a, ()>> {
        let Baselines {
            is_updating, run, ..
        } = self.baselines;
        is_updating.then(|| lock(&run.update_lock))
    }

    /// Whether this is an update in which no check has claimed the name yet.
    pub fn may_write(&self) -> Result<bool> {
        match lock(&self.baselines.run.claimed).get(&self.key()) {
            Some(other) if other != self.name => Err(unusable(format!(
                "the baselines {other:?} and {:?} differ only in case, so some systems keep them in one file",
                self.name
            ))),
            claimed => Ok(self.baselines.is_updating && claimed.is_none()),
        }
    }

    /// Records that a check has passed on this baseline, so that no later check of the run rewrites it.
    pub fn claim(&self) {
        lock(&self.baselines.run.claimed).insert(self.key(), self.name.into());
    }

    /// Writes the baseline, and claims its name.
    pub fn write(&self, path: &Path, content: &[u8]) -> Result<()> {
        let is_new = !path.exists();
        files::write(path, content).map_err(unusable)?;
        let path = path.to_owned();
        lock(&self.baselines.run.written).push(WrittenBaseline { path, is_new });
        self.claim();
        Ok(())
    }

    /// Refuses a baseline that neither exists nor may be written.
    pub fn require(&self, path: &Path) -> Result<()> {
        if self.may_write()? || path.exists() {
            return Ok(());
        }
        let explanation = Explanation {
            cause: format!("there is no baseline {}", files::display_path(path)),
            details: vec![Detail::Fix(self.advice.to_write.into())],
            ..Explanation::default()
        };
        Err(Error::explained(ErrorKind::InvalidInput, explanation))
    }

    /// The lines that follow a list of differences: the baseline's path, and what to do.
    pub fn difference_advice(&self, path: &Path) -> [Detail; 2] {
        let fix = match self.baselines.is_updating {
            true => self.advice.to_rename,
            false => self.advice.to_accept,
        };
        [
            Detail::labelled("baseline", files::display_path(path)),
            Detail::Fix(fix.into()),
        ]
    }
}
