//! Any bytes as an agb medium.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| savespec_snapshots::fuzz::agb_image(data));
