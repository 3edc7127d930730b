//! Which scenarios `onelook run` selects.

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
