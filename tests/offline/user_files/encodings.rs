//! Files in the encodings, line ends and spellings in which people save them.

use crate::support::project::Project;

const CONFIG: &str = "use_physical: true\ntimeout: 10s\ntargets:\n  café:\n    backend: appium\n    platform: ios\n    udid: '007'\n";
const FEATURE: &str = "Feature: Café\n  Scenario: Crème\n    * I order \"thé\"\n    * I fill in:\n      | menu | é |\n";
const PAGE: &str = "page: Café\nelements:\n  menu: label=Menü\nflows:\n  I order {drink}:\n    - I type \"{drink}\" into \"menu\"\n";
const SOURCE: &str = "<hierarchy>\n  <node class=\"a.Button\" text=\"Café\"/>\n</hierarchy>\n";

fn project(save: impl Fn(&str) -> Vec<u8>) -> Project {
    let files = [
        ("my café/config.yml", CONFIG),
        ("my café/features/a é.feature", FEATURE),
        ("my café/features/pages/a.yaml", PAGE),
        ("screen é.xml", SOURCE),
    ];
    files
        .iter()
        .fold(Project::empty(), |project, (name, text)| {
            project.with(name, save(text))
        })
}

fn results(project: &Project) -> Vec<String> {
    let commands: [&[&str]; 4] = [
        &["config"],
        &["run", "--dry-run", "--json"],
        &["check"],
        &["query", "Café", "--json", "--source", "screen é.xml"],
    ];
    commands
        .map(|words| {
            project
                .run(&[words, &["--config", "my café/config.yml"]].concat())
                .exits(0)
                .stdout
        })
        .into()
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(unit)
            .collect()
    };
    type Saving<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let ways: [Saving; 9] = [
        &|text| format!("\u{feff}{text}").into(),
        &|text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes),
        &|text| utf16(text, u16::to_be_bytes),
        &|text| text.replace('\n', "\r\n").into(),
        &|text| text.trim_end().into(),
        &|text| text.replace('\n', "  \n").into(),
        &|text| {
            text.replace("true", "Yes")
                .replace("10s", "10")
                .replace("ios", "IOS")
                .replace("'007'", "007")
                .into()
        },
        &|text| {
            text.replace("true", "True")
                .replace("ios", "iOS")
                .replace("targets:", "base: &base\n  backend: appium\ntargets:")
                .replace("    backend: appium", "    <<: *base")
                .into()
        },
        &|text| {
            text.replace("\"{drink}\" into \"menu\"", "“{drink}” into ‘menu’")
                .into()
        },
    ];
    let expected = results(&project(|text| text.into()));
    for (number, way) in ways.into_iter().enumerate() {
        assert_eq!(results(&project(way)), expected, "way {number}");
    }
    Project::empty()
        .with("config.yaml", CONFIG)
        .run(&["config"])
        .exits(0);
}

#[test]
fn what_is_ambiguous_is_refused_with_its_place() {
    let latin1 = project(|text| text.chars().map(|character| character as u8).collect());
    let output = latin1
        .run(&["check", "--config", "my café/config.yml"])
        .exits(1)
        .says("config.yml:4: column 6 is not valid UTF-8");
    output
        .says("a.yaml:1: column 10")
        .says("a é.feature:1: column 13")
        .says("save the file as UTF-8");
    let pages = Project::web("")
        .with("features/pages/a.yml", "page: A\nelements:\n  x: a\n  x: b")
        .with("features/pages/b.yml", "page: B\nelements:\n\tx: a");
    pages
        .run(&["check"])
        .exits(1)
        .says("a.yml:4: duplicate key `x`")
        .says("b.yml:3: this line is indented with a tab");
    Project::web("")
        .with("config.yaml", CONFIG)
        .run(&["config"])
        .exits(2)
        .says("both config.yml and config.yaml exist");
}
