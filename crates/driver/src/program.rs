//! The user's own programs: the commands of steps, and the app's server.

use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::poll::Pace;
use crate::process::{Ending, Process};
use crate::request::{MOST_BYTES, Request, Url};
use crate::{Error, ErrorKind, Result, Target};

const LINES_SHOWN: usize = 20;
const SERVER_START: Duration = Duration::from_secs(60);

/// A program with all that it has started, also in groups of their own.
struct Tree(Process);

impl Tree {
    fn start(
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

    fn status(&mut self) -> Option<ExitStatus> {
        self.0.child().try_wait().ok().flatten()
    }

    /// The end of one of its files, as lines to put under an error.
    fn tail(&self, name: &str) -> String {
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

    /// Asks it to end, and then ends what is left.
    async fn stop(mut self) {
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
        kill(self.descendants());
    }
}

/// Runs a command in the config's folder, and gives what it wrote to its standard output.
pub async fn run(
    words: &[String],
    input: Option<String>,
    limit: Duration,
    target: &Target,
) -> Result<String> {
    let mut tree = Tree::start(words, target, |command, scratch| {
        command
            .stdout(std::fs::File::create(scratch.join("out"))?)
            .stdin(Stdio::piped());
        Ok(())
    })?;
    if let (Some(mut pipe), Some(input)) = (tree.0.child().stdin.take(), input) {
        // A program need not read its input, and one that does not would block us.
        std::thread::spawn(move || pipe.write_all(input.as_bytes()));
    }
    let (started, mut pace) = (Instant::now(), Pace::default());
    let trouble = loop {
        let status = tree.status();
        let size = |name| std::fs::metadata(tree.0.scratch().join(name)).map_or(0, |it| it.len());
        match status {
            _ if size("out").max(size("log")) > MOST_BYTES as u64 => {
                break format!(
                    "printed more than {} MiB, which is too much",
                    MOST_BYTES >> 20
                );
            }
            Some(status) if status.success() => {
                let printed = crate::files::read(&tree.0.scratch().join("out"))?;
                return Ok(
                    onelook_source::decode::text(&printed).map_or_else(|lossy| lossy, Into::into)
                );
            }
            Some(status) => break format!("failed ({status})"),
            None if started.elapsed() > limit => {
                break format!("did not end in {limit:.0?}, and was stopped");
            }
            None => pace.tick().await,
        }
    };
    Err(Error::new(
        ErrorKind::Refused,
        format!(
            "`{}` {trouble}{}{}",
            words.join(" "),
            tree.tail("out"),
            tree.tail("log")
        ),
    ))
}

/// The `app_server` of a target, while it runs.
pub struct AppServer {
    tree: Tree,
    command: String,
    /// Whether the command has left the server running and ended, as `docker compose up -d` does.
    is_detached: bool,
}

async fn answers(url: &Url, limit: Duration) -> Result<()> {
    let probe = Request {
        method: "GET".into(),
        url: url.clone(),
        headers: Vec::new(),
        body: None,
    };
    match probe.send(limit).await?.status {
        status @ 500.. => Err(Error::start(format!(
            "{} got status {status}",
            probe.shown()
        ))),
        _ => Ok(()),
    }
}

impl AppServer {
    /// Starts it and waits until it answers. It gives nothing where there is none to start, or one answers already.
    pub async fn start(target: &Target) -> Result<Option<Self>> {
        let settings = target.settings().mapping("app_server");
        let text = |key| settings.get(key).and_then(Value::as_str);
        let words: Vec<String> = settings
            .get("command")
            .and_then(|it| serde_json::from_value(it.clone()).ok())
            .unwrap_or_default();
        let ready = text("ready")
            .and_then(|it| it.parse().ok())
            .or_else(|| target.settings().url("base_url"));
        let Some(ready) = ready.filter(|_| !words.is_empty()) else {
            return Ok(None);
        };
        let limit = text("timeout")
            .and_then(|it| onelook_source::text::duration(it).ok())
            .unwrap_or(SERVER_START);
        let (started, mut pace) = (Instant::now(), Pace::default());
        if answers(&ready, limit).await.is_ok() {
            return Ok(None);
        }
        // Many servers end when their input does, so it gets one that stays open.
        let tree = Tree::start(&words, target, |command, _| {
            command.stdin(Stdio::piped()).env("PYTHONUNBUFFERED", "1");
            Ok(())
        });
        let tree = tree.map_err(|error| target.settings().mistake("app_server", error))?;
        let mut server = Self {
            tree,
            command: words.join(" "),
            is_detached: false,
        };
        loop {
            let (status, left) = (
                server.tree.status(),
                limit.saturating_sub(started.elapsed()),
            );
            match (
                answers(&ready, left.max(Duration::from_secs(1))).await,
                status,
            ) {
                (Ok(()), _) => {
                    return Ok(Some(Self {
                        is_detached: status.is_some(),
                        ..server
                    }));
                }
                (_, Some(status)) if !status.success() => {
                    return Err(server.trouble(&format!("ended before it answered ({status})")));
                }
                (Err(cause), Some(_)) if left.is_zero() => {
                    return Err(server.trouble(&format!(
                        "ended, and nothing answered in {limit:.0?}: {cause}"
                    )));
                }
                (Err(cause), _) if left.is_zero() => {
                    return Err(server.trouble(&format!("did not answer in {limit:.0?}: {cause}")));
                }
                _ => pace.tick().await,
            }
        }
    }

    fn trouble(&self, what: &str) -> Error {
        Error::start(format!(
            "the app's server, `{}`, {what}{}",
            self.command,
            self.tree.tail("log")
        ))
    }

    /// Says so, with its last lines, if it has ended.
    pub fn death(&mut self) -> Option<Error> {
        let status = self.tree.status().filter(|_| !self.is_detached)?;
        Some(self.trouble(&format!("has died ({status})")))
    }

    pub async fn stop(self) {
        self.tree.stop().await;
    }
}
