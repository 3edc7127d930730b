//! Fuzzes the XML parser.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| onelook_fuzz::exercise_after("<?xml?>", data));
