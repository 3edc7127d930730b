//! Questions about this machine: its programs, its ports and its user.

use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Duration;

use onelook_config::internal::ErrorExt;
use onelook_config::{Error, Result};

/// How long a server may take to listen, or a short command to end. It allows for a cold start on a busy machine.
pub(super) const START_TIMEOUT: Duration = Duration::from_secs(90);

/// A loopback port that is free now. Another program may still take it first.
pub fn free_port() -> Result<u16> {
    let address = std::net::TcpListener::bind((Ipv4Addr::LOCALHOST, 0))
        .and_then(|listener| listener.local_addr());
    address
        .map(|address| address.port())
        .map_err(|error| Error::start(format!("no free loopback port: {error}")))
}

/// The first of these programs that is on `PATH`.
pub fn find_on_path(names: &[&str]) -> Option<PathBuf> {
    names.iter().find_map(|name| which::which(name).ok())
}

/// Whether this process runs as root.
pub fn is_root() -> bool {
    #[cfg(unix)]
    return rustix::process::geteuid().is_root();
    #[cfg(not(unix))]
    false
}

/// Runs a short command and gives its standard output, or why it failed.
pub async fn output(program: &Path, arguments: &[&str]) -> Result<String, String> {
    let mut command = tokio::process::Command::new(program);
    let running = command
        .args(arguments)
        .stdin(Stdio::null())
        .kill_on_drop(true)
        .output();
    let command_line = format!("{} {}", program.display(), arguments.join(" "));
    match tokio::time::timeout(START_TIMEOUT, running).await {
        Ok(Ok(output)) if output.status.success() => {
            Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
        }
        Ok(Ok(output)) => Err(format!(
            "`{command_line}` failed: {}",
            String::from_utf8_lossy(&output.stderr).trim()
        )),
        Ok(Err(error)) => Err(format!("`{command_line}` failed: {error}")),
        Err(_) => Err(format!("`{command_line}` did not end")),
    }
}
