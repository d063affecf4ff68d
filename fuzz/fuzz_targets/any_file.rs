//! Detection, every shared command, and edited dumps.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| savespec_snapshots::fuzz::any_file(data));
