//! A running child process, with its log and its temporary folder.

use std::ffi::OsString;
use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use onelook_config::internal::ErrorExt;
use onelook_config::{Error, Result};
use onelook_source::internal::text::shorten;
use tempfile::TempDir;

use super::system::{START_TIMEOUT, free_port};
use super::watchdog::{self, KillScope};
use crate::poll::Backoff;

/// How long a process gets to clean up after SIGTERM, before it is killed.
const STOP_TIMEOUT: Duration = Duration::from_secs(2);

/// A child process that leads a process group of its own. Dropping it kills the group and removes its folder.
pub struct Process {
    child: Child,
    name: String,
    watchdog: Option<Child>,
    kill_scope: KillScope,
    /// Holds its log and, through `TMPDIR`, the browser profiles that it makes.
    temp_dir: TempDir,
}

impl Process {
    /// Starts a program with these extra variables, and with its own folder as `TMPDIR`.
    pub fn start(
        program: &Path,
        arguments: &[String],
        environment: &[(&str, OsString)],
    ) -> Result<Self> {
        Self::start_with(program, arguments, environment, KillScope::WholeGroup)
    }

    fn start_with(
        program: &Path,
        arguments: &[String],
        environment: &[(&str, OsString)],
        kill_scope: KillScope,
    ) -> Result<Self> {
        Self::spawn(program, kill_scope, |command, temp_dir| {
            command.args(arguments).envs(environment.iter().cloned());
            // A snap has a /tmp of its own, in which this folder does not exist.
            if !program.starts_with("/snap") {
                command.envs(
                    ["TMPDIR", "MAC_CHROMIUM_TMPDIR", "TMP", "TEMP"].map(|name| (name, temp_dir)),
                );
            }
            if !environment.iter().any(|it| it.0 == "LC_ALL") {
                command.envs(missing_locale_variable().map(|name| (name, "C.UTF-8")));
            }
            Ok(())
        })
    }

    /// Starts a program after `prepare` has set up its command. That gets the temporary folder, and a command that has
    /// no input and writes to the log.
    pub fn spawn(
        program: &Path,
        kill_scope: KillScope,
        prepare: impl FnOnce(&mut Command, &Path) -> std::io::Result<()>,
    ) -> Result<Self> {
        let name = program
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let failed = |error: std::io::Error| {
            Error::start(format!("cannot start {}: {error}", program.display()))
        };
        let temp_dir = tempfile::Builder::new()
            .prefix("onelook-")
            .tempdir_in(temp_root())
            .map_err(failed)?;
        let log = std::fs::File::create(temp_dir.path().join("log")).map_err(failed)?;
        let mut command = Command::new(program);
        command
            .stdin(Stdio::null())
            .stdout(log.try_clone().map_err(failed)?)
            .stderr(log);
        prepare(&mut command, temp_dir.path()).map_err(failed)?;
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        // CREATE_NEW_PROCESS_GROUP keeps Ctrl-C from ending it first, so `taskkill` can still find its children.
        #[cfg(windows)]
        std::os::windows::process::CommandExt::creation_flags(&mut command, 0x200);
        let child = command.spawn().map_err(failed)?;
        Ok(Self {
            watchdog: watchdog::start(&child, temp_dir.path(), kill_scope),
            kill_scope,
            child,
            name,
            temp_dir,
        })
    }

    /// Starts a server on a free loopback port, and waits until it listens.
    pub async fn start_server(
        program: &Path,
        arguments: impl Fn(u16) -> Vec<String>,
        environment: &[(&str, OsString)],
        kill_scope: KillScope,
    ) -> Result<(Self, url::Url)> {
        let mut tries_left = 3;
        loop {
            let port = free_port()?;
            let mut process = Self::start_with(program, &arguments(port), environment, kill_scope)?;
            let listening =
                |_: &Self| std::net::TcpStream::connect((Ipv4Addr::LOCALHOST, port)).ok();
            let url = format!("http://127.0.0.1:{port}/")
                .parse()
                .map_err(|_| Error::start("bad address"));
            tries_left -= 1;
            match process.wait_until(listening).await {
                Ok(_) => return url.map(|url| (process, url)),
                // Another program can take the port between `free_port` and the server's bind.
                Err(_)
                    if tries_left > 0
                        && ["in use", "bind() failed"]
                            .iter()
                            .any(|sign| process.log().contains(sign)) => {}
                Err(error) => return Err(error),
            }
        }
    }

    /// Polls `ready` until it gives a value. It fails, with the end of the log, if the process ends or takes too long.
    pub async fn wait_until<T>(&mut self, ready: impl Fn(&Self) -> Option<T>) -> Result<T> {
        let (started, mut backoff) = (Instant::now(), Backoff::default());
        loop {
            let problem = match self.child.try_wait() {
                Ok(Some(status)) => format!("ended at once ({status})"),
                _ if started.elapsed() > START_TIMEOUT => {
                    format!("was not ready after {} s", START_TIMEOUT.as_secs())
                }
                _ => match ready(self) {
                    Some(value) => return Ok(value),
                    None => {
                        backoff.wait().await;
                        continue;
                    }
                },
            };
            return Err(Error::start(format!(
                "{} {problem}{}",
                self.name,
                last_lines(&self.log())
            )));
        }
    }

    /// Its temporary folder, which is removed with it even if this process is killed on Unix.
    pub fn temp_dir(&self) -> &Path {
        self.temp_dir.path()
    }

    /// The child itself, for its pipes and its exit status.
    pub fn child(&mut self) -> &mut Child {
        &mut self.child
    }

    /// All that it has written to its standard output and error.
    pub fn log(&self) -> String {
        String::from_utf8_lossy(
            &std::fs::read(self.temp_dir.path().join("log")).unwrap_or_default(),
        )
        .into_owned()
    }

    /// Asks it to end, gives it a moment to clean up, and then kills what is left.
    pub async fn stop(mut self) {
        self.terminate().await;
    }

    /// Sends SIGTERM and waits a moment for it to end. Windows has no such signal, so there it does nothing.
    pub(crate) async fn terminate(&mut self) {
        #[cfg(unix)]
        self.signal(rustix::process::Signal::TERM);
        let (asked, mut backoff) = (Instant::now(), Backoff::default());
        while cfg!(unix)
            && matches!(self.child.try_wait(), Ok(None))
            && asked.elapsed() < STOP_TIMEOUT
        {
            backoff.wait().await;
        }
    }

    #[cfg(unix)]
    fn signal(&self, signal: rustix::process::Signal) {
        let id = rustix::process::Pid::from_child(&self.child);
        // It fails only when there is nothing left to end.
        let _ = match self.kill_scope {
            KillScope::WholeGroup => rustix::process::kill_process_group(id, signal),
            KillScope::ExceptEmulators => rustix::process::kill_process(id, signal),
        };
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        match (self.kill_scope, &mut self.watchdog) {
            // `wait` closes the watchdog's input, so that it kills all of the group but the emulators.
            (KillScope::ExceptEmulators, Some(watchdog)) => drop(watchdog.wait()),
            (KillScope::ExceptEmulators, None) => {}
            (KillScope::WholeGroup, _) => {
                #[cfg(unix)]
                self.signal(rustix::process::Signal::KILL);
                #[cfg(windows)]
                let _ = Command::new("taskkill")
                    .args(["/T", "/F", "/PID", &self.child.id().to_string()])
                    .output();
            }
        }
        for child in self.watchdog.iter_mut().chain([&mut self.child]) {
            let _ = (child.kill(), child.wait());
        }
        // A child that is still dying can add a file while the folder is being removed.
        let _ = (0..20).find(|_| std::fs::remove_dir_all(self.temp_dir.path()).is_ok());
    }
}

/// The last five lines of a log that are not blank, each indented on a new line, to append to an error.
pub fn last_lines(log: &str) -> String {
    let last: Vec<&str> = log
        .lines()
        .filter(|it| !it.trim().is_empty())
        .rev()
        .take(5)
        .collect();
    last.iter()
        .rev()
        .map(|line| format!("\n  {}", shorten(line, 400)))
        .collect()
}

/// Where temporary folders go. Chromium puts a socket 61 bytes below this, and on Linux a socket's path may have at
/// most 107 bytes, so a long `TMPDIR` gives way to `/tmp`.
fn temp_root() -> PathBuf {
    let usual = std::env::temp_dir();
    if cfg!(target_os = "linux") && usual.as_os_str().len() > 44 {
        "/tmp".into()
    } else {
        usual
    }
}

/// The variable to set if Linux has no locale but `C`, as in most containers. Without a UTF-8 locale, a browser's
/// driver cannot find a file with an accent in its name.
fn missing_locale_variable() -> Option<&'static str> {
    let set = |name| Some((name, std::env::var(name).ok().filter(|it| !it.is_empty())?));
    match ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(set) {
        _ if !cfg!(target_os = "linux") => None,
        Some((name, value)) => matches!(&*value, "C" | "POSIX").then_some(name),
        None => Some("LANG"),
    }
}
