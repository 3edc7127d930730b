//! Fuzzes the reader of a live page's capture.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &str| {
    let tree = format!("0,0,9,9,<4,html1,0,0,9,9,0,{data}>");
    onelook_fuzz::exercise(
        onelook_source::internal::WebCapture {
            tree,
            frames: Vec::new(),
        }
        .parse(),
    );
});
