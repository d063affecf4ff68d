//! Vortex files, hex text, JSON and share links.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| savespec_snapshots::fuzz::vortex_file(data));
