//! An Appium server that onelook starts.

use url::Url;

use crate::process::{self, Ending, Process};
use crate::selenium::browser::configured_program;
use crate::{Error, Result, Target, files};
use onelook_config::Settings;

pub(super) fn program(settings: &Settings) -> Result<std::path::PathBuf> {
    let missing = || {
        Error::start(
            "appium is not on PATH. Install it (npm install -g appium), or set `appium_path` or `server_url`",
        )
    };
    configured_program(settings, "appium_path")?
        .or_else(|| process::on_path(&["appium"]))
        .ok_or_else(missing)
}

pub(super) async fn start(target: &Target) -> Result<(Url, Process)> {
    let is_android = target.settings().text("platform") == Some("android");
    let arguments = |port: u16| {
        // At `debug`, Appium logs what is typed even when it is told not to.
        let mut words =
            format!("--address 127.0.0.1 --port {port} --log-level info --log-no-colors");
        if is_android && !crate::variables::is_offline() {
            // A web view needs the chromedriver of its own version, which only the device can tell.
            words += " --allow-insecure uiautomator2:chromedriver_autodownload";
        }
        words.split(' ').map(String::from).collect()
    };
    let ending = if is_android {
        Ending::SparingEmulators
    } else {
        Ending::WholeGroup
    };
    let (process, address) =
        Process::serve(&program(target.settings())?, arguments, &[], ending).await?;
    Ok((address, process))
}

/// Saves the server's log in the output folder, and says where.
pub(super) fn keep_log(process: &Process, target: &Target) -> String {
    let name = if target.is_pooled() {
        format!("appium-{}.log", target.position() + 1)
    } else {
        "appium.log".into()
    };
    let path = target.output().join(files::slug(target.name())).join(name);
    match files::write(&path, target.secrets().mask(&process.log()).as_bytes()) {
        Ok(()) => format!("Appium's log: {}", files::shown(&path)),
        Err(error) => format!("Appium's log is lost: {error}"),
    }
}
