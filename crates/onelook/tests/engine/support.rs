//! What the engine's tests share.

use std::path::Path;
use std::time::Duration;

use onelook::{Error, Result};
use onelook_scripted::App;
use tokio::time::Instant;

/// The deadline of a scripted session.
pub const TIMEOUT: Duration = Duration::from_secs(10);

/// The longest pause between two snapshots of a wait, and so the most by which a wait can notice a change late.
const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// An app that shows a tree which was captured in Chromium. `tests/trees/README.md` says how.
pub fn saved_tree(name: &str) -> App {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/trees/{name}.json"));
    App::showing(&std::fs::read_to_string(path).unwrap())
}

#[track_caller]
pub fn assert_fails<T>(result: Result<T>, part: &str) -> Error {
    let Err(error) = result else {
        panic!("expected a failure with `{part}`")
    };
    assert!(
        error.to_string().contains(part),
        "expected `{part}` in:\n{error}"
    );
    error
}

/// Checks that a wait ended once `expected` had passed on the paused clock, and at the next snapshot after it.
#[track_caller]
pub fn assert_waited(started: Instant, expected: Duration) {
    let waited = started.elapsed();
    assert!(
        (expected..=expected + POLL_INTERVAL).contains(&waited),
        "waited {waited:?}, not {expected:?}"
    );
}
