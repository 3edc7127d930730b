//! Kills a child's process group when onelook itself dies.

use std::path::Path;
use std::process::Child;
#[cfg(unix)]
use std::process::{Command, Stdio};

/// Which processes are killed along with a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KillScope {
    /// Its whole process group.
    WholeGroup,
    /// Its group except Android emulators, which take minutes to boot and can corrupt their disks when killed.
    ExceptEmulators,
}

/// Starts a shell that kills the child's group and removes `temp_dir` once its standard input closes. That also happens
/// when this process dies without running destructors, as on SIGKILL or on Ctrl-C in a user's own test.
#[cfg(unix)]
pub(super) fn start(child: &Child, temp_dir: &Path, kill_scope: KillScope) -> Option<Child> {
    let end = match kill_scope {
        KillScope::WholeGroup => r#"kill -s KILL -- "-$1""#,
        // The emulator and its helpers are all in the SDK's `emulator` folder.
        KillScope::ExceptEmulators => {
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
        .arg(temp_dir);
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .ok()
}

/// Other systems have no watchdog, so a child outlives a onelook that is killed.
#[cfg(not(unix))]
pub(super) fn start(_: &Child, _: &Path, _: KillScope) -> Option<Child> {
    None
}
