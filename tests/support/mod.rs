//! What the tests share: scratch projects, browsers, phones, servers and assertions.

pub mod app;
pub mod failures;
pub mod http;
pub mod machine;
pub mod phone;
pub mod project;
pub mod proxy;
pub mod samples;
pub mod server;
pub mod site;

use std::path::{Path, PathBuf};
use std::time::Duration;

/// The deadline for what must fail. What must pass gets the config's, which is long.
pub const SHORT_DEADLINE: Duration = Duration::from_millis(300);

/// How long a test waits for a condition before it gives up.
pub const LONGEST_WAIT: Duration = Duration::from_secs(120);

/// The variants that a test loops over: `always`, and under `scripts/test --matrix` the `others` too.
pub fn and_in_the_matrix<T: Clone>(always: &[T], others: &[T]) -> Vec<T> {
    match std::env::var_os("ONELOOK_TEST_MATRIX") {
        Some(value) if !value.is_empty() => [always, others].concat(),
        _ => always.to_vec(),
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Something that `scripts/test` installs.
pub fn installed(path: &str) -> PathBuf {
    let path = root().join(path);
    assert!(
        path.exists(),
        "{} is missing: run scripts/test",
        path.display()
    );
    path
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "expected `{part}` in:\n{text}");
}

#[track_caller]
pub fn assert_lacks(text: &str, part: &str) {
    assert!(!text.contains(part), "did not expect `{part}` in:\n{text}");
}

#[track_caller]
pub fn assert_fails<T>(result: onelook::Result<T>, part: &str) {
    match result {
        Ok(_) => panic!("expected a failure with `{part}`"),
        Err(error) => assert_has(&error.to_string(), part),
    }
}

/// Waits for a condition outside onelook, and fails the test if it never holds.
#[track_caller]
pub fn eventually<T>(what: &str, mut condition: impl FnMut() -> Option<T>) -> T {
    let (started, mut pace) = (
        std::time::Instant::now(),
        onelook_host::poll::Backoff::default(),
    );
    loop {
        if let Some(value) = condition() {
            return value;
        }
        assert!(
            started.elapsed() < LONGEST_WAIT,
            "timed out waiting for {what}"
        );
        std::thread::park_timeout(pace.next_delay());
    }
}

/// Numbers that depend on nothing but the seed.
pub struct SeededRandom(pub u64);

impl SeededRandom {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }
}

/// The files below a folder that have one of these extensions, in order.
pub fn find_files(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    onelook_config::internal::files::find(folder, extensions).unwrap()
}

/// A program that `scripts/test` installs.
pub fn on_path(name: &str) -> PathBuf {
    onelook_host::process::find_on_path(&[name])
        .unwrap_or_else(|| panic!("{name} is not on PATH: run scripts/test"))
}
