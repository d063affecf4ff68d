//! What users stored with a release opens, whole, in every later one.
//!
//! The files are in `snapshots/released`, and are never regenerated. If a test here fails, the
//! code has broken a promise, and it is the code that must change.

// These tests go through the released interface on purpose.
#![allow(deprecated)]

mod agb_store;
mod compare;
mod declared;
mod declared_dumps;
mod format_dumps;
mod inventory;
mod journal;
mod two_file_store;

use std::path::{Path, PathBuf};

/// The folder that holds one folder for each release.
fn releases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("released")
}

/// The path of a file that release 0.1.0 wrote.
fn released(name: &str) -> PathBuf {
    releases().join("0.1.0").join(name)
}

/// The bytes that were put into the stores. Each seed gives others, so that a mix-up shows.
fn pattern(seed: usize, len: usize) -> Vec<u8> {
    // The modulus is a prime, so that no two blocks of a save are alike.
    (0..len).map(|index| ((seed * 37 + index * 7) % 251) as u8).collect()
}

/// Runs `check` on every case, and names the case in the output of a test that fails.
fn check_each<T: std::fmt::Debug>(cases: &[T], check: impl Fn(&T)) {
    assert!(!cases.is_empty(), "there is nothing to check");
    for case in cases {
        println!("checking {case:?}");
        check(case);
    }
}
