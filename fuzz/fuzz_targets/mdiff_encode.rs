//! Encoding and then applying gives the new string.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| savespec_snapshots::fuzz::mdiff_encode(data));
