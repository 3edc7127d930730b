//! A session that stays open.

mod mcp;
mod page_files;
mod record;
mod shell;
mod watch;

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};

use crate::support::LONGEST_WAIT;
use crate::support::project::Project;

/// A run that a test talks to through pipes.
pub struct Running {
    child: Child,
    lines: Receiver<String>,
}

impl Running {
    pub fn start(mut command: Command) -> Self {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (output, (sender, lines)) = (BufReader::new(child.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            output
                .lines()
                .map_while(Result::ok)
                .try_for_each(|it| sender.send(it))
        });
        Self { child, lines }
    }

    pub fn send(&mut self, line: &str) {
        writeln!(self.child.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    /// What it prints up to the first line that has this.
    pub fn until(&self, part: &str) -> String {
        let mut said = String::new();
        while !said.contains(part) {
            said += &(self
                .lines
                .recv_timeout(LONGEST_WAIT)
                .unwrap_or_else(|_| panic!("no `{part}` in:\n{said}"))
                + "\n");
        }
        said
    }

    pub fn interrupt(&self) {
        signal("INT", self.child.id());
    }

    /// Closes its input, and gives its exit status.
    pub fn end(mut self, project: &Project) -> i32 {
        let status = self.child.wait().unwrap().code().unwrap();
        project.assert_nothing_left_behind();
        status
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}

fn signal(name: &str, id: u32) {
    assert!(
        Command::new("kill")
            .args(["-s", name, &id.to_string()])
            .status()
            .unwrap()
            .success()
    );
}

fn kill_browser(project: &Project) {
    let is_browser =
        |command: &str| command.contains("--user-data-dir") && !command.contains("--type=");
    for (id, _) in project
        .processes()
        .into_iter()
        .filter(|(_, command)| is_browser(command))
    {
        // Its launcher may have gone with it.
        let _ = Command::new("kill")
            .args(["-s", "KILL", &id.to_string()])
            .output();
    }
}
