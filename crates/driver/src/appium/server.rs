//! Starting a local Appium server, and saving its log.

use onelook_config::internal::{ErrorExt, Settings, TargetExt, files, variables};
use onelook_host::process::{self, KillScope, Process};
use url::Url;

use crate::selenium::browser::configured_program;
use crate::{Error, Result, Target};

/// The path of `appium`: the target's `appium_path`, or else the one on `PATH`.
pub(super) fn program(settings: &Settings) -> Result<std::path::PathBuf> {
    let missing = || {
        Error::start(
            "appium is not on PATH. Install it (npm install -g appium), or set `appium_path` or `server_url`",
        )
    };
    configured_program(settings, "appium_path")?
        .or_else(|| process::find_on_path(&["appium"]))
        .ok_or_else(missing)
}

/// Starts a server on a free loopback port. An Android emulator that it boots is left running when it stops.
pub(super) async fn start(target: &Target) -> Result<(Url, Process)> {
    let is_android = target.settings().text("platform") == Some("android");
    let arguments = |port: u16| {
        // At `debug`, Appium logs what is typed even when it is told not to.
        let mut words =
            format!("--address 127.0.0.1 --port {port} --log-level info --log-no-colors");
        if is_android && !variables::is_offline() {
            // A web view needs the chromedriver of its own version, which only the device can tell.
            words += " --allow-insecure uiautomator2:chromedriver_autodownload";
        }
        words.split(' ').map(String::from).collect()
    };
    let kill_scope = if is_android {
        KillScope::ExceptEmulators
    } else {
        KillScope::WholeGroup
    };
    let (process, address) =
        Process::start_server(&program(target.settings())?, arguments, &[], kill_scope).await?;
    Ok((address, process))
}

/// Saves the server's log in the output folder, with secrets masked. Returns a line that says where.
pub(super) fn save_log(process: &Process, target: &Target) -> String {
    let name = if target.is_pooled() {
        format!("appium-{}.log", target.position() + 1)
    } else {
        "appium.log".into()
    };
    let path = target.output().join(files::slug(target.name())).join(name);
    match files::write(&path, target.secrets().mask(&process.log()).as_bytes()) {
        Ok(()) => format!("Appium's log: {}", files::display_path(&path)),
        Err(error) => format!("Appium's log is lost: {error}"),
    }
}
