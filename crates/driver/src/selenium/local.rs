//! Finds and starts a browser's driver on this machine.

use std::ffi::OsString;
use std::path::PathBuf;

use thirtyfour::manager::{Status, WebDriverManager};
use url::Url;

use super::browser::Browser;
use super::{capabilities, options};
use crate::process::{self, Process};
use crate::{Error, Finding, Result, variables};
use onelook_config::Settings;

/// Gives the driver's address, and the processes that must live as long as it is used.
pub(super) async fn start(settings: &Settings) -> Result<(Url, Vec<Process>)> {
    let browser = Browser::of(settings);
    browser.program(settings)?;
    let driver = match browser.driver(settings)? {
        Some(driver) => driver,
        None => download(browser, settings).await.map_err(|cause| {
            let name = browser.driver_name;
            Error::start(format!(
                "{name} is not on PATH, and {cause}. {}, or set `driver_path`",
                browser.remedy
            ))
        })?,
    };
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
        &driver,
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

fn may_download(browser: &Browser) -> Result<(), String> {
    if !browser.is_driver_downloadable {
        return Err("it cannot be downloaded".into());
    }
    match variables::from_environment("ONELOOK_OFFLINE") {
        Some(_) => Err("ONELOOK_OFFLINE forbids a download".into()),
        None => Ok(()),
    }
}

/// Has thirtyfour's manager fetch the driver into its cache. Starting it is left to us, so that it gets a
/// process group and our HTTP client.
async fn download(browser: &Browser, settings: &Settings) -> Result<PathBuf, String> {
    may_download(browser)?;
    let (sender, mut fetched) = tokio::sync::mpsc::unbounded_channel();
    let manager = WebDriverManager::builder().on_status(move |status| {
        if let Status::DriverCacheHit { path, .. } | Status::DriverArchiveExtracted { path, .. } =
            status
        {
            let _ = sender.send(path.clone());
        }
    });
    let (manager, capabilities) = (
        manager.build(),
        capabilities::of(settings, true).map_err(|error| error.to_string())?,
    );
    let failure = tokio::select! {
        biased;
        Some(path) = fetched.recv() => return Ok(path),
        launched = manager.launch(capabilities) => launched.err(),
    };
    let cause = failure
        .map(|error| onelook_source::text::tidy(&error.to_string()))
        .unwrap_or_default();
    fetched
        .try_recv()
        .map_err(|_| format!("downloading it failed ({cause})"))
}

pub(crate) async fn diagnose(settings: &Settings) -> Vec<Finding> {
    let shell = super::shell::choose(settings);
    let browser = Browser::of(settings);
    let (remedy, name) = (browser.remedy, browser.driver_name);
    let describe = async |program: PathBuf| match process::output(&program, &["--version"]).await {
        Ok(version) => Ok(format!(
            "{} ({})",
            version.lines().next().unwrap_or_default(),
            program.display()
        )),
        Err(_) if browser.is_part_of_the_system => Ok(program.display().to_string()),
        Err(cause) => Err(format!("{cause}. {remedy}")),
    };
    let found_by_driver = !cfg!(target_os = "linux") || browser.is_part_of_the_system;
    let program = match shell.and_then(|shell| Ok(shell.or(browser.program(settings)?))) {
        Ok(Some(program)) => describe(program).await,
        Ok(None) if found_by_driver => Ok(format!("left to {name} to find")),
        Ok(None) => Err(format!("not on PATH. {remedy}, or set `browser_path`")),
        Err(error) => Err(error.to_string()),
    };
    let mut driver = match (browser.driver(settings), may_download(browser)) {
        (Ok(Some(driver)), _) => describe(driver).await,
        (Ok(None), Ok(())) => Ok(format!("{name} is not on PATH, and will be downloaded")),
        (Ok(None), Err(cause)) => Err(format!(
            "{name} is not on PATH, and {cause}. {remedy}, or set `driver_path`"
        )),
        (Err(error), _) => Err(error.to_string()),
    };
    let major = |found: &Result<String, String>| {
        found
            .as_ref()
            .ok()?
            .split(' ')
            .find_map(|word| word.split_once('.')?.0.parse::<u32>().ok())
    };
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
