//! Any damage to a log, and its repair.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| savespec_snapshots::fuzz::nethack_log(data));
