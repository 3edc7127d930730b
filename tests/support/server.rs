//! A program that a test starts, and ends by its own process group.

use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

pub fn signal(name: &str, id: impl std::fmt::Display) {
    Command::new("bash")
        .args(["-c", &format!("kill -{name} -- {id}")])
        .stderr(Stdio::null())
        .status()
        .unwrap();
}

pub struct Server(Child);

impl Server {
    pub fn start(command: &mut Command) -> Self {
        Self(
            command
                .process_group(0)
                .stdout(Stdio::null())
                .spawn()
                .unwrap_or_else(|error| panic!("{command:?}: {error}. Run scripts/test")),
        )
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        signal("KILL", format!("-{}", self.0.id()));
        self.0.wait().unwrap();
    }
}
