//! The files that one scenario has downloaded.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context as _, Result, bail, ensure};
use globset::GlobBuilder;
use onelook::Session;
use onelook::internal::SessionExt;
use onelook_config::internal::files;
use onelook_driver::Command;
use onelook_driver::internal::why_no_downloads;
use onelook_host::poll::Backoff;
use onelook_source::internal::decode;
use onelook_source::internal::text::{shorten, tidy};

/// The largest download that is searched for a text, since it is read into memory whole.
const MAX_BYTES_READ: u64 = 256 << 20;

#[derive(Default)]
pub(crate) struct Downloads {
    /// In the order of their arrival, each with the patterns that have matched it. A pattern matches a file only once,
    /// so checking twice for `*.csv` takes two downloads.
    files: Vec<(PathBuf, Vec<String>)>,
    /// The file that a pattern matched last.
    last_matched: Option<PathBuf>,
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
        if let Some(cause) = why_no_downloads(session.target()) {
            bail!("downloads are unsupported on this target: {cause}");
        }
        let folder = scenario_folder.join("downloads");
        if !std::mem::replace(&mut self.is_folder_cleared, true) {
            // Removes what an earlier run left. Usually the folder does not exist.
            let _ = std::fs::remove_dir_all(&folder);
        }
        let arrived: Vec<PathBuf> =
            serde_json::from_value(session.execute(Command::CollectDownloads(&folder)).await?)?;
        self.files
            .extend(arrived.into_iter().map(|file| (file, Vec::new())));
        Ok(())
    }

    /// Waits for a download whose name matches the glob, and that this pattern has not matched before.
    pub async fn wait_for(
        &mut self,
        pattern: &str,
        session: &Session,
        folder: &Path,
    ) -> Result<()> {
        let glob = GlobBuilder::new(pattern)
            .backslash_escape(true)
            .build()
            .with_context(|| format!("`{pattern}` is no pattern for a file's name"))?;
        let (matcher, started, mut backoff) =
            (glob.compile_matcher(), Instant::now(), Backoff::default());
        loop {
            let is_late = started.elapsed() > session.step_timeout();
            self.collect(session, folder).await?;
            let is_match =
                |file: &Path| matcher.is_match(name_of(file)) || name_of(file) == pattern;
            if let Some((file, matched_by)) = self.files.iter_mut().rfind(|(file, matched_by)| {
                is_match(file) && !matched_by.iter().any(|it| it == pattern)
            }) {
                matched_by.push(pattern.to_owned());
                self.last_matched = Some(file.clone());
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
            backoff.wait().await;
        }
    }

    /// Checks the text of the file that was last waited for, or else waits for any download.
    pub async fn should_contain(
        &mut self,
        part: &str,
        session: &Session,
        folder: &Path,
    ) -> Result<()> {
        ensure!(
            !part.is_empty(),
            "every file contains the empty text, so this check could not fail"
        );
        if self.last_matched.is_none() {
            self.wait_for("*", session, folder).await?;
        }
        let file = self.last_matched.clone().unwrap_or_default();
        let size = file.metadata().map_or(0, |it| it.len());
        ensure!(
            size <= MAX_BYTES_READ,
            "{} has more than {} MiB, which is too large to read",
            files::display_path(&file),
            MAX_BYTES_READ >> 20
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
                files::display_path(&file)
            );
        }
        Ok(())
    }
}
