//! Finding, fetching and starting a browser and its driver.

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use crate::support::http::{Reply, free_port, serve};
use crate::support::project::{Output, Project};
use crate::support::site::{DEVTOOLS, WEBDRIVER};
use crate::support::{assert_lacks, eventually};

const HOME: &str = "Scenario: A\n * I open \"/\"\n * I should see \"Home\"\n";

fn program(project: &Project, name: &str, script: &str) {
    let path = std::env::var("PATH").unwrap();
    project.write(name, format!("#!/bin/sh\nPATH='{path}'\n{script}\n"));
    std::fs::set_permissions(project.path(name), PermissionsExt::from_mode(0o755)).unwrap();
}

/// A machine whose `PATH` has only these programs, and no driver in its cache.
fn machine(keys: &str, programs: &[(&str, &str)]) -> Project {
    let project = Project::web(keys).with_scenarios(&HOME.repeat(2));
    for (name, script) in programs.iter().chain(&[("rm", r#"exec rm "$@""#)]) {
        program(&project, &format!("bin/{name}"), script);
    }
    let [path, cache] = ["bin", "cache"].map(|it| project.path(it).display().to_string());
    project
        .with_variable("PATH", path)
        .with_variable("XDG_CACHE_HOME", cache)
}

/// Serves the real driver as Chrome for Testing would, and counts the requests.
fn with_mirror(project: Project) -> (Project, Arc<AtomicUsize>) {
    program(
        &project,
        "mirror/chromedriver-linux64/chromedriver",
        r#"exec chromedriver "$@""#,
    );
    let mut zip = Command::new("python3");
    zip.args(["-m", "zipfile", "-c", "driver.zip", "chromedriver-linux64"])
        .current_dir(project.path("mirror"));
    assert!(zip.status().unwrap().success());
    let archive = std::fs::read(project.path("mirror/driver.zip")).unwrap();
    let said = Output::from(
        Command::new("chromedriver")
            .arg("--version")
            .output()
            .unwrap(),
    )
    .stdout;
    // The mirror lacks this very build, as it does most of a distribution's.
    let version = format!("{}.0.1.1", said.split([' ', '.']).nth(1).unwrap());
    let (requests, port) = (Arc::new(AtomicUsize::new(0)), Arc::new(OnceLock::new()));
    let (counted, own_port) = (requests.clone(), port.clone());
    let port = *port.get_or_init(|| {
        serve(move |request| {
            counted.fetch_add(1, Ordering::Relaxed);
            if request.path.ends_with(".zip") {
                let head = format!("HTTP/1.1 200 OK\r\ncontent-length: {}\r\nconnection: close\r\n\r\n", archive.len());
                return Reply::Raw([head.as_bytes(), &archive].concat());
            }
            let url = format!("http://127.0.0.1:{}/driver.zip", own_port.wait());
            let downloads = ["linux64", "linux-arm64"].map(|it| serde_json::json!({"platform": it, "url": url}));
            let index = serde_json::json!({"versions": [{"version": version, "downloads": {"chromedriver": downloads}}]});
            Reply::new(200, "", &index.to_string())
        })
    });
    let project =
        project.with_variable("ONELOOK_DRIVER_MIRROR", format!("http://127.0.0.1:{port}"));
    (
        project
            .with_variable("NO_PROXY", "127.0.0.1")
            .with_variable("ONELOOK_OFFLINE", "0"),
        requests,
    )
}

const CHROMIUM: (&str, &str) = ("chromium", r#"exec chromium "$@""#);

#[test]
fn several_jobs_share_one_download_which_then_serves_offline() {
    let (project, requests) = with_mirror(machine("", &[CHROMIUM]));
    project.run(&["run", "--jobs", "2"]).exits(0);
    let fetched = requests.load(Ordering::Relaxed);
    assert!((2..=3).contains(&fetched), "{fetched} requests");
    project.run(&["run"]).exits(0);
    assert_eq!(requests.load(Ordering::Relaxed), fetched);
    let project = project.with_variable("ONELOOK_OFFLINE", "1");
    project.run(&["run"]).exits(0);
    project.run(&["doctor"]).exits(0).says("cache");
    std::fs::remove_dir_all(project.path("cache")).unwrap();
    project
        .run(&["run"])
        .exits(2)
        .says("ONELOOK_OFFLINE forbids a download");
}

#[test]
fn a_driver_that_the_browser_has_left_behind_is_replaced() {
    let stale = r#"exec node -e 'require("http").createServer((_, reply) => reply.writeHead(500).end(JSON.stringify({value: {
        error: "session not created", message: "This version of ChromeDriver only supports Chrome version 90"}})))
        .listen(process.argv[1].split("=")[1], "127.0.0.1")' -- "$@""#;
    let (project, _) = with_mirror(machine("", &[CHROMIUM, ("chromedriver", stale)]));
    project.run(&["run"]).exits(0);
}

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
fn every_systems_variable_leads_profiles_to_a_folder_that_is_removed() {
    let telling = r#"printf '%s\n' "$TMPDIR" "$MAC_CHROMIUM_TMPDIR" "$TMP" "$TEMP" > folders; exec chromedriver "$@""#;
    let project = machine("", &[CHROMIUM, ("chromedriver", telling)]);
    project.run(&["run"]).exits(0);
    let told = project.read("folders");
    let folder = told.lines().next().unwrap();
    assert_eq!(told, format!("{folder}\n").repeat(4));
    assert!(folder.contains("onelook-") && !std::path::Path::new(folder).exists());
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
fn a_browser_that_dies_once_as_it_starts_is_started_again() {
    let dying_once =
        r#"[ "$1" = --version ] || [ -e died ] && exec chromium "$@"; touch died; exit 1"#;
    let driver = ("chromedriver", r#"exec chromedriver "$@""#);
    let project = machine("", &[("chromium", dying_once), driver]);
    project.run(&["run"]).exits(0);
    assert!(project.path("died").exists());
}

#[test]
fn a_browser_that_fails_to_start_shows_its_last_lines_and_the_cure() {
    let dying = r#"[ "$1" = --version ] && exec chromium --version; echo "FATAL: No usable sandbox!" >&2; echo '#0 0x55 frame' >&2; exit 1"#;
    let project = machine(
        "",
        &[
            ("chromium", dying),
            ("chromedriver", r#"exec chromedriver "$@""#),
        ],
    );
    project
        .run(&["run"])
        .exits(2)
        .says("FATAL: No usable sandbox!")
        .says("args: [--no-sandbox]");
    project
        .run(&["doctor"])
        .exits(1)
        .says("args: [--no-sandbox]");
}

#[test]
fn a_long_temporary_path_a_winding_upload_and_a_missing_locale_do_no_harm() {
    let page = "<!doctype html><input type=file aria-label=File onchange='this.after(files[0].size + ` bytes`)'>";
    let steps = "Scenario: A\n * I open \"/\"\n * I upload \"../features/./Résumé.txt\" to \"File\"\n * I should see \"3 bytes\"";
    let project = Project::web(WEBDRIVER)
        .with("site/index.html", page)
        .with("features/Résumé.txt", "abc")
        .with_scenarios(steps);
    let long = project.path(&"t".repeat(60));
    std::fs::create_dir(&long).unwrap();
    let mut command = project.command(&["run"]);
    command
        .env("TMPDIR", long)
        .env_remove("LANG")
        .env_remove("LC_ALL")
        .env_remove("LC_CTYPE");
    Output::from(command.output().unwrap()).exits(0);
}

#[test]
fn keys_have_the_same_events_on_each_channel() {
    let page = "<!doctype html><input autofocus aria-label=It onkeydown='if (event.key.length < 2) out.append(`${event.key}${event.code}${event.keyCode}${event.shiftKey} `)'><p id=out></p>";
    let steps = r#"Scenario: A
        * I open "/"
        * I type "A.@" into "It"
        * I press "ControlOrMeta+/"
        * I press "Shift+1"
        * "id=out" should have text "AKeyA65true .Period190false @Digit250true /Slash191false !Digit149true""#;
    for keys in [DEVTOOLS, WEBDRIVER] {
        Project::web(keys)
            .with("site/index.html", page)
            .with_scenarios(steps)
            .run(&["run"])
            .exits(0);
    }
}

#[test]
fn an_eager_page_load_strategy_is_heeded() {
    let page = format!(
        "<!doctype html><h1>Home</h1><img src='http://127.0.0.1:{}/'>",
        serve(|_| Reply::Hang)
    );
    let project =
        Project::web("capabilities: {pageLoadStrategy: eager}").with("site/index.html", page);
    project.with_scenarios(HOME).run(&["run"]).exits(0);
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
fn a_hangup_that_is_ignored_stays_ignored() {
    let steps = "Scenario: A\n * I run \"sh -c 'touch ready; read -r _ < go'\"\n";
    let project = Project::web("").with_scenarios(&format!("{steps}{HOME}"));
    assert!(
        Command::new("mkfifo")
            .arg(project.path("go"))
            .status()
            .unwrap()
            .success()
    );
    let mut command = Command::new("nohup");
    command
        .args([env!("CARGO_BIN_EXE_onelook"), "run"])
        .current_dir(project.root());
    let child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    eventually("the first step", || {
        project.path("ready").exists().then_some(())
    });
    let mut gate = std::fs::OpenOptions::new()
        .write(true)
        .open(project.path("go"))
        .unwrap();
    assert!(
        Command::new("kill")
            .args(["-s", "HUP", &child.id().to_string()])
            .status()
            .unwrap()
            .success()
    );
    std::io::Write::write_all(&mut gate, b"\n").unwrap();
    Output::from(child.wait_with_output().unwrap())
        .exits(0)
        .says("(2 passed)");
}
