//! Bytes to commands to bytes, and commands to bytes to commands.
#![no_main]

use savespec::roundtrip::{check, check_commands};
use savespec_formats::mdiff::layout::{Beta1, Beta2, Beta3, Diff};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    check_commands::<Beta1>(data);
    check_commands::<Beta2>(data);
    check_commands::<Beta3>(data);
    check::<Diff>(data);
});
