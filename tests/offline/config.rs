//! `config.yml`, through `onelook config`.

use serde_json::json;

use crate::support::assert_lacks;
use crate::support::project::Project;

fn with_config(text: &str) -> Project {
    Project::empty().with("config.yml", text)
}

#[test]
fn a_flag_beats_the_environment_which_beats_the_file() {
    let text = "target: a\ntargets:\n  a: {backend: selenium}\n  b: {backend: selenium}\n  c: {backend: selenium}\n  d:\n    backend: selenium\n    base_url: ${UNSET}";
    let chosen = |project: &Project, flags: &[&str]| {
        let printed = project
            .run(&[&["config", "--json"], flags].concat())
            .exits(0)
            .json();
        json!([printed["target"], printed["use_physical"]])
    };
    assert_eq!(chosen(&with_config(text), &[]), json!(["a", false]));
    let project = with_config(text)
        .with_variable("ONELOOK_TARGET", "b")
        .with_variable("ONELOOK_USE_PHYSICAL", "yes");
    assert_eq!(chosen(&project, &[]), json!(["b", true]));
    assert_eq!(
        chosen(&project, &["--target", "c", "--simulated"]),
        json!(["c", false])
    );
    project
        .run(&["config", "--target", "d"])
        .exits(2)
        .says("config.yml:8: the variable UNSET is not set");
}

#[test]
fn it_is_found_in_a_parent_folder() {
    let project = with_config("targets: {only: {backend: selenium}}").with("a/b/keep", "");
    let output = project
        .command(&["config"])
        .current_dir(project.path("a/b"))
        .output()
        .unwrap();
    assert!(
        String::from_utf8(output.stdout)
            .unwrap()
            .starts_with("target: only\n")
    );
    Project::empty()
        .run(&["config"])
        .exits(2)
        .says("there is no config.yml");
}

#[test]
fn capabilities_are_merged_last_and_keep_their_spelling() {
    let project = with_config(
        "targets:\n  web:\n    backend: selenium\n    args: [--lang=de]\n    capabilities:\n      browserVersion: 18.10\n      \
         acceptInsecureCerts: yes\n      goog:chromeOptions: {args: [--mute-audio]}\n      my:options: {port: 80, word: 'yes', build: '${BUILD:-7}'}",
    );
    let capabilities = &project.run(&["config", "--json"]).exits(0).json()["capabilities"][0];
    assert_eq!(
        (
            &capabilities["browserVersion"],
            &capabilities["acceptInsecureCerts"]
        ),
        (&json!("18.10"), &json!(true))
    );
    assert_eq!(
        capabilities["my:options"],
        json!({"port": 80, "word": "yes", "build": "7"})
    );
    let arguments = capabilities["goog:chromeOptions"]["args"]
        .as_array()
        .unwrap();
    for argument in [
        "--headless=new",
        "--disable-background-networking",
        "--lang=de",
        "--mute-audio",
    ] {
        assert!(arguments.contains(&json!(argument)), "{argument}");
    }
    let is_root = std::process::Command::new("id")
        .arg("-u")
        .output()
        .unwrap()
        .stdout
        == b"0\n";
    assert_eq!(arguments.contains(&json!("--no-sandbox")), is_root);
}

#[test]
fn secrets_are_masked() {
    let project = with_config(
        "targets:\n  web:\n    backend: selenium\n    server_url: https://ada:p%40ss-word@grid.example/wd/hub\n    capabilities:\n      \
         bstack:options: {accessKey: k3y-value, project: shop, tunnel: '${API_TOKEN}'}",
    );
    let project = project.with_variable("API_TOKEN", "t0ken-value");
    for flags in [&["config"][..], &["config", "--json"]] {
        let text = project.run(flags).exits(0).says("shop").text();
        ["p%40ss", "p@ss", "k3y-value", "t0ken-value"]
            .iter()
            .for_each(|secret| assert_lacks(&text, secret));
    }
}

#[test]
fn each_mistake_is_named_with_its_line() {
    let web = |rest: &str| format!("targets:\n  web:\n    backend: selenium\n{rest}\n");
    let cases = [
        (
            web("    brwoser: chrome"),
            "config.yml:4: unknown key `brwoser`: did you mean `browser`?",
        ),
        (
            web("    browser: chorme"),
            "config.yml:4: unknown browser `chorme`: did you mean `chrome`?",
        ),
        (
            web("timeout: soon"),
            "config.yml:4: `timeout` must be a time",
        ),
        (
            web("    headless: maybe"),
            "config.yml:4: `headless` must be true or false",
        ),
        (
            web("    server_url: localhost:4444"),
            "config.yml:4: `server_url` must be a full URL",
        ),
        (
            web("    udid: abc"),
            "config.yml:4: `udid` belongs to `backend: appium`",
        ),
        (
            web("    serve: .\n    base_url: http://localhost"),
            "config.yml:4: `serve` makes the base URL",
        ),
        (
            web("browser: chrome"),
            "config.yml:4: `browser` belongs directly under a target",
        ),
        (
            web("target: wbe"),
            "config.yml:4: unknown target `wbe`: did you mean `web`?",
        ),
        (
            web("  other:\n    backend: selenium"),
            "set `target:` or pass --target to choose among web, other",
        ),
        (
            web("  other:\n    backend: selenium\n    hedless: no\ntarget: web"),
            "config.yml:6: unknown key `hedless`",
        ),
        (
            web("    backend: appium"),
            "config.yml:4: duplicate key `backend`, first set on line 3",
        ),
        (
            web("\tbrowser: chrome"),
            "config.yml:4: this line is indented with a tab",
        ),
        (web("    args: [a"), "this is not valid YAML"),
        (
            "targets:\n  web:\n    backend: selenum".into(),
            "config.yml:3: unknown backend `selenum`: did you mean `selenium`?",
        ),
        (
            "targets:\n  web:\n    browser: chrome".into(),
            "config.yml:2: target `web` needs `backend",
        ),
        (String::new(), "config.yml:1: the config has no target"),
    ];
    for (text, message) in cases {
        assert_eq!(
            with_config(&text)
                .run(&["config"])
                .exits(2)
                .says(message)
                .stderr
                .lines()
                .count(),
            1
        );
    }
}
