//! For `run --record`: keeps each distinct screen of a run, and writes a file for each.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use onelook::internal::RecordedScreen;
use onelook::{Node, Pages, Platform, Snapshot};
use onelook_config::Secrets;
use onelook_config::internal::files;

use crate::digest::digest;
use crate::error::RunError;

/// Each distinct screen by its [`identity`], with the index of the scenario that saw it.
///
/// Of equal screens, the one from the earliest scenario is kept, so the files do not depend on which worker was first.
#[derive(Default)]
pub(crate) struct ScreenRecorder(BTreeMap<u64, (usize, Snapshot)>);

/// A hash of the types, ids and words of the visible nodes. Typing, moving the focus, toggling a checkbox and scrolling
/// a web page do not change it.
fn identity(snapshot: &Snapshot) -> u64 {
    let describe = |node: Node<'_>| {
        let is_static_leaf =
            node.children().next().is_none() && !node.is_editable() && node.checked().is_none();
        let words = if is_static_leaf {
            node.text()
        } else {
            node.name().filter(|_| node.is_control())
        };
        format!(
            "{} {} {}",
            node.type_name(),
            node.identifier().unwrap_or_default(),
            words.unwrap_or_default()
        )
    };
    digest(
        snapshot
            .nodes()
            .filter(|node| node.is_visible())
            .map(describe),
    )
}

/// Whether a control or some text is visible. A blank tab or a lone spinner is not worth recording.
fn has_content(snapshot: &Snapshot) -> bool {
    let is_text = |node: Node<'_>| {
        node.role() != Some("application")
            && node.children().next().is_none()
            && node.text().is_some()
    };
    snapshot
        .nodes()
        .any(|node| node.is_visible() && (node.is_control() || is_text(node)))
}

/// Removes the port from loopback URLs, since a served folder gets a new one on each run.
fn without_port(text: &str) -> String {
    let mut parts = text.split("//127.0.0.1:");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |joined, part| {
        format!(
            "{joined}//127.0.0.1{}",
            part.trim_start_matches(|c: char| c.is_ascii_digit())
        )
    })
}

impl ScreenRecorder {
    /// Adds the screens that the scenario with this index saw.
    pub fn add(&mut self, scenario: usize, screens: Vec<Snapshot>) {
        for screen in screens.into_iter().filter(has_content) {
            let kept = self
                .0
                .entry(identity(&screen))
                .or_insert((scenario, screen.clone()));
            if scenario < kept.0 {
                *kept = (scenario, screen);
            }
        }
    }

    /// Writes each screen as `PLATFORM/PAGE-DIGEST.json`, and returns the paths. Call it at the end of the run, when
    /// every secret is known.
    pub fn write(
        &self,
        folder: &Path,
        pages: &Pages,
        secrets: &Secrets,
    ) -> Result<Vec<PathBuf>, RunError> {
        let (pages, mut written) = (Arc::new(pages.clone()), Vec::new());
        let screens = self
            .0
            .values()
            .filter_map(|(_, snapshot)| RecordedScreen::new(snapshot.clone(), &pages));
        for screen in screens {
            let page = screen.current_pages().first().map(|it| it.name.clone());
            let masked = screen
                .snapshot()
                .redacted(page.as_deref(), &|text| without_port(&secrets.mask(text)))
                .map_err(RunError::output)?;
            let name = format!(
                "{}-{:08x}.json",
                files::slug(page.as_deref().unwrap_or("unknown")).to_lowercase(),
                identity(&masked) as u32
            );
            let path = folder.join(screen.platform().as_str()).join(name);
            files::write(&path, masked.to_json().as_bytes()).map_err(RunError::output)?;
            written.push(path);
        }
        Ok(written)
    }
}

/// Removes the platform's recorded screens other than `kept`, and returns a notice for each. A file whose name does not
/// end in a digest was put there by the user, and stays.
pub(crate) fn prune(
    folder: &Path,
    platform: Platform,
    kept: &[PathBuf],
) -> Result<Vec<String>, RunError> {
    let is_recorded = |path: &Path| {
        let name = path
            .file_name()
            .and_then(|it| it.to_str()?.strip_suffix(".json")?.rsplit_once('-'));
        name.is_some_and(|(_, digest)| {
            digest.len() == 8 && digest.chars().all(|it| it.is_ascii_hexdigit())
        })
    };
    let entries = std::fs::read_dir(folder.join(platform.as_str()))
        .into_iter()
        .flatten()
        .flatten();
    let mut stale: Vec<PathBuf> = entries
        .map(|entry| entry.path())
        .filter(|path| is_recorded(path) && !kept.contains(path))
        .collect();
    stale.sort();
    let removed = stale.iter().map(|path| {
        let shown = files::display_path(path);
        std::fs::remove_file(path)
            .map_err(|error| RunError::output(format!("cannot remove {shown}: {error}")))?;
        Ok(format!("pruned {shown}"))
    });
    removed.collect()
}
