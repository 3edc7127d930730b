//! Page sources captured from other people's apps.

use std::path::PathBuf;

use onelook_source::{Dialect, ParseErrorKind, Snapshot};

use crate::{assert_self_consistent, find, one};

fn folder() -> PathBuf {
    PathBuf::from(std::env::var_os("ONELOOK_TEST_DATA").expect("ONELOOK_TEST_DATA is not set"))
        .join("page-sources")
}

/// Each file's path and number of elements.
pub fn all_captures() -> Vec<(PathBuf, usize)> {
    let index = std::fs::read_to_string(folder().join("SOURCES.tsv")).unwrap();
    let rows = index
        .lines()
        .skip(1)
        .map(|line| line.split('\t').collect::<Vec<_>>());
    rows.map(|row| (folder().join(row[0]), row[6].parse().unwrap()))
        .collect()
}

fn capture(name: &str) -> Snapshot {
    Snapshot::parse_bytes(&std::fs::read(folder().join(name)).unwrap()).unwrap()
}

#[test]
#[ignore = "needs other people's captures in ONELOOK_TEST_DATA"]
fn real_captures_parse_and_every_node_can_be_found_again() {
    assert_eq!(all_captures().len(), 39);
    for (path, elements) in all_captures() {
        let (bytes, name) = (std::fs::read(&path).unwrap(), path.display());
        if path.ends_with("failed-snapshot-type-any.xml") {
            assert_eq!(
                Snapshot::parse_bytes(&bytes).unwrap_err().kind(),
                ParseErrorKind::Junk
            );
            continue;
        }
        let snapshot =
            Snapshot::parse_bytes(&bytes).unwrap_or_else(|error| panic!("{name}: {error}"));
        let dialect = match path
            .parent()
            .unwrap()
            .file_name()
            .unwrap()
            .to_str()
            .unwrap()
        {
            "xcuitest" => Dialect::XcuiTest,
            "uiautomator2" => Dialect::UiAutomator2,
            "uiautomator-dump" => Dialect::UiAutomatorDump,
            "wda-json" => Dialect::WdaJson,
            "uiautomation" => Dialect::UiAutomation,
            _ => Dialect::Windows,
        };
        assert_eq!(
            (snapshot.dialect(), snapshot.nodes().count()),
            (dialect, elements),
            "{name}"
        );
        assert_self_consistent(&snapshot);
        for cut in [
            bytes.len() / 3,
            bytes.len() * 9 / 10,
            bytes.trim_ascii_end().len() - 1,
        ] {
            assert!(
                Snapshot::parse_bytes(&bytes[..cut])
                    .unwrap_err()
                    .position()
                    .is_some(),
                "{name} cut at {cut}"
            );
        }
    }
}

#[test]
#[ignore = "needs other people's captures in ONELOOK_TEST_DATA"]
fn real_captures_give_the_expected_values_and_states() {
    let keyboard = capture("xcuitest/rn-keyboard-placeholder.xml");
    assert_eq!(one(&keyboard, "placeholder=any password").value(), Some(""));
    assert_eq!(
        one(
            &capture("xcuitest/icecubes-swiftui-large.xml"),
            "Match System"
        )
        .checked(),
        Some(true)
    );
    assert_eq!(
        one(&capture("uiautomator2/compose-dropdown.xml"), "NY").locator(),
        "id=state_NY"
    );
    assert!(
        !find(
            &capture("uiautomator2/settings-network-switches.xml"),
            "text=Wi-Fi"
        )
        .is_empty()
    );
    for name in [
        "xcuitest/theapp-login-rn.xml",
        "uiautomator2/theapp-login-rn.xml",
    ] {
        assert_eq!(one(&capture(name), "a11y=username").value(), Some("alice"));
        assert!(one(&capture(name), "a11y=password").is_password());
    }
    let windows = capture("windows/file-explorer.xml");
    let unplaced = find(&windows, "//*[@x='Infinity']");
    assert!(
        !unplaced.is_empty()
            && unplaced
                .iter()
                .all(|node| node.bounds().is_none() && !node.is_visible())
    );
}
