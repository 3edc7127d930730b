//! A user's program, with all that it starts.

use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use crate::process::{Ending, Process};
use crate::{Error, Result, Target};

const LINES_SHOWN: usize = 20;

/// A variable that a program's children inherit, by which they are known after it has ended.
pub(super) const MARK: &str = "ONELOOK_STARTED_BY";

/// A program with all that it has started, also in groups of their own.
pub(super) struct Tree(pub Process);

impl Tree {
    pub fn start(
        words: &[String],
        target: &Target,
        prepare: impl FnOnce(&mut Command, &Path) -> std::io::Result<()>,
    ) -> Result<Self> {
        let (name, arguments) = words
            .split_first()
            .ok_or_else(|| Error::start("the command is empty"))?;
        let path = target.environment().get("PATH");
        // This also finds `npm.cmd` on Windows.
        let program = which::which_in(name, path, target.folder()).unwrap_or_else(|_| {
            match name.contains('/') {
                true => target.folder().join(name),
                false => PathBuf::from(name),
            }
        });
        let started = Process::spawn(&program, Ending::WholeGroup, |command, scratch| {
            command
                .args(arguments)
                .current_dir(target.folder())
                .envs(target.environment().additions());
            prepare(command, scratch)
        });
        started.map(Self)
    }

    pub fn status(&mut self) -> Option<ExitStatus> {
        self.0.child().try_wait().ok().flatten()
    }

    /// The end of one of its files, as lines to put under an error.
    pub fn tail(&self, name: &str) -> String {
        let mut end = Vec::new();
        if let Ok(mut file) = std::fs::File::open(self.0.scratch().join(name)) {
            let _ = (
                file.seek(SeekFrom::End(-8192)),
                file.take(8192).read_to_end(&mut end),
            );
        }
        let text = String::from_utf8_lossy(&end);
        // The first line may have been cut, and with it a secret out of reach of its mask.
        let lines: Vec<&str> = text.lines().skip(usize::from(end.len() == 8192)).collect();
        lines[lines.len().saturating_sub(LINES_SHOWN)..]
            .iter()
            .flat_map(|line| ["\n  | ", line])
            .collect()
    }

    #[cfg(unix)]
    fn descendants(&mut self) -> Vec<rustix::process::Pid> {
        if self.status().is_some() {
            return Vec::new();
        }
        let listed = Command::new("ps")
            .args(["-A", "-o", "pid=", "-o", "ppid="])
            .output();
        let listed = listed
            .map(|it| String::from_utf8_lossy(&it.stdout).into_owned())
            .unwrap_or_default();
        let pair = |line: &str| {
            line.trim()
                .split_once(' ')
                .and_then(|(id, parent)| Some((id.parse().ok()?, parent.trim().parse().ok()?)))
        };
        let pairs: Vec<(i32, i32)> = listed.lines().filter_map(pair).collect();
        let (mut found, mut next) = (vec![self.0.child().id() as i32], 0);
        while let Some(&parent) = found.get(next) {
            found.extend(
                pairs
                    .iter()
                    .filter(|(id, it)| *it == parent && *id != parent)
                    .map(|(id, _)| *id),
            );
            next += 1;
        }
        found
            .into_iter()
            .skip(1)
            .filter_map(rustix::process::Pid::from_raw)
            .collect()
    }

    /// Those that bear its mark. Only Linux shows them.
    #[cfg(unix)]
    fn marked(&self) -> Vec<rustix::process::Pid> {
        let mark = format!("{MARK}={}", self.0.scratch().display());
        let bears_it = |entry: &std::fs::DirEntry| {
            let variables = std::fs::read(entry.path().join("environ")).unwrap_or_default();
            variables
                .split(|byte| *byte == 0)
                .any(|it| it == mark.as_bytes())
        };
        let all = std::fs::read_dir("/proc").into_iter().flatten().flatten();
        all.filter(bears_it)
            .filter_map(|it| rustix::process::Pid::from_raw(it.file_name().to_str()?.parse().ok()?))
            .collect()
    }

    /// Asks it to end, and then ends what is left.
    pub async fn stop(mut self) {
        #[cfg(unix)]
        let descendants = self.descendants();
        self.0.ask_to_end().await;
        #[cfg(unix)]
        kill(descendants);
    }
}

#[cfg(unix)]
fn kill(ids: Vec<rustix::process::Pid>) {
    for id in ids {
        // It fails only for one that has ended.
        let _ = rustix::process::kill_process(id, rustix::process::Signal::KILL);
    }
}

#[cfg(unix)]
impl Drop for Tree {
    fn drop(&mut self) {
        kill([self.descendants(), self.marked()].concat());
    }
}
