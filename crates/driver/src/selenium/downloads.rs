//! The files that a local browser downloads. They arrive in a folder of its own, and are moved on once they are whole.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::browser::Browser;
use crate::{Error, ErrorKind, Result, Target, files};

/// Firefox makes an empty file of the final name before it has the content.
const PLACEHOLDER_AGE: Duration = Duration::from_secs(1);

/// Why a target's downloads cannot be seen, if they cannot.
pub fn lack_of_downloads(target: &Target) -> Option<&'static str> {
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

pub(super) struct Downloads(pub PathBuf);

fn is_partial(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    [".crdownload", ".part"]
        .iter()
        .any(|end| name.ends_with(end))
        || [".org.chromium.", ".com.google.", ".com.microsoft."]
            .iter()
            .any(|start| name.starts_with(start))
}

/// A place for a file in a folder, where it replaces no other.
fn free_place(folder: &Path, file: &Path) -> PathBuf {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let ending = file
        .extension()
        .map(|it| format!(".{}", it.to_string_lossy()))
        .unwrap_or_default();
    let mut places = (1..).map(|count| match count {
        1 => folder.join(format!("{stem}{ending}")),
        _ => folder
            .join(count.to_string())
            .join(format!("{stem}{ending}")),
    });
    places.find(|it| !it.exists()).unwrap_or_default()
}

impl Downloads {
    fn all(&self) -> Vec<PathBuf> {
        let mut entries: Vec<_> = std::fs::read_dir(&self.0)
            .into_iter()
            .flatten()
            .flatten()
            .collect();
        entries.sort_by_cached_key(|it| it.metadata().and_then(|it| it.modified()).ok());
        entries.iter().map(|it| it.path()).collect()
    }

    pub fn collect(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let all = self.all();
        let is_busy = all.iter().any(|it| is_partial(it));
        let is_whole = |path: &&PathBuf| {
            let is_old = |file: &std::fs::Metadata| {
                file.modified().ok().and_then(|it| it.elapsed().ok()) > Some(PLACEHOLDER_AGE)
            };
            !is_partial(path)
                && path
                    .metadata()
                    .is_ok_and(|file| file.len() > 0 || (!is_busy && is_old(&file)))
        };
        let moved = all.iter().filter(is_whole).map(|file| {
            let place = free_place(folder, file);
            let copied = std::fs::create_dir_all(place.parent().unwrap_or(folder))
                .and_then(|()| std::fs::copy(file, &place));
            let failed = |error| {
                Error::new(
                    ErrorKind::Refused,
                    format!("cannot write {}: {error}", files::shown(&place)),
                )
            };
            copied
                .and_then(|_| std::fs::remove_file(file))
                .map_err(failed)?;
            Ok(place)
        });
        moved.collect()
    }

    /// Keeps what nobody has asked for in the output folder, and drops what is unfinished.
    pub fn clear(&self, target: &Target) {
        // A session is being ended or reset, which a full disk must not stop.
        let _ = self.collect(&target.output().join("downloads"));
        self.all()
            .iter()
            .for_each(|file| drop(std::fs::remove_file(file)));
    }
}
