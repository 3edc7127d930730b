//! `run --record`: one file for each distinct screen.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use onelook::driver::{Secrets, files};
use onelook::internal::Screen;
use onelook::{Pages, Platform, Snapshot};

/// Screens by what they are made of. Each keeps the first capture in the suite's order, whatever ran first.
#[derive(Default)]
pub(crate) struct Recording(BTreeMap<u64, (usize, Snapshot)>);

/// FNV-1a, since the value is part of a file's name and must be the same in every release.
pub(super) fn digest(parts: impl Iterator<Item = String>) -> u64 {
    let bytes = parts.flat_map(|part| part.into_bytes().into_iter().chain([0]));
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

/// Typing, the focus, a toggle's state and scrolling a web page make no new screen.
fn identity(snapshot: &Snapshot) -> u64 {
    digest(
        snapshot
            .nodes()
            .filter(|node| node.is_visible())
            .map(|node| {
                let is_leaf = node.children().next().is_none()
                    && !node.is_editable()
                    && node.checked().is_none();
                let words = if is_leaf {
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
            }),
    )
}

/// A served folder gets a new port on each run.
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

impl Recording {
    pub fn add(&mut self, scenario: usize, screens: Vec<Snapshot>) {
        // A blank tab or a spinner is no screen of the app.
        let shows_something = |screen: &Snapshot| {
            screen.nodes().any(|node| {
                node.is_visible()
                    && (node.is_control()
                        || node.role() != Some("application")
                            && node.children().next().is_none()
                            && node.text().is_some())
            })
        };
        for screen in screens.into_iter().filter(shows_something) {
            let kept = self
                .0
                .entry(identity(&screen))
                .or_insert((scenario, screen.clone()));
            if scenario < kept.0 {
                *kept = (scenario, screen);
            }
        }
    }

    /// It is written at the end, when every secret is known. Gives the files.
    pub fn write(
        &self,
        folder: &Path,
        pages: &Pages,
        secrets: &Secrets,
    ) -> anyhow::Result<Vec<PathBuf>> {
        let (pages, mut written) = (Arc::new(pages.clone()), Vec::new());
        for screen in self
            .0
            .values()
            .filter_map(|(_, snapshot)| Screen::new(snapshot.clone(), &pages))
        {
            let page = screen.showing().first().map(|page| page.name.clone());
            let stored = screen
                .snapshot()
                .redacted(page.as_deref(), &|text| without_port(&secrets.mask(text)))?;
            let name = format!(
                "{}-{:08x}.json",
                files::slug(page.as_deref().unwrap_or("unknown")).to_lowercase(),
                identity(&stored) as u32
            );
            let path = folder.join(screen.platform().as_str()).join(name);
            files::write(&path, stored.to_json().as_bytes())?;
            written.push(path);
        }
        Ok(written)
    }
}

/// Removes the platform's recorded screens other than these, and says which. Files that others put there stay.
pub(crate) fn prune(
    folder: &Path,
    platform: Platform,
    kept: &[PathBuf],
) -> anyhow::Result<Vec<String>> {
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
        .map(|it| it.path())
        .filter(|it| is_recorded(it) && !kept.contains(it))
        .collect();
    stale.sort();
    let removed = stale.iter().map(|path| {
        std::fs::remove_file(path)
            .map_err(|error| anyhow::anyhow!("cannot remove {}: {error}", files::shown(path)))?;
        Ok(format!("pruned {}", files::shown(path)))
    });
    removed.collect()
}
