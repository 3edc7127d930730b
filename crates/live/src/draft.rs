//! The scenario that is being written: the steps that have passed, and saving them to a feature file.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use onelook::Target;
use onelook_config::internal::files;
use onelook_source::internal::text::capitalised;
use onelook_steps::SecretVariables;
use onelook_steps::gherkin::append_scenario;

/// The steps of a scenario that is not yet in a feature file, without their keywords.
#[derive(Default)]
pub(crate) struct ScenarioDraft {
    pub steps: Vec<String>,
    /// The variables that stand for secrets in those steps.
    pub secret_variables: SecretVariables,
    /// The file that holds the steps until they are saved, so that a crash or an exit does not lose them.
    autosave_file: Option<PathBuf>,
}

/// The text of a feature file, if there is one yet.
pub(crate) fn read_existing_feature(file: &Path) -> Result<Option<String>> {
    ensure!(
        file.extension().is_some_and(|it| it == "feature"),
        "{} must end in .feature",
        files::display_path(file)
    );
    Ok(file.exists().then(|| files::read_text(file)).transpose()?)
}

/// `sign_in.feature` gives "Sign in".
fn title_of(file: &Path) -> String {
    let words = file
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(['_', '-'], " ");
    capitalised(&words)
}

impl ScenarioDraft {
    /// An empty draft that knows the same secrets.
    pub fn without_steps(&self) -> Self {
        Self {
            secret_variables: self.secret_variables.clone(),
            ..Self::default()
        }
    }

    /// The text of `file` with these steps as one more scenario. `old` is its text so far.
    ///
    /// A step with "should" outside its quotes gets `Then`. Any other gets `Given` if it is the first, and else `When`.
    pub fn append_to(&self, old: Option<&str>, file: &Path, name: &str) -> Result<String> {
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
        append_scenario(
            old,
            &title,
            if name.trim().is_empty() { &title } else { name },
            &steps,
        )
        .map_err(|cause| anyhow!("{}: {cause}", files::display_path(file)))
    }

    /// Adds the steps to a feature file as the scenario `name`, and gives the message to print.
    pub fn save(&mut self, file: &Path, name: &str) -> Result<String> {
        ensure!(
            !self.steps.is_empty(),
            "no step has passed yet, so there is nothing to save"
        );
        let old = read_existing_feature(file)?;
        files::write(file, self.append_to(old.as_deref(), file, name)?.as_bytes())?;
        self.remove_autosave();
        let has_background = old.is_some_and(|it| {
            it.lines()
                .any(|line| line.trim_start().starts_with("Background:"))
        });
        Ok(self.saved_message(file)
            + if has_background {
                "note: the file's background will run before them\n"
            } else {
                ""
            })
    }

    /// Says how many steps were saved, and which variables must be set before they can run.
    pub fn saved_message(&self, file: &Path) -> String {
        let count = self.steps.len();
        let is_used = |name: &&String| {
            self.steps
                .iter()
                .any(|it| it.contains(&format!("${{{name}}}")))
        };
        let notes = self
            .secret_variables
            .iter()
            .map(|(name, _)| name)
            .filter(is_used);
        let notes: String = notes
            .map(|name| {
                format!("note: set {name} in .env or the environment, since no password is saved\n")
            })
            .collect();
        format!(
            "saved {count} step{} to {}\n{notes}",
            if count == 1 { "" } else { "s" },
            files::display_path(file)
        )
    }

    /// Writes the steps to the first free `unsaved-N.feature` in the target's output folder.
    pub fn autosave(&mut self, target: &Target) -> Result<()> {
        if self.steps.is_empty() {
            self.remove_autosave();
            return Ok(());
        }
        let free = || {
            (1..)
                .map(|n| target.output().join(format!("unsaved-{n}.feature")))
                .find(|it| !it.exists())
        };
        self.autosave_file = self.autosave_file.take().or_else(free);
        if let Some(file) = &self.autosave_file {
            files::write(file, self.append_to(None, file, "")?.as_bytes())?;
        }
        Ok(())
    }

    fn remove_autosave(&mut self) {
        // A file that cannot be removed is only a spare copy.
        let _ = self.autosave_file.take().map(std::fs::remove_file);
    }

    /// Forgets the steps. If they were not saved, their autosave file stays, and the message says where it is.
    pub fn start_new(&mut self) -> String {
        self.steps.clear();
        self.autosave_file
            .take()
            .map(|it| {
                format!(
                    "the steps that were not saved are in {}\n",
                    files::display_path(&it)
                )
            })
            .unwrap_or_default()
    }
}
