//! Starts a user's program, and kills it with all its descendants, even those that have left its process group.

use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use onelook_config::internal::{ErrorExt, TargetExt};
use onelook_config::{Error, Result, Target};

use crate::process::{KillScope, Process};

/// How much of a program's output an error shows at most.
const TAIL_LINES: usize = 20;
const TAIL_BYTES: usize = 8192;

/// A variable that a program's descendants inherit, so that they can be found after the program itself has ended.
pub(super) const MARKER_VARIABLE: &str = "ONELOOK_STARTED_BY";

/// A program with all its descendants. Dropping it kills them.
pub(super) struct ProcessTree(pub Process);

impl ProcessTree {
    /// Starts the program and arguments in `words`, in the config's folder and with the project's variables.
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
        let started = Process::spawn(&program, KillScope::WholeGroup, |command, temp_dir| {
            command
                .args(arguments)
                .current_dir(target.folder())
                .envs(target.environment().additions());
            prepare(command, temp_dir)
        });
        started.map(Self)
    }

    pub fn status(&mut self) -> Option<ExitStatus> {
        self.0.child().try_wait().ok().flatten()
    }

    /// The last lines of a file in its temporary folder, to append to an error.
    pub fn tail(&self, name: &str) -> String {
        let mut end = Vec::new();
        if let Ok(mut file) = std::fs::File::open(self.0.temp_dir().join(name)) {
            let _ = (
                file.seek(SeekFrom::End(-(TAIL_BYTES as i64))),
                file.take(TAIL_BYTES as u64).read_to_end(&mut end),
            );
        }
        let text = String::from_utf8_lossy(&end);
        // The first line may have been cut inside a secret, whose second half would not be masked.
        let lines: Vec<&str> = text
            .lines()
            .skip(usize::from(end.len() == TAIL_BYTES))
            .collect();
        lines[lines.len().saturating_sub(TAIL_LINES)..]
            .iter()
            .flat_map(|line| ["\n  | ", line])
            .collect()
    }

    /// The descendants that `ps` lists. There are none once the program has ended, since its children then get another
    /// parent.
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

    /// The processes that have inherited its [`MARKER_VARIABLE`]. It reads `/proc`, so only Linux finds any.
    #[cfg(unix)]
    fn marked(&self) -> Vec<rustix::process::Pid> {
        let marker = format!("{MARKER_VARIABLE}={}", self.0.temp_dir().display());
        let has_marker = |entry: &std::fs::DirEntry| {
            let variables = std::fs::read(entry.path().join("environ")).unwrap_or_default();
            variables
                .split(|byte| *byte == 0)
                .any(|it| it == marker.as_bytes())
        };
        let all = std::fs::read_dir("/proc").into_iter().flatten().flatten();
        all.filter(has_marker)
            .filter_map(|it| rustix::process::Pid::from_raw(it.file_name().to_str()?.parse().ok()?))
            .collect()
    }

    /// Asks it to end, and then kills what is left.
    pub async fn stop(mut self) {
        #[cfg(unix)]
        let descendants = self.descendants();
        self.0.terminate().await;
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
impl Drop for ProcessTree {
    fn drop(&mut self) {
        kill([self.descendants(), self.marked()].concat());
    }
}
