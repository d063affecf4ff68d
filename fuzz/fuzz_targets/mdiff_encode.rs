//! Encoding and then applying gives the new string.
#![no_main]

use savespec_formats::mdiff::{Dialect, apply, encode};

libfuzzer_sys::fuzz_target!(|input: (&[u8], Vec<(u16, u8, &[u8])>)| {
    let (old, splices) = input;
    let mut new = old.to_vec();
    for (start, len, piece) in splices {
        let start = usize::from(start) % (new.len() + 1);
        new.splice(start..new.len().min(start + usize::from(len)), piece.iter().copied());
    }
    for dialect in [Dialect::Beta1, Dialect::Beta2, Dialect::Beta3] {
        assert_eq!(apply(old, &encode(old, &new, dialect)).as_ref(), Ok(&new));
    }
});
