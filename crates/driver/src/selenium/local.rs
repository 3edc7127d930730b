//! Finds and starts a browser's driver on this machine.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use url::Url;

use super::browser::Browser;
use super::{fetch, installed, options};
use crate::process::{self, Process};
use crate::{Error, Finding, Result};
use onelook_config::Settings;

/// The driver that the config names, that is on `PATH`, or that can be fetched.
pub(super) async fn driver(settings: &Settings) -> Result<PathBuf> {
    let browser = Browser::of(settings);
    let has_program = browser
        .program(settings)?
        .or(super::shell::choose(settings)?)
        .is_some();
    if let Some(driver) = browser.driver(settings)? {
        return Ok(driver);
    }
    let (name, remedy) = (browser.driver_name, browser.remedy);
    if browser.is_driver_downloadable && !has_program {
        return Err(Error::start(format!(
            "no browser was found, and {name} is not on PATH. {remedy}, or set `browser_path`"
        )));
    }
    let fetched = fetch::driver(settings).await;
    fetched.map_err(|cause| {
        Error::start(format!(
            "{name} is not on PATH, and {cause}. {remedy}, or set `driver_path`"
        ))
    })
}

/// Gives the driver's address, and the processes that must live as long as it is used.
pub(super) async fn start(driver: &Path, settings: &Settings) -> Result<(Url, Vec<Process>)> {
    let browser = Browser::of(settings);
    let (mut processes, mut environment) = (Vec::new(), Vec::<(&str, OsString)>::new());
    if browser.needs_a_screen && options::is_headless(settings) {
        let (screen, display) = virtual_screen(settings).await?;
        processes.push(screen);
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
    let (process, address) = Process::serve(
        driver,
        arguments,
        &environment,
        crate::process::Ending::WholeGroup,
    )
    .await?;
    processes.insert(0, process);
    Ok((address, processes))
}

async fn virtual_screen(settings: &Settings) -> Result<(Process, String)> {
    let missing = || {
        Error::start("headless WebKit needs Xvfb (Debian: apt-get install xvfb), or pass --headed")
    };
    let (program, (width, height)) = (
        process::on_path(&["Xvfb"]).ok_or_else(missing)?,
        options::window(settings),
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
    let mut screen = Process::start(&program, &arguments.map(String::from), &[])?;
    let announced = |screen: &Process| {
        screen
            .log()
            .lines()
            .find_map(|line| line.parse::<u32>().ok())
    };
    let number = screen.wait_until(announced).await?;
    Ok((screen, format!(":{number}")))
}

pub(crate) async fn diagnose(settings: &Settings) -> Vec<Finding> {
    let shell = super::shell::choose(settings);
    let browser = Browser::of(settings);
    let (remedy, name) = (browser.remedy, browser.driver_name);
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
            Err(_) if browser.is_part_of_the_system => Ok(program.display().to_string()),
            Err(cause) => Err(format!("{cause}. {remedy}")),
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
        Ok(None) => Err(format!("not on PATH. {remedy}, or set `browser_path`")),
        Err(error) => Err(error.to_string()),
    };
    let found = match browser.driver(settings) {
        Ok(None) => Ok(fetch::cached(settings).await),
        found => found,
    };
    let mut driver = match (found, fetch::obstacle(browser)) {
        (Ok(Some(driver)), _) => describe(driver).await,
        (Ok(None), None) => Ok(format!("{name} is not on PATH, and will be downloaded")),
        (Ok(None), Some(cause)) => Err(format!(
            "{name} is not on PATH, and {cause}. {remedy}, or set `driver_path`"
        )),
        (Err(error), _) => Err(error.to_string()),
    };
    let major = |found: &Result<String, String>| installed::major(found.as_ref().ok()?);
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
    if browser.needs_a_screen && options::is_headless(settings) {
        let screen = process::on_path(&["Xvfb"]).map(|program| program.display().to_string());
        findings.push(Finding::new(
            "Xvfb",
            screen.ok_or_else(|| format!("not on PATH. {remedy}")),
        ));
    }
    findings
}
