//! The options of `onelook run`.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::support::http::{self, Reply};
use crate::support::project::Project;

const FEATURE: &str = "@all\nFeature: One\n Background:\n  * I reload\n @smoke\n Scenario: a\n  * I reload\n @smoke @slow\n Scenario: b\n  * I reload\n \
    Scenario Outline: c<n>\n  * I reload\n  Examples:\n  | n |\n  | 1 |\n  | 2 |";

fn names(project: &Project, arguments: &[&str]) -> String {
    let listed = project
        .run(&[&["run", "--dry-run", "--json"], arguments].concat())
        .exits(0)
        .json();
    listed
        .as_array()
        .unwrap()
        .iter()
        .map(|scenario| scenario["name"].as_str().unwrap())
        .collect::<Vec<_>>()
        .join(" ")
}

fn two_files() -> Project {
    Project::empty().with("features/one.feature", FEATURE).with(
        "features/sub dir/twó.feature",
        "Feature: Two\n Scenario: d\n  * I reload",
    )
}

#[test]
fn paths_lines_tags_and_names_select() {
    let cases: [(&[&str], &str); 9] = [
        (&[], "a b c1 c2 d"),
        (
            &[
                "features/sub dir",
                "features/one.feature:9",
                "features/sub dir/twó.feature",
            ],
            "d b",
        ),
        (&["features/one.feature:7:16"], "a c2"),
        (&["features/one.feature:11"], "c1 c2"),
        (&["--tags", "@smoke and not @slow"], "a"),
        (&["--tags", "@all", "--tags", "not @smoke"], "c1 c2"),
        (&["--tags", "not @all or @slow"], "b d"),
        (&["--name", r"^c\d|d"], "c1 c2 d"),
        (&["--name", "[abd]", "--tags", "@all"], "a b"),
    ];
    let project = two_files();
    cases.iter().for_each(|(arguments, expected)| {
        assert_eq!(names(&project, arguments), *expected, "{arguments:?}")
    });
    project
        .run(&["run", "--dry-run", "--tags", "smoke"])
        .exits(2)
        .says("is not a tag expression");
    project
        .run(&["run", "--dry-run", "features/one.feature:99"])
        .exits(2)
        .says("one.feature:99: there is no scenario");
}

#[test]
fn shards_lose_and_double_nothing_however_the_paths_are_given() {
    let project = two_files();
    for count in [1, 2, 3, 7] {
        let shard = |index: usize, paths: &[&str]| {
            names(
                &project,
                &[&["--shard", &format!("{index}/{count}")], paths].concat(),
            )
        };
        let shards: Vec<String> = (1..=count).map(|index| shard(index, &[])).collect();
        let mut all: Vec<&str> = shards
            .iter()
            .flat_map(|names| names.split_whitespace())
            .collect();
        all.sort_unstable();
        assert_eq!(all, ["a", "b", "c1", "c2", "d"]);
        assert_eq!(
            shard(1, &["./features/sub dir", "features/one.feature"]),
            shards[0]
        );
    }
}

#[test]
fn platform_tags_skip_and_fail_fast_stops() {
    let scenario = |tags: &str, step: &str| format!("{tags}\nScenario: S\n * {step}\n");
    let text = ["@web @ios", "@ios", "@android @ios", "@physical"]
        .map(|tags| scenario(tags, "I reload"))
        .concat();
    let project = Project::web("").with_scenarios(&text);
    project
        .run(&["run"])
        .exits(0)
        .says("4 scenarios (1 passed, 3 skipped)")
        .says("only for @android @ios");
    let project = project
        .with_scenarios(&[scenario("", "I press \"Nope\""), scenario("", "I reload")].concat());
    project
        .run(&["run", "--fail-fast"])
        .exits(1)
        .says("(1 failed, 1 skipped)")
        .says("an earlier scenario failed");

    let text = ["@ios @simulated", "@physical", "@android"]
        .map(|tags| scenario(tags, "I hide the keyboard"))
        .concat();
    let project = crate::support::phone::Phone::ios()
        .project("")
        .with_scenarios(&text);
    project
        .run(&["run"])
        .exits(0)
        .says("(1 passed, 2 skipped)")
        .says("only for @physical");
}

/// A page that says "broken" for its first `failures` visits.
pub fn unreliable(failures: usize) -> String {
    let visits = AtomicUsize::new(0);
    let port = http::serve(move |request| {
        Reply::html(
            if request.path == "/" && visits.fetch_add(1, Ordering::Relaxed) < failures {
                "broken"
            } else {
                "fine"
            },
        )
    });
    format!(
        "Scenario: Unreliable\n * I open \"http://127.0.0.1:{port}/\"\n * I should see \"fine\"\n"
    )
}

#[test]
fn a_retry_reports_flakiness_and_does_not_hide_it() {
    let project =
        Project::web("timeout: 2s").with_scenarios(&format!("{}{}", unreliable(1), unreliable(9)));
    project
        .run(&["run", "--retry", "1"])
        .exits(1)
        .says("2 scenarios (1 flaky, 1 failed)")
        .says("try 2");
    project
        .with_scenarios(&format!("@retry(2)\n{}", unreliable(2)))
        .run(&["run"])
        .exits(0)
        .says("1 scenario (1 flaky)");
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
