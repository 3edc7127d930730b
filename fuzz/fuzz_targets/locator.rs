//! Fuzzes the parsers of locators and phrases, and answers what parses.

#![no_main]

use std::sync::LazyLock;

use onelook_source::{Locator, Snapshot};

static PAGE: LazyLock<Snapshot> =
    LazyLock::new(|| Snapshot::parse("<html><label>é<input id=a></label>").unwrap());

libfuzzer_sys::fuzz_target!(|data: &str| {
    for text in [data, &format!("phrase={data}")] {
        let _ = Locator::parse(text).and_then(|locator| PAGE.find_all(&locator));
    }
});
