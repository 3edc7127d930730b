//! Choosing a browser and its driver, among programs that are scripts.

use crate::support::assert_lacks;
use crate::support::http::{self, free_port};
use crate::support::machine::{HOME, machine, program};
use crate::support::project::Project;

#[test]
fn of_several_browsers_the_one_that_fits_the_driver_is_chosen() {
    let chosen = |programs: &[(&str, &str)]| machine("", programs).run(&["doctor"]).stdout;
    let browsers = [
        ("chromium", "echo Chromium 140.0"),
        ("google-chrome", "echo Google Chrome 141.0"),
    ];
    for (driver, browser) in [
        ("140", "Chromium 140"),
        ("141", "Google Chrome 141"),
        ("99", "Google Chrome 141"),
    ] {
        let script = format!("echo ChromeDriver {driver}.0");
        crate::support::assert_has(
            &chosen(&[&browsers[..], &[("chromedriver", &script)]].concat()),
            browser,
        );
    }
    let snap = [
        (
            "chromium-browser",
            "echo Chromium 140.0 # exec /snap/bin/chromium",
        ),
        ("chromedriver", "echo 1.0"),
        ("chromium.chromedriver", "echo 140.0"),
    ];
    crate::support::assert_has(&chosen(&snap), "chromium.chromedriver");
    assert_lacks(
        &machine("", &snap)
            .run(&["config", "--json"])
            .exits(0)
            .stdout,
        "binary",
    );

    let windows = machine(
        "browser_path: app/chrome.exe",
        &[("chromedriver", "echo ChromeDriver 140.0")],
    )
    .with("app/141.0.7.1/chrome.dll", "");
    program(&windows, "app/chrome.exe", "exit 0");
    windows.run(&["doctor"]).exits(1).says("the browser is 141");
    assert_lacks(
        &machine("", &[])
            .run(&["run"])
            .exits(2)
            .says("no browser was found")
            .text(),
        "DriverVersion",
    );
}

#[test]
fn the_snap_of_firefox_is_a_sound_set_up() {
    let programs = [
        (
            "firefox",
            "echo Mozilla Firefox 150.0 # exec /snap/bin/firefox",
        ),
        ("geckodriver", "echo geckodriver 0.37.0"),
    ];
    let project = machine("browser: firefox", &programs);
    let report = project.run(&["doctor"]).says("Mozilla Firefox 150.0");
    assert_lacks(&report.text(), "not on PATH");
    assert_lacks(
        &project.run(&["config", "--json"]).exits(0).stdout,
        "binary",
    );
}

#[test]
fn safari_is_started_once_whatever_the_jobs() {
    for (browser, driver, starts) in [("safari", "safaridriver", 1), ("edge", "msedgedriver", 2)] {
        let counting = (driver, "echo started >> starts; exit 1");
        let project = machine(&format!("browser: {browser}"), &[counting]);
        project.run(&["run", "--jobs", "2"]).exits(2);
        assert_eq!(project.read("starts").lines().count(), starts, "{browser}");
    }
}

#[test]
fn a_proxy_that_is_down_is_named() {
    let project = Project::web("server_url: 'http://grid.invalid:4444'").with_scenarios(HOME);
    let proxy = format!("http://127.0.0.1:{}", free_port());
    let project = ["HTTP_PROXY", "http_proxy"]
        .iter()
        .fold(project, |project, name| project.with_variable(name, &proxy));
    project
        .with_variable("NO_PROXY", "")
        .with_variable("no_proxy", "")
        .run(&["run"])
        .exits(2)
        .says("HTTP_PROXY is set")
        .says("add grid.invalid to NO_PROXY");
}

#[test]
fn edge_and_safari_get_their_own_capabilities_and_drivers() {
    for (browser, name, driver) in [
        ("edge", "MicrosoftEdge", "msedgedriver"),
        ("safari", "safari", "safaridriver"),
    ] {
        let project =
            Project::web(&format!("browser: {browser}")).with_variable("PATH", "/nowhere");
        let capabilities = &project.run(&["config", "--json"]).exits(0).json()["capabilities"][0];
        assert_eq!(
            (
                capabilities["browserName"].as_str(),
                capabilities["ms:edgeOptions"].is_object()
            ),
            (Some(name), browser == "edge")
        );
        project
            .run(&["doctor"])
            .exits(1)
            .says(&format!("{driver} is not on PATH"));
    }
}

#[test]
fn headed_drops_the_headless_argument() {
    let proxy = crate::support::proxy::Proxy::start(http::free_port(), |_| None);
    let project = Project::web(&format!("server_url: '{}'", proxy.url))
        .with_scenarios("Scenario: S\n * I reload");
    project.run(&["run"]).exits(2);
    project.run(&["run", "--headed"]).exits(2);
    assert_eq!(
        proxy
            .seen()
            .iter()
            .map(|request| request.body.contains("--headless"))
            .collect::<Vec<_>>(),
        [true, false]
    );
}
