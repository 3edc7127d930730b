//! The steps that have passed, on their way into a feature file.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use onelook::Target;
use onelook::driver::files;
use onelook_cucumber::internal::{Concealed, with_scenario};

#[derive(Default)]
pub(crate) struct Notebook {
    pub steps: Vec<String>,
    pub concealed: Concealed,
    /// Where they are kept while they are in no feature, so that no ending loses them.
    draft: Option<PathBuf>,
}

/// The text of a feature file, if there is one yet.
pub(crate) fn existing(file: &Path) -> Result<Option<String>> {
    ensure!(
        file.extension().is_some_and(|it| it == "feature"),
        "{} must end in .feature",
        files::shown(file)
    );
    Ok(file.exists().then(|| files::read_text(file)).transpose()?)
}

fn title_of(file: &Path) -> String {
    let words = file
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(['_', '-'], " ");
    onelook::source::text::capitalised(&words)
}

impl Notebook {
    pub fn with_no_steps(&self) -> Self {
        Self {
            concealed: self.concealed.clone(),
            ..Self::default()
        }
    }

    /// `old` with these steps as one more scenario.
    pub fn added_to(&self, old: Option<&str>, file: &Path, name: &str) -> Result<String> {
        let keyword = |position, step: &str| match step
            .lines()
            .next()
            .unwrap_or_default()
            .split('"')
            .step_by(2)
            .any(|it| it.contains("should"))
        {
            true => "Then",
            false if position == 0 => "Given",
            false => "When",
        };
        let steps: Vec<_> = self
            .steps
            .iter()
            .enumerate()
            .map(|(at, it)| (keyword(at, it), it.clone()))
            .collect();
        let title = title_of(file);
        with_scenario(
            old,
            &title,
            if name.trim().is_empty() { &title } else { name },
            &steps,
        )
        .map_err(|cause| anyhow!("{}: {cause}", files::shown(file)))
    }

    /// Says what was written.
    pub fn save(&mut self, file: &Path, name: &str) -> Result<String> {
        ensure!(
            !self.steps.is_empty(),
            "no step has passed yet, so there is nothing to save"
        );
        let old = existing(file)?;
        files::write(file, self.added_to(old.as_deref(), file, name)?.as_bytes())?;
        self.drop_draft();
        let has_background = old.is_some_and(|it| {
            it.lines()
                .any(|line| line.trim_start().starts_with("Background:"))
        });
        Ok(self.receipt(file)
            + if has_background {
                "note: the file's background will run before them\n"
            } else {
                ""
            })
    }

    pub fn receipt(&self, file: &Path) -> String {
        let count = self.steps.len();
        let is_used = |name: &&String| {
            self.steps
                .iter()
                .any(|it| it.contains(&format!("${{{name}}}")))
        };
        let notes = self.concealed.iter().map(|(name, _)| name).filter(is_used);
        let notes: String = notes
            .map(|name| {
                format!("note: set {name} in .env or the environment, since no password is saved\n")
            })
            .collect();
        format!(
            "saved {count} step{} to {}\n{notes}",
            if count == 1 { "" } else { "s" },
            files::shown(file)
        )
    }

    pub fn keep_draft(&mut self, target: &Target) -> Result<()> {
        if self.steps.is_empty() {
            self.drop_draft();
            return Ok(());
        }
        let free = || {
            (1..)
                .map(|n| target.output().join(format!("unsaved-{n}.feature")))
                .find(|it| !it.exists())
        };
        self.draft = self.draft.take().or_else(free);
        if let Some(draft) = &self.draft {
            files::write(draft, self.added_to(None, draft, "")?.as_bytes())?;
        }
        Ok(())
    }

    fn drop_draft(&mut self) {
        // One that stays is only a spare copy.
        let _ = self.draft.take().map(std::fs::remove_file);
    }

    /// Starts an empty page, and says where the last one is if it was not saved.
    pub fn turn_page(&mut self) -> String {
        self.steps.clear();
        self.draft
            .take()
            .map(|it| {
                format!(
                    "the steps that were not saved are in {}\n",
                    files::shown(&it)
                )
            })
            .unwrap_or_default()
    }
}
