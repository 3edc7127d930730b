//! The baselines folder: names, parallel updates, and what `check` says of it.

use super::{UPDATE, with_short_deadline};
use crate::support::assert_lacks;
use crate::support::find_files;
use crate::support::project::Project;

fn matching(page: &str, name: &str) -> String {
    format!(
        "Scenario: {name} on {page}\n * I open \"/{page}\"\n * the screen should match \"{name}\"\n"
    )
}

#[test]
fn a_name_stays_in_the_folder() {
    let names = [
        "../out",
        "/etc/out",
        "a/../../out",
        "C:out",
        "a//b",
        ".hidden",
        "nul",
        "home.ios",
        " ",
    ];
    let project = Project::web("").with_scenarios(&names.map(|it| matching("", it)).concat());
    project
        .run(&["check"])
        .exits(1)
        .says("9 mistakes")
        .says("test.feature:4: the baseline's name \"../out\" would leave");

    let project = project
        .with("features/baselines/kept", "")
        .with("elsewhere/kept", "")
        .with_variable("NAME", "../out");
    std::os::unix::fs::symlink(
        project.path("elsewhere"),
        project.path("features/baselines/linked"),
    )
    .unwrap();
    let project = project.with_scenarios(
        &["${NAME}", "linked/out", "shop/Größe 1"]
            .map(|it| matching("", it))
            .concat(),
    );
    project
        .run(&UPDATE)
        .exits(1)
        .says("would leave the baselines folder")
        .says("by a link")
        .says("(1 passed, 2 failed)");
    let written = find_files(project.root(), &["txt"]);
    assert_eq!(
        written,
        [project.path("features/baselines/shop/Größe 1.txt")]
    );
}

#[test]
fn two_scenarios_cannot_write_different_things_under_one_name() {
    for step in ["match", "look like"] {
        let scenarios = [
            matching("", "one"),
            matching("other.html", "one"),
            matching("", "same"),
            matching("index.html", "same"),
        ];
        let project = Project::web("").with("site/other.html", "<!doctype html><h1>Other</h1>");
        let project = project.with_scenarios(&scenarios.concat().replace("match", step));
        project.edit("config.yml", "timeout: 20s", "timeout: 6s");
        let output = project
            .run(&["run", "--update-baselines", "--jobs", "2"])
            .exits(1)
            .says("(3 passed, 1 failed)");
        assert_eq!(
            output
                .says("give each a name of its own")
                .text()
                .matches("note: wrote")
                .count(),
            2
        );
    }
    let project =
        Project::web("").with_scenarios(&[matching("", "home"), matching("", "Home")].concat());
    project.run(&UPDATE).exits(1).says("differ only in case");
}

#[test]
fn an_empty_outline_passes_nothing() {
    let project = Project::web("")
        .with("site/index.html", "<!doctype html><hr>")
        .with_scenarios(&matching("", "home"));
    project.write("features/baselines/home.txt", "# Nothing.\n");
    project.run(&["run"]).exits(1).says("home.txt has no lines");
    with_short_deadline(&project)
        .run(&UPDATE)
        .exits(1)
        .says("no words or controls");
}

#[test]
fn only_a_whole_run_that_passes_prunes_and_only_its_own_screens() {
    let project =
        Project::web("").with_scenarios("Scenario: A\n * I open \"/\"\n * I should see \"Home\"");
    let (stale, others) = (
        "screens/web/old-0123abcd.json",
        ["screens/web/mine.json", "screens/ios/old-0123abcd.json"],
    );
    others
        .iter()
        .chain([&stale])
        .for_each(|it| project.write(it, "{}"));
    let prune = ["run", "--record", "screens", "--prune"];
    project
        .run(&[&prune[..], &["--name", "A"]].concat())
        .exits(0)
        .says("no screen was pruned");
    project.edit("features/test.feature", "I should see", "I should know");
    project.run(&prune).exits(1).says("no screen was pruned");
    assert!(project.path(stale).exists());
    project.edit("features/test.feature", "I should know", "I should see");
    assert_lacks(
        &project
            .run(&prune)
            .exits(0)
            .says(&format!("pruned {stale}"))
            .text(),
        "unknown-",
    );
    let left = find_files(&project.path("screens"), &["json"]);
    assert_eq!(
        (left.len(), others.map(|it| project.path(it).exists())),
        (3, [true; 2])
    );
}
