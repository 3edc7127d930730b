//! The samples of earlier releases that need no browser.

// A released sample is never edited, not even by the formatter.
#[rustfmt::skip]
#[path = "../compatibility/v2/program.rs"]
mod v2;

use crate::support::root;
use crate::support::samples::run_version_2_commands;

#[test]
fn version_2_files_and_commands_mean_what_they_meant() {
    run_version_2_commands("offline");
}

#[tokio::test]
async fn a_version_2_program_runs() {
    v2::run(&root().join("tests/compatibility/v2"))
        .await
        .unwrap();
}
