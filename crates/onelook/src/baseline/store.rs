//! The baselines folder, and what one run has written to it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use onelook::Target;
use onelook::driver::files;

use super::name::{self, FOLDER, Form};

pub(crate) struct Baselines {
    folder: PathBuf,
    is_updating: bool,
    /// The names that a step of this run has settled, as it spelt them. Some systems ignore their case.
    settled: RefCell<HashMap<(Form, String), String>>,
    written: RefCell<Vec<String>>,
}

/// One name's place among the baselines.
pub(super) struct Slot<'a> {
    store: &'a Baselines,
    form: Form,
    pub name: &'a str,
}

impl Baselines {
    pub fn of(target: &Target, is_updating: bool) -> Self {
        Self {
            folder: files::folder_named(&files::folder_named(target.folder(), "features"), FOLDER),
            is_updating,
            settled: RefCell::default(),
            written: RefCell::default(),
        }
    }

    pub(super) fn slot<'a>(
        &'a self,
        form: Form,
        name: &'a str,
        target: &Target,
    ) -> Result<Slot<'a>> {
        if let Some(mistake) = name::mistake(name) {
            bail!(mistake);
        }
        ensure!(
            target.secrets().mask(name) == name,
            "the baseline's name holds a secret"
        );
        Ok(Slot {
            store: self,
            form,
            name,
        })
    }

    /// What an update did, for the end of its run.
    pub fn account(&self) -> Vec<String> {
        let mut written = self.written.take();
        written.sort();
        if self.is_updating && written.is_empty() {
            written.push("no baseline was written".into());
        }
        written
    }
}

impl Slot<'_> {
    /// The file whose name ends so. A link on the way to it must stay inside the folder.
    pub fn file(&self, ending: &str) -> Result<PathBuf> {
        let (folder, path) = (
            &self.store.folder,
            self.store.folder.join(format!("{}.{ending}", self.name)),
        );
        let mut below = path.ancestors().take_while(|it| it != folder);
        if let Some(nearest) = below.find(|it| it.symlink_metadata().is_ok()) {
            let real = nearest.canonicalize().ok().zip(folder.canonicalize().ok());
            ensure!(
                real.is_some_and(|(nearest, folder)| nearest.starts_with(folder)),
                "{} leads out of the baselines folder by a link",
                files::shown(&path)
            );
        }
        Ok(path)
    }

    fn key(&self) -> (Form, String) {
        (self.form, self.name.to_lowercase())
    }

    /// Only the first step of an update to get this far may write. The others are compared with what it left.
    pub fn may_write(&self) -> Result<bool> {
        match self.store.settled.borrow().get(&self.key()) {
            Some(other) if other != self.name => {
                bail!(
                    "the baselines {other:?} and {:?} differ only in case, so some systems keep them in one file",
                    self.name
                )
            }
            settled => Ok(self.store.is_updating && settled.is_none()),
        }
    }

    pub fn settle(&self) {
        self.store
            .settled
            .borrow_mut()
            .insert(self.key(), self.name.into());
    }

    pub fn write(&self, path: &Path, content: &[u8]) -> Result<()> {
        let verb = if path.exists() { "updated" } else { "wrote" };
        files::write(path, content)?;
        self.store
            .written
            .borrow_mut()
            .push(format!("{verb} {}", files::shown(path)));
        self.settle();
        Ok(())
    }

    /// Refuses a baseline that is neither there nor to be written.
    pub fn require(&self, path: &Path) -> Result<()> {
        ensure!(
            self.may_write()? || path.exists(),
            "there is no baseline {}\n  fix: write it with `onelook run --update-baselines`",
            files::shown(path)
        );
        Ok(())
    }

    /// The lines that end the details of a difference.
    pub fn advice(&self, path: &Path) -> [String; 2] {
        let fix = match self.store.is_updating {
            true => {
                "fix: another step of this run saw something else under this name, so give each a name of its own"
            }
            false => "fix: if this is meant, run with --update-baselines",
        };
        [format!("baseline: {}", files::shown(path)), fix.into()]
    }
}
