//! The browsers that this machine has, and their versions.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, PoisonError};

use onelook_host::process;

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

/// The first installed browser that has the major version of `driver`, or else simply the first.
pub(super) fn choose(
    programs: &[&str],
    install_paths: &[&str],
    driver: Option<PathBuf>,
) -> Option<PathBuf> {
    let on_path = programs
        .iter()
        .filter_map(|it| process::find_on_path(&[it]));
    let elsewhere = install_paths
        .iter()
        .flat_map(|it| application_folders().map(move |folder| folder.join(it)));
    let mut found: Vec<PathBuf> = on_path.chain(elsewhere.filter(|it| it.is_file())).collect();
    found.dedup_by_key(|it| it.canonicalize().ok());
    // Asking for a version takes a tenth of a second, so it is done only where there is a choice.
    let wanted = driver
        .filter(|_| found.len() > 1)
        .and_then(|it| major_version(&version(&it)?));
    let fitting = wanted.and_then(|wanted| {
        found
            .iter()
            .find(|it| version(it).and_then(|it| major_version(&it)) == Some(wanted))
    });
    fitting.or(found.first()).cloned()
}

/// Whether a program is a snap, or a short script that starts one, as Ubuntu's `chromium-browser` and `firefox` are.
pub(super) fn is_snap(program: &Path) -> bool {
    let is_script = program.metadata().is_ok_and(|it| it.len() < 8192);
    program.starts_with("/snap")
        || program.canonicalize().is_ok_and(|it| it.ends_with("snap"))
        || (is_script && std::fs::read_to_string(program).is_ok_and(|it| it.contains("/snap/bin/")))
}

/// The major version in the output of `--version`: `Chromium 131.0.6778.85` gives 131.
pub(super) fn major_version(version: &str) -> Option<u32> {
    version
        .split(' ')
        .find_map(|word| word.split_once('.')?.0.parse().ok())
}

/// The version of Chrome or Edge on Windows, where `--version` opens a window. A folder beside the program is named
/// after the version.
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
        .filter(|it| major_version(it).is_some())
        .max_by_key(|it| major_version(it));
    Some(newest.unwrap_or_else(|| "an unknown version".into()))
}

fn version(program: &Path) -> Option<String> {
    static CACHE: Mutex<BTreeMap<PathBuf, Option<String>>> = Mutex::new(BTreeMap::new());
    let ask = || {
        let output = Command::new(program)
            .arg("--version")
            .stdin(Stdio::null())
            .output()
            .ok()?;
        Some(String::from_utf8_lossy(&output.stdout).into_owned())
    };
    let mut known = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    known
        .entry(program.into())
        .or_insert_with(|| version_beside(program).or_else(ask))
        .clone()
}
