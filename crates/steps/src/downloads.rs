//! The files that one scenario has downloaded.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context as _, Result, bail, ensure};
use globset::GlobBuilder;
use onelook::Session;
use onelook::driver::poll::Pace;
use onelook::driver::{Command, files, lack_of_downloads};
use onelook::source::decode;
use onelook::source::text::{shorten, tidy};

const MOST_BYTES_READ: u64 = 256 << 20;

#[derive(Default)]
pub(crate) struct Downloads {
    /// In the order of their arrival, each with the patterns that it has answered. It answers none twice.
    files: Vec<(PathBuf, Vec<String>)>,
    /// The one that was last found by its name.
    named: Option<PathBuf>,
    is_folder_cleared: bool,
}

fn name_of(file: &Path) -> String {
    file.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

impl Downloads {
    /// Moves those that have finished into the scenario's folder.
    pub async fn collect(&mut self, session: &Session, scenario_folder: &Path) -> Result<()> {
        if let Some(cause) = lack_of_downloads(session.target()) {
            bail!("downloads are unsupported on this target: {cause}");
        }
        let folder = scenario_folder.join("downloads");
        if !std::mem::replace(&mut self.is_folder_cleared, true) {
            // What an earlier run left there is ours, and usually there is none.
            let _ = std::fs::remove_dir_all(&folder);
        }
        let arrived: Vec<PathBuf> =
            serde_json::from_value(session.obey(Command::CollectDownloads(&folder)).await?)?;
        self.files
            .extend(arrived.into_iter().map(|file| (file, Vec::new())));
        Ok(())
    }

    pub(super) async fn wait_for(
        &mut self,
        pattern: &str,
        session: &Session,
        folder: &Path,
    ) -> Result<()> {
        let glob = GlobBuilder::new(pattern)
            .backslash_escape(true)
            .build()
            .with_context(|| format!("`{pattern}` is no pattern for a file's name"))?;
        let (matcher, started, mut pace) =
            (glob.compile_matcher(), Instant::now(), Pace::default());
        loop {
            let is_late = started.elapsed() > session.step_timeout();
            self.collect(session, folder).await?;
            let is_it = |file: &Path| matcher.is_match(name_of(file)) || name_of(file) == pattern;
            if let Some((file, answered)) = self
                .files
                .iter_mut()
                .rfind(|(file, answered)| is_it(file) && !answered.iter().any(|it| it == pattern))
            {
                answered.push(pattern.to_owned());
                self.named = Some(file.clone());
                return Ok(());
            }
            let names: Vec<String> = self.files.iter().map(|(file, _)| name_of(file)).collect();
            let others = if names.is_empty() {
                String::new()
            } else {
                format!("\n  downloaded: {}", names.join(", "))
            };
            ensure!(
                !is_late,
                "expected a file named {pattern:?} to be downloaded, but no new one has finished\n  waited: {:?}{others}",
                session.step_timeout()
            );
            pace.tick().await;
        }
    }

    pub(super) async fn should_contain(
        &mut self,
        part: &str,
        session: &Session,
        folder: &Path,
    ) -> Result<()> {
        ensure!(
            !part.is_empty(),
            "every file contains the empty text, so this check could not fail"
        );
        if self.named.is_none() {
            self.wait_for("*", session, folder).await?;
        }
        let file = self.named.clone().unwrap_or_default();
        let size = file.metadata().map_or(0, |it| it.len());
        ensure!(
            size <= MOST_BYTES_READ,
            "{} has more than {} MiB, which is too large to read",
            files::shown(&file),
            MOST_BYTES_READ >> 20
        );
        let bytes = files::read(&file)?;
        let text = decode::text(&bytes)
            .map_or_else(|lossy| lossy, Into::into)
            .replace("\r\n", "\n");
        if !text.contains(part) {
            let start = shorten(&tidy(&session.target().secrets().mask(&text)), 200);
            bail!(
                "expected {} to contain {part:?}, but it does not\n  it starts: {start}\n  file: {}",
                name_of(&file),
                files::shown(&file)
            );
        }
        Ok(())
    }
}
