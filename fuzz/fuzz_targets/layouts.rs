//! Both round trips of every declared type.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| savespec_snapshots::fuzz::layouts(data));
