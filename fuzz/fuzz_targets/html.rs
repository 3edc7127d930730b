//! Fuzzes the HTML parser.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| onelook_fuzz::exercise_after("<!doctype html>", data));
