//! Programs that onelook starts. Each leads a process group of its own, so that it ends with its children.

use std::ffi::OsString;
use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::poll::Pace;
use crate::{Error, Result};

const STARTUP: Duration = Duration::from_secs(90);

/// What ends along with a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    WholeGroup,
    /// An emulator takes minutes to boot, and can lose its disk when it is killed.
    SparingEmulators,
}

pub(crate) struct Process {
    child: Child,
    name: String,
    watchdog: Option<Child>,
    ending: Ending,
    /// Holds its log and, through `TMPDIR`, the profiles that it makes.
    scratch: TempDir,
}

impl Process {
    pub fn start(
        program: &Path,
        arguments: &[String],
        environment: &[(&str, OsString)],
    ) -> Result<Self> {
        Self::start_with(program, arguments, environment, Ending::WholeGroup)
    }

    fn start_with(
        program: &Path,
        arguments: &[String],
        environment: &[(&str, OsString)],
        ending: Ending,
    ) -> Result<Self> {
        Self::spawn(program, ending, |command, scratch| {
            command.args(arguments).envs(environment.iter().cloned());
            // A snap has a /tmp of its own, in which this folder does not exist.
            if !program.starts_with("/snap") {
                command.envs(
                    ["TMPDIR", "MAC_CHROMIUM_TMPDIR", "TMP", "TEMP"].map(|name| (name, scratch)),
                );
            }
            if !environment.iter().any(|it| it.0 == "LC_ALL") {
                command.envs(lacking_locale().map(|name| (name, "C.UTF-8")));
            }
            Ok(())
        })
    }

    /// `prepare` gets a command that has no input and writes to the log, and the scratch folder.
    pub fn spawn(
        program: &Path,
        ending: Ending,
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
        let scratch = tempfile::Builder::new()
            .prefix("onelook-")
            .tempdir_in(temporary_folder())
            .map_err(failed)?;
        let log = std::fs::File::create(scratch.path().join("log")).map_err(failed)?;
        let mut command = Command::new(program);
        command
            .stdin(Stdio::null())
            .stdout(log.try_clone().map_err(failed)?)
            .stderr(log);
        prepare(&mut command, scratch.path()).map_err(failed)?;
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        // Its own group keeps a Ctrl-C from it, so that its children can still be found by its id.
        #[cfg(windows)]
        std::os::windows::process::CommandExt::creation_flags(&mut command, 0x200);
        let child = command.spawn().map_err(failed)?;
        Ok(Self {
            watchdog: watchdog(&child, scratch.path(), ending),
            ending,
            child,
            name,
            scratch,
        })
    }

    /// Starts a server on a free loopback port, and waits until it listens.
    pub async fn serve(
        program: &Path,
        arguments: impl Fn(u16) -> Vec<String>,
        environment: &[(&str, OsString)],
        ending: Ending,
    ) -> Result<(Self, url::Url)> {
        let mut tries_left = 3;
        loop {
            let port = free_port()?;
            let mut process = Self::start_with(program, &arguments(port), environment, ending)?;
            let listening =
                |_: &Self| std::net::TcpStream::connect((Ipv4Addr::LOCALHOST, port)).ok();
            let address = format!("http://127.0.0.1:{port}/")
                .parse()
                .map_err(|_| Error::start("bad address"));
            tries_left -= 1;
            match process.wait_until(listening).await {
                Ok(_) => return address.map(|address| (process, address)),
                // Another program can take the port between our look and the server's bind.
                Err(_)
                    if tries_left > 0
                        && ["in use", "bind() failed"]
                            .iter()
                            .any(|sign| process.log().contains(sign)) => {}
                Err(error) => return Err(error),
            }
        }
    }

    pub async fn wait_until<T>(&mut self, ready: impl Fn(&Self) -> Option<T>) -> Result<T> {
        let (started, mut pace) = (Instant::now(), Pace::default());
        loop {
            let trouble = match self.child.try_wait() {
                Ok(Some(status)) => format!("ended at once ({status})"),
                _ if started.elapsed() > STARTUP => {
                    format!("was not ready after {} s", STARTUP.as_secs())
                }
                _ => match ready(self) {
                    Some(value) => return Ok(value),
                    None => {
                        pace.tick().await;
                        continue;
                    }
                },
            };
            return Err(Error::start(format!(
                "{} {trouble}{}",
                self.name,
                last_lines(&self.log())
            )));
        }
    }

    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    pub fn child(&mut self) -> &mut Child {
        &mut self.child
    }

    pub fn log(&self) -> String {
        String::from_utf8_lossy(&std::fs::read(self.scratch.path().join("log")).unwrap_or_default())
            .into_owned()
    }

    /// Asks it to end, and gives it a moment to tidy up before the rest is killed.
    pub async fn stop(mut self) {
        self.ask_to_end().await;
    }

    pub async fn ask_to_end(&mut self) {
        #[cfg(unix)]
        self.signal(rustix::process::Signal::TERM);
        let (asked, mut pace) = (Instant::now(), Pace::default());
        while cfg!(unix)
            && matches!(self.child.try_wait(), Ok(None))
            && asked.elapsed() < Duration::from_secs(2)
        {
            pace.tick().await;
        }
    }

    #[cfg(unix)]
    fn signal(&self, signal: rustix::process::Signal) {
        let id = rustix::process::Pid::from_child(&self.child);
        // It fails only when there is nothing left to end.
        let _ = match self.ending {
            Ending::WholeGroup => rustix::process::kill_process_group(id, signal),
            Ending::SparingEmulators => rustix::process::kill_process(id, signal),
        };
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        match (self.ending, &mut self.watchdog) {
            // Waiting closes its input, at which it picks out what to end.
            (Ending::SparingEmulators, Some(watchdog)) => drop(watchdog.wait()),
            (Ending::SparingEmulators, None) => {}
            (Ending::WholeGroup, _) => {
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
        let _ = (0..20).find(|_| std::fs::remove_dir_all(self.scratch.path()).is_ok());
    }
}

/// A shell that ends the child's group if this process dies with no chance to, as it does on SIGKILL or on
/// Ctrl-C in a user's own test. It learns of that when its standard input closes.
#[cfg(unix)]
fn watchdog(child: &Child, scratch: &Path, ending: Ending) -> Option<Child> {
    let end = match ending {
        Ending::WholeGroup => r#"kill -s KILL -- "-$1""#,
        // The emulator and its helpers are all in the SDK's `emulator` folder.
        Ending::SparingEmulators => {
            r#"kill -s KILL "$1"
            ps -A -ww -o pgid= -o pid= -o args= | while read -r group id command; do
                [ "$group" = "$1" ] && case "$command" in
                    */emulator/* | *qemu-system-* | *" -avd "*) ;;
                    *) kill -s KILL "$id" ;;
                esac
            done"#
        }
    };
    let script = format!(
        r#"read -r _; {end}; until rm -rf -- "$2" || [ $((tries += 1)) -gt 20 ]; do :; done"#
    );
    let mut command = Command::new("/bin/sh");
    command
        .args(["-c", &script, "onelook-watchdog", &child.id().to_string()])
        .arg(scratch);
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .ok()
}

#[cfg(not(unix))]
fn watchdog(_: &Child, _: &Path, _: Ending) -> Option<Child> {
    None
}

/// Each indented, after a line break.
pub(crate) fn last_lines(log: &str) -> String {
    let last: Vec<&str> = log
        .lines()
        .filter(|it| !it.trim().is_empty())
        .rev()
        .take(5)
        .collect();
    last.iter()
        .rev()
        .map(|line| format!("\n  {}", onelook_source::text::shorten(line, 400)))
        .collect()
}

/// Chromium puts a socket 61 bytes below it, and on Linux a socket's path may have 107.
fn temporary_folder() -> PathBuf {
    let usual = std::env::temp_dir();
    if cfg!(target_os = "linux") && usual.as_os_str().len() > 44 {
        "/tmp".into()
    } else {
        usual
    }
}

/// The variable to set where no locale is, as in a container. A driver finds no file with an accent otherwise.
fn lacking_locale() -> Option<&'static str> {
    let set = |name| Some((name, std::env::var(name).ok().filter(|it| !it.is_empty())?));
    match ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(set) {
        _ if !cfg!(target_os = "linux") => None,
        Some((name, value)) => matches!(&*value, "C" | "POSIX").then_some(name),
        None => Some("LANG"),
    }
}

pub(crate) fn free_port() -> Result<u16> {
    let address = std::net::TcpListener::bind((Ipv4Addr::LOCALHOST, 0))
        .and_then(|listener| listener.local_addr());
    address
        .map(|address| address.port())
        .map_err(|error| Error::start(format!("no free loopback port: {error}")))
}

pub(crate) fn on_path(names: &[&str]) -> Option<PathBuf> {
    names.iter().find_map(|name| which::which(name).ok())
}

pub(crate) fn is_root() -> bool {
    #[cfg(unix)]
    return rustix::process::geteuid().is_root();
    #[cfg(not(unix))]
    false
}

/// Runs a short command and gives all that it printed, or why it failed.
pub(crate) async fn output(program: &Path, arguments: &[&str]) -> Result<String, String> {
    let mut command = tokio::process::Command::new(program);
    let running = command
        .args(arguments)
        .stdin(Stdio::null())
        .kill_on_drop(true)
        .output();
    let shown = format!("{} {}", program.display(), arguments.join(" "));
    match tokio::time::timeout(STARTUP, running).await {
        Ok(Ok(output)) if output.status.success() => {
            Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
        }
        Ok(Ok(output)) => Err(format!(
            "`{shown}` failed: {}",
            String::from_utf8_lossy(&output.stderr).trim()
        )),
        Ok(Err(error)) => Err(format!("`{shown}` failed: {error}")),
        Err(_) => Err(format!("`{shown}` did not end")),
    }
}
