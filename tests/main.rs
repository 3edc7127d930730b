//! Tests of the binary and the library as a whole. They are one test binary, since each would take long to link.
//!
//! A test that starts a browser, Appium or a Grid belongs in `e2e`, and every other in `offline`.
//! `scripts/test --quick` skips `e2e` and nothing else.

mod e2e;
mod offline;
mod support;
