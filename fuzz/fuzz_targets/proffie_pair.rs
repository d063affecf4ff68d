//! Any two files as a ProffieOS pair.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| savespec_snapshots::fuzz::proffie_pair(data));
