//! Collects the files that a local browser downloads, once they are complete.

use std::path::{Path, PathBuf};
use std::time::Duration;

use onelook_config::internal::{TargetExt, files};

use super::browser::Browser;
use crate::{Error, ErrorKind, Result, Target};

/// How old an empty file must be to count as a download. Firefox makes an empty file of the final name before it has
/// the content.
const PLACEHOLDER_AGE: Duration = Duration::from_secs(1);

/// Why a target's downloads cannot be seen, if they cannot.
pub fn why_no_downloads(target: &Target) -> Option<&'static str> {
    let written = serde_json::Value::from(target.capabilities()).to_string();
    if target.backend() != "selenium" || target.server_url().is_some() {
        Some("only a desktop browser that onelook starts keeps its downloads on this machine")
    } else if Browser::of(target.settings())
        .download_preferences
        .is_none()
    {
        Some("this browser's driver cannot choose where downloads go")
    } else {
        let has_its_own = ["default_directory", "browser.download.dir"]
            .iter()
            .any(|key| written.contains(key));
        has_its_own.then_some("its `capabilities` send downloads to another folder")
    }
}

/// The folder that the browser downloads into.
pub(super) struct Downloads(pub PathBuf);

/// Whether it has the name of a browser's unfinished download.
fn is_partial(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    [".crdownload", ".part"]
        .iter()
        .any(|end| name.ends_with(end))
        || [".org.chromium.", ".com.google.", ".com.microsoft."]
            .iter()
            .any(|start| name.starts_with(start))
}

/// A path in `folder` that keeps the file's name and replaces nothing: a second `a.pdf` becomes `2/a.pdf`.
fn unused_path(folder: &Path, file: &Path) -> PathBuf {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let extension = file
        .extension()
        .map(|it| format!(".{}", it.to_string_lossy()))
        .unwrap_or_default();
    let mut paths = (1..).map(|count| match count {
        1 => folder.join(format!("{stem}{extension}")),
        _ => folder
            .join(count.to_string())
            .join(format!("{stem}{extension}")),
    });
    paths.find(|it| !it.exists()).unwrap_or_default()
}

impl Downloads {
    /// Every file in the folder, the oldest first.
    fn all(&self) -> Vec<PathBuf> {
        let mut entries: Vec<_> = std::fs::read_dir(&self.0)
            .into_iter()
            .flatten()
            .flatten()
            .collect();
        entries.sort_by_cached_key(|it| it.metadata().and_then(|it| it.modified()).ok());
        entries.iter().map(|it| it.path()).collect()
    }

    /// Moves the complete downloads to `folder`, and gives their new paths.
    pub fn collect(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let all = self.all();
        let is_busy = all.iter().any(|it| is_partial(it));
        let is_complete = |path: &&PathBuf| {
            let is_old = |file: &std::fs::Metadata| {
                file.modified().ok().and_then(|it| it.elapsed().ok()) > Some(PLACEHOLDER_AGE)
            };
            !is_partial(path)
                && path
                    .metadata()
                    .is_ok_and(|file| file.len() > 0 || (!is_busy && is_old(&file)))
        };
        let moved = all.iter().filter(is_complete).map(|file| {
            let destination = unused_path(folder, file);
            let copied = std::fs::create_dir_all(destination.parent().unwrap_or(folder))
                .and_then(|()| std::fs::copy(file, &destination));
            let failed = |error| {
                Error::new(
                    ErrorKind::Refused,
                    format!(
                        "cannot write {}: {error}",
                        files::display_path(&destination)
                    ),
                )
            };
            copied
                .and_then(|_| std::fs::remove_file(file))
                .map_err(failed)?;
            Ok(destination)
        });
        moved.collect()
    }

    /// Moves the downloads that no step has collected to the output folder, and deletes the unfinished ones.
    pub fn clear(&self, target: &Target) {
        // A session is being ended or reset, which a full disk must not stop.
        let _ = self.collect(&target.output().join("downloads"));
        self.all()
            .iter()
            .for_each(|file| drop(std::fs::remove_file(file)));
    }
}
