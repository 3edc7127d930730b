//! Finds and starts a browser's driver on this machine.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use onelook_config::internal::{ErrorExt, Settings};
use onelook_host::process::{self, KillScope, Process};
use url::Url;

use super::browser::Browser;
use super::{fetch, headless_shell, installed, options};
use crate::{Error, Finding, Result};

/// The driver that the config names, that is on `PATH`, or that can be fetched.
pub(super) async fn driver(settings: &Settings) -> Result<PathBuf> {
    let browser = Browser::of(settings);
    let has_program = browser
        .program(settings)?
        .or(headless_shell::choose(settings)?)
        .is_some();
    if let Some(driver) = browser.driver(settings)? {
        return Ok(driver);
    }
    let (name, install_hint) = (browser.driver_name, browser.install_hint);
    if browser.is_driver_downloadable && !has_program {
        return Err(Error::start(format!(
            "no browser was found, and {name} is not on PATH. {install_hint}, or set `browser_path`"
        )));
    }
    let fetched = fetch::driver(settings).await;
    fetched.map_err(|cause| {
        Error::start(format!(
            "{name} is not on PATH, and {cause}. {install_hint}, or set `driver_path`"
        ))
    })
}

/// Starts the driver. Gives its URL, and the processes that must live as long as it is used, the driver first.
pub(super) async fn start(driver: &Path, settings: &Settings) -> Result<(Url, Vec<Process>)> {
    let browser = Browser::of(settings);
    let (mut processes, mut environment) = (Vec::new(), Vec::<(&str, OsString)>::new());
    if browser.needs_virtual_display && options::is_headless(settings) {
        let (xvfb, display) = start_xvfb(settings).await?;
        processes.push(xvfb);
        environment.extend([("DISPLAY", display.into()), ("GDK_BACKEND", "x11".into())]);
    }
    environment.extend(settings.text("timezone").map(|zone| ("TZ", zone.into())));
    // Firefox takes its formats from the system's locale.
    let locale = settings.text("locale").filter(|_| !browser.is_chromium);
    environment
        .extend(locale.map(|it| ("LC_ALL", format!("{}.UTF-8", it.replace('-', "_")).into())));
    let arguments = |port: u16| {
        let words = browser.driver_arguments.split(' ');
        words
            .map(|word| word.replace("{port}", &port.to_string()))
            .collect()
    };
    let (process, url) =
        Process::start_server(driver, arguments, &environment, KillScope::WholeGroup).await?;
    processes.insert(0, process);
    Ok((url, processes))
}

/// Starts a virtual display, and gives its name for `DISPLAY`. Xvfb picks a free number and prints it.
async fn start_xvfb(settings: &Settings) -> Result<(Process, String)> {
    let missing = || {
        Error::start("headless WebKit needs Xvfb (Debian: apt-get install xvfb), or pass --headed")
    };
    let (program, (width, height)) = (
        process::find_on_path(&["Xvfb"]).ok_or_else(missing)?,
        options::window_size(settings),
    );
    let arguments = [
        "-displayfd",
        "1",
        "-nolisten",
        "tcp",
        "-noreset",
        "-screen",
        "0",
        &format!("{width}x{height}x24"),
    ];
    let mut xvfb = Process::start(&program, &arguments.map(String::from), &[])?;
    let announced = |xvfb: &Process| xvfb.log().lines().find_map(|line| line.parse::<u32>().ok());
    let number = xvfb.wait_until(announced).await?;
    Ok((xvfb, format!(":{number}")))
}

/// Checks the browser, its driver and their versions, for `onelook doctor`.
pub(crate) async fn diagnose(settings: &Settings) -> Vec<Finding> {
    let shell = headless_shell::choose(settings);
    let browser = Browser::of(settings);
    let (install_hint, name) = (browser.install_hint, browser.driver_name);
    let describe = async |program: PathBuf| {
        let version = match installed::version_beside(&program) {
            Some(version) => Ok(version),
            None => process::output(&program, &["--version"]).await,
        };
        match version {
            Ok(version) => Ok(format!(
                "{} ({})",
                version.lines().next().unwrap_or_default(),
                program.display()
            )),
            Err(_) if browser.is_system_component => Ok(program.display().to_string()),
            Err(cause) => Err(format!("{cause}. {install_hint}")),
        }
    };
    let found = shell.and_then(|shell| {
        Ok(shell
            .or(browser.program(settings)?)
            .or_else(|| browser.installed(settings)))
    });
    let program = match found {
        Ok(Some(program)) => describe(program).await,
        Ok(None) if !browser.is_driver_downloadable => Ok(format!("left to {name} to find")),
        Ok(None) => Err(format!(
            "not on PATH. {install_hint}, or set `browser_path`"
        )),
        Err(error) => Err(error.to_string()),
    };
    let found = match browser.driver(settings) {
        Ok(None) => Ok(fetch::cached(settings).await),
        found => found,
    };
    let mut driver = match (found, fetch::why_unavailable(browser)) {
        (Ok(Some(driver)), _) => describe(driver).await,
        (Ok(None), None) => Ok(format!("{name} is not on PATH, and will be downloaded")),
        (Ok(None), Some(cause)) => Err(format!(
            "{name} is not on PATH, and {cause}. {install_hint}, or set `driver_path`"
        )),
        (Err(error), _) => Err(error.to_string()),
    };
    let major = |found: &Result<String, String>| installed::major_version(found.as_ref().ok()?);
    if browser.needs_matching_driver
        && let Some((has, needs)) = major(&driver).zip(major(&program))
        && has != needs
    {
        driver = Err(format!(
            "{name} is version {has} and the browser is {needs}. Install {name} {needs}"
        ));
    }
    let mut findings = vec![
        Finding::new("browser", program),
        Finding::new("driver", driver),
    ];
    if browser.needs_virtual_display && options::is_headless(settings) {
        let xvfb = process::find_on_path(&["Xvfb"]).map(|program| program.display().to_string());
        findings.push(Finding::new(
            "Xvfb",
            xvfb.ok_or_else(|| format!("not on PATH. {install_hint}")),
        ));
    }
    findings
}
