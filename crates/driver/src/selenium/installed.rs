//! The browsers that this machine has, and their versions.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, PoisonError};

use crate::process;

fn application_folders() -> impl Iterator<Item = PathBuf> {
    let windows = ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"]
        .into_iter()
        .filter_map(std::env::var_os);
    let own = std::env::home_dir().map(|it| it.join("Applications"));
    windows
        .map(PathBuf::from)
        .chain(["/Applications".into()])
        .chain(own)
}

/// The first of these programs and places, unless only a later one has the driver's version.
pub(super) fn choose(
    programs: &[&str],
    places: &[&str],
    driver: Option<PathBuf>,
) -> Option<PathBuf> {
    let on_path = programs.iter().filter_map(|it| process::on_path(&[it]));
    let elsewhere = places
        .iter()
        .flat_map(|it| application_folders().map(move |folder| folder.join(it)));
    let mut found: Vec<PathBuf> = on_path.chain(elsewhere.filter(|it| it.is_file())).collect();
    found.dedup_by_key(|it| it.canonicalize().ok());
    // Asking takes a tenth of a second, so it is done only where there is a choice.
    let wanted = driver
        .filter(|_| found.len() > 1)
        .and_then(|it| major(&version(&it)?));
    let fitting = wanted.and_then(|wanted| {
        found
            .iter()
            .find(|it| version(it).and_then(|it| major(&it)) == Some(wanted))
    });
    fitting.or(found.first()).cloned()
}

/// Ubuntu's `chromium-browser` and `firefox` are scripts that start one.
pub(super) fn is_snap(program: &Path) -> bool {
    let is_script = program.metadata().is_ok_and(|it| it.len() < 8192);
    program.starts_with("/snap")
        || program.canonicalize().is_ok_and(|it| it.ends_with("snap"))
        || (is_script && std::fs::read_to_string(program).is_ok_and(|it| it.contains("/snap/bin/")))
}

pub(super) fn major(version: &str) -> Option<u32> {
    version
        .split(' ')
        .find_map(|word| word.split_once('.')?.0.parse().ok())
}

/// On Windows, Chrome and Edge open a window when they are asked. A folder beside them has their version for a name.
pub(super) fn version_beside(program: &Path) -> Option<String> {
    let name = program.file_name()?.to_str()?.to_lowercase();
    ["chrome.exe", "msedge.exe"]
        .contains(&&*name)
        .then_some(())?;
    let entries = std::fs::read_dir(program.parent()?)
        .into_iter()
        .flatten()
        .flatten();
    let names = entries.map(|it| {
        it.file_name()
            .to_string_lossy()
            .trim_end_matches(".manifest")
            .to_owned()
    });
    let newest = names
        .filter(|it| major(it).is_some())
        .max_by_key(|it| major(it));
    Some(newest.unwrap_or_else(|| "an unknown version".into()))
}

fn version(program: &Path) -> Option<String> {
    static KNOWN: Mutex<BTreeMap<PathBuf, Option<String>>> = Mutex::new(BTreeMap::new());
    let ask = || {
        let output = Command::new(program)
            .arg("--version")
            .stdin(Stdio::null())
            .output()
            .ok()?;
        Some(String::from_utf8_lossy(&output.stdout).into_owned())
    };
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    known
        .entry(program.into())
        .or_insert_with(|| version_beside(program).or_else(ask))
        .clone()
}
