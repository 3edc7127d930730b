//! What the fuzz targets share.

use onelook_source::{Locator, ParseError, Snapshot};

/// Whatever parses can be queried and saved, and each node's locator leads back to it.
pub fn exercise(parsed: Result<Snapshot, ParseError>) {
    let Ok(snapshot) = parsed else { return };
    snapshot.find_phrase("a");
    for node in snapshot.nodes().rev().take(4) {
        let _ = (
            node.to_string(),
            node.text(),
            node.value(),
            node.visible_bounds(),
        );
        if let Ok(locator) = Locator::parse(&node.locator()) {
            assert_eq!(snapshot.find_all(&locator).unwrap(), [node], "{locator}");
        }
    }
    assert_eq!(
        Snapshot::parse(&snapshot.to_json())
            .unwrap()
            .nodes()
            .count(),
        snapshot.nodes().count()
    );
}

/// Parses `data` after `start`, which decides the parser.
pub fn exercise_after(start: &str, data: &[u8]) {
    exercise(Snapshot::parse_bytes(&[start.as_bytes(), data].concat()));
}
