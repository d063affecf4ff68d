//! The patcher against the plain applier.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| savespec_snapshots::fuzz::mdiff_apply(data));
