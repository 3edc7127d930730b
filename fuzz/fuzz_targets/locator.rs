//! Fuzzes the locator parser, and answers what parses.

#![no_main]

use std::sync::LazyLock;

use onelook_source::{Locator, Snapshot};

static PAGE: LazyLock<Snapshot> =
    LazyLock::new(|| Snapshot::parse("<html><label>é<input id=a></label>").unwrap());

libfuzzer_sys::fuzz_target!(|data: &str| {
    let _ = Locator::parse(data).and_then(|locator| PAGE.find_all(&locator));
});
