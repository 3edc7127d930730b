//! Finding, downloading and starting a browser and its driver.

use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use crate::support::http::{Reply, serve};
use crate::support::machine::{HOME, machine, program};
use crate::support::project::{Output, Project};
use crate::support::site::FULL_WEBDRIVER;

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
fn a_long_temporary_path_an_upload_path_with_dots_and_a_missing_locale_do_no_harm() {
    let page = "<!doctype html><input type=file aria-label=File onchange='this.after(files[0].size + ` bytes`)'>";
    let steps = "Scenario: A\n * I open \"/\"\n * I upload \"../features/./Résumé.txt\" to \"File\"\n * I should see \"3 bytes\"";
    let project = Project::web(FULL_WEBDRIVER)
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
fn an_eager_page_load_strategy_is_heeded() {
    let page = format!(
        "<!doctype html><h1>Home</h1><img src='http://127.0.0.1:{}/'>",
        serve(|_| Reply::Hang)
    );
    let project =
        Project::web("capabilities: {pageLoadStrategy: eager}").with("site/index.html", page);
    project.with_scenarios(HOME).run(&["run"]).exits(0);
}
