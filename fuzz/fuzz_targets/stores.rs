//! Operations and faults on both stores, against a model.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| savespec_snapshots::fuzz::stores(data));
