//! A user's project in a scratch folder, and the real binary run in it.

use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub struct Project {
    folder: TempDir,
    /// The binary's `TMPDIR`. Whatever it starts has this path in its environment.
    scratch: TempDir,
    environment: Vec<(String, String)>,
    /// When it was made, in the clock ticks since boot by which `/proc` dates a process.
    created: u64,
}

pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap_or(-1),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    pub fn text(&self) -> String {
        format!("{}{}", self.stdout, self.stderr)
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}", self.text());
        self
    }

    #[track_caller]
    pub fn says(self, part: &str) -> Self {
        super::assert_has(&self.text(), part);
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error} in:\n{}", self.text()))
    }
}

/// The process group and the start time in a `/proc/PID/stat`.
fn group_and_start(stat: &str) -> Option<(u32, u64)> {
    let fields: Vec<&str> = stat.rsplit(')').next()?.split(' ').collect();
    Some((fields.get(3)?.parse().ok()?, fields.get(20)?.parse().ok()?))
}

/// A tick is a hundredth of a second. This is a second early, so that no rounding can hide a process.
fn ticks_since_boot() -> u64 {
    let uptime = std::fs::read_to_string("/proc/uptime").unwrap_or_default();
    let seconds = uptime
        .split('.')
        .next()
        .and_then(|it| it.parse::<u64>().ok());
    seconds.unwrap_or(0).saturating_sub(1) * 100
}

impl Project {
    pub fn empty() -> Self {
        Self {
            folder: TempDir::new().unwrap(),
            scratch: TempDir::new().unwrap(),
            environment: Vec::new(),
            created: ticks_since_boot(),
        }
    }

    /// A project whose one target serves its `site` folder to Chromium.
    pub fn web(keys: &str) -> Self {
        let project = Self::empty().with("site/index.html", "<!doctype html><h1>Home</h1>");
        project.with(
            "config.yml",
            format!("timeout: 20s\ntargets:\n  web: {{backend: selenium, serve: site, {keys}}}\n"),
        )
    }

    pub fn copy_of(paths: &[&str]) -> Self {
        let project = Self::empty();
        let mut copy = Command::new("cp");
        copy.arg("-R")
            .args(paths.iter().map(|path| super::root().join(path)))
            .arg(project.root());
        assert!(copy.status().unwrap().success());
        project
    }

    pub fn demo() -> Self {
        let project = Self::copy_of(&["features", "config.yml"]);
        project.edit("config.yml", "timeout: 10s", "timeout: 30s");
        // Its baselines are those of the demo's own targets.
        std::fs::remove_file(project.path("features/looks.feature")).unwrap();
        std::fs::remove_dir_all(project.path("features/baselines")).unwrap();
        project
    }

    /// The demo's features and logins, with other targets.
    pub fn demo_on(config: String) -> Self {
        let project = Self::demo();
        let own = project.read("config.yml");
        let logins = &own[own.find("logins:").unwrap()..own.find("targets:").unwrap()];
        project.with("config.yml", config + "\n" + logins)
    }

    pub fn root(&self) -> &Path {
        self.folder.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    pub fn with_variable(mut self, name: &str, value: impl ToString) -> Self {
        self.environment.push((name.into(), value.to_string()));
        self
    }

    /// Writes `features/test.feature` around these scenarios.
    pub fn with_scenarios(self, scenarios: &str) -> Self {
        self.with(
            "features/test.feature",
            format!("Feature: Test\n{scenarios}\n"),
        )
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    #[track_caller]
    pub fn edit(&self, name: &str, from: &str, to: &str) {
        super::assert_has(&self.read(name), from);
        self.write(name, self.read(name).replace(from, to));
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_onelook"));
        command
            .args(arguments)
            .current_dir(self.root())
            .env("TMPDIR", self.scratch.path())
            .env("ONELOOK_OFFLINE", "1");
        command
            .env_remove("ONELOOK_TARGET")
            .env_remove("ONELOOK_USE_PHYSICAL")
            .envs(self.environment.clone());
        command
    }

    /// Runs the binary, and sees that it leaves no process and no temporary file behind.
    pub fn run(&self, arguments: &[&str]) -> Output {
        let output = Output::from(self.command(arguments).output().unwrap());
        self.assert_nothing_left_behind();
        output
    }

    pub fn assert_nothing_left_behind(&self) {
        super::eventually("the processes to end", || {
            self.processes().is_empty().then_some(())
        });
        let left: Vec<_> = std::fs::read_dir(self.scratch.path())
            .unwrap()
            .flatten()
            .map(|entry| entry.path())
            .collect();
        assert!(left.is_empty(), "left behind: {left:?}");
    }

    /// The id and command line of each process that this project's runs started.
    pub fn processes(&self) -> Vec<(u32, String)> {
        let mark = self.scratch.path().to_str().unwrap();
        let entries = std::fs::read_dir("/proc").into_iter().flatten().flatten();
        let ours = entries.filter_map(|entry| {
            let read = |name| {
                std::fs::read(entry.path().join(name))
                    .map(|bytes| String::from_utf8_lossy(&bytes).replace('\0', " "))
            };
            let id = entry.file_name().to_str()?.parse().ok()?;
            let (group, started) = group_and_start(&read("stat").ok()?)?;
            // Reading a process's memory is slow, and one that is older than the project cannot be its own.
            if started < self.created {
                return None;
            }
            let command = read("cmdline").ok()?;
            let is_marked = command.contains(mark) || read("environ").ok()?.contains(mark);
            Some((id, command, group, is_marked))
        });
        // A renderer overwrites its environment, and is known only by the driver that leads its group.
        let all: Vec<(u32, String, u32, bool)> = ours.collect();
        let is_ours = |id: u32| all.iter().any(|it| it.0 == id && it.3);
        all.iter()
            .filter(|it| it.3 || (is_ours(it.2) && !it.1.is_empty()))
            .map(|it| (it.0, it.1.clone()))
            .collect()
    }
}
