//! The two round-trip properties, for fuzz targets and for seeded tests.
//!
//! ```
//! #[savespec::format]
//! #[derive(Debug, PartialEq)]
//! struct Note {
//!     #[spec(len_of = text)]
//!     len: u8,
//!     text: String,
//! }
//!
//! // In a test:
//! savespec::roundtrip::seeded::<Note>(1, 200);
//! // In a fuzz target: fuzz_target!(|data: &[u8]| savespec::roundtrip::check::<Note>(data));
//! ```

use alloc::vec::Vec;
use core::fmt::Debug;

use arbitrary::Unstructured;

pub use crate::mru::generate::check_commands;
use crate::span::Span;
use crate::{Format, Options};

/// Checks both properties on one input of a fuzzer.
///
/// - Bytes: if `data` reads as a `T`, it is written back the same. Read or not, examining it
///   covers every bit once and agrees with the strict read.
/// - Values: the `T` that `data` generates reads back equal from its bytes, and from JSON if that
///   feature is on. Its bytes, with one changed, are checked as above.
///
/// # Panics
/// If a property fails.
pub fn check<T: Format + PartialEq + Debug>(data: &[u8]) {
    check_with::<T>(data, &Options::DEFAULT);
}

/// [`check`] for a type with `params`. Returns whether `data` generated a value.
///
/// # Panics
/// If a property fails.
pub fn check_with<T: Format + PartialEq + Debug>(data: &[u8], options: &Options<'_>) -> bool {
    check_and_generate::<T>(data, options).is_ok()
}

/// The error says why `data` generated no value.
fn check_and_generate<T: Format + PartialEq + Debug>(
    data: &[u8],
    options: &Options<'_>,
) -> crate::Result<()> {
    check_bytes::<T>(data, options);
    let mut input = Unstructured::new(data);
    let (place, change): (u16, u8) = input.arbitrary().unwrap_or_default();
    let value = crate::generate::generate_with::<T>(&mut input, options)?;
    let mut bytes = value.to_bytes_with(options).expect("a generated value can be written");
    assert_eq!(T::from_bytes_with(&bytes, options).as_ref(), Ok(&value), "value to bytes to value");
    check_bytes::<T>(&bytes, options);
    if let Some(index) = usize::from(place).checked_rem(bytes.len()) {
        bytes[index] ^= change;
        check_bytes::<T>(&bytes, options);
    }
    Ok(())
}

/// Runs [`check`] on `cases` inputs that depend on `seed` alone.
///
/// # Panics
/// If a property fails, or if fewer than half of the inputs generate a value. The message then
/// names the field.
pub fn seeded<T: Format + PartialEq + Debug>(seed: u64, cases: usize) {
    let outcomes =
        inputs(seed, cases).map(|data| check_and_generate::<T>(&data, &Options::DEFAULT));
    let failures: Vec<_> = outcomes.filter_map(Result::err).collect();
    let generated = cases - failures.len();
    if let Some(last) = failures.last().filter(|_| generated * 2 < cases) {
        panic!(
            "only {generated} of {cases} inputs generated a value; the last that failed says: \
             {last}"
        );
    }
}

/// `cases` byte strings of up to 1 KiB that depend on `seed` alone.
pub fn inputs(seed: u64, cases: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..cases).map(move |_| (0..random.usize(..=1024)).map(|_| random.u8(..)).collect())
}

fn check_bytes<T: Format + PartialEq + Debug>(bytes: &[u8], options: &Options<'_>) {
    let examined = T::examine_with(bytes, options);
    assert_covers(&examined.span, 0, bytes.len() as u64 * 8);
    match T::from_bytes_with(bytes, options) {
        Ok(value) => {
            #[expect(clippy::eq_op, reason = "a value that holds a NaN is not equal to itself")]
            let can_be_compared = value == value;
            if can_be_compared {
                assert_eq!(
                    examined.value.as_ref(),
                    Some(&value),
                    "examining gives the strict value"
                );
            } else {
                let written = examined.value.map(|value| value.to_bytes_with(options));
                assert_eq!(written, Some(Ok(bytes.into())), "examining gives the strict value");
            }
            assert_eq!(
                value.to_bytes_with(options).as_deref(),
                Ok(bytes),
                "bytes to value to bytes"
            );
            #[cfg(feature = "json")]
            {
                use crate::json::{self, Dump};

                let text = Dump::new("test", json::to_value_with(&value, options)).to_text();
                let limits = json::limits_for::<T>(options.limits);
                let dump = Dump::parse(text.as_bytes(), &limits).expect("a dump parses");
                let rebuilt = json::from_value_with::<T>(&dump.data, options)
                    .and_then(|value| value.to_bytes_with(options));
                assert_eq!(rebuilt.as_deref(), Ok(bytes), "bytes to JSON to bytes");
            }
        }
        Err(error) => {
            assert!(
                error.offset().is_some_and(|offset| offset <= bytes.len() as u64),
                "misplaced: {error}"
            );
            assert!(!examined.errors.is_empty(), "examining misses a fault: {error}");
        }
    }
}

/// Checks that `span` and everything in it cover the bits from `start` to `end` exactly once.
///
/// # Panics
/// At a gap or an overlap.
pub fn assert_covers(span: &Span, start: u64, end: u64) {
    assert_eq!((span.bit_offset, span.bit_end()), (start, end), "the bits of {span:#?}");
    let reached = span.fields.iter().fold(start, |next, field| {
        assert_covers(field, next, field.bit_end());
        field.bit_end()
    });
    assert!(
        span.fields.is_empty() || reached == end,
        "the fields of {span:#?} stop at bit {reached}"
    );
    if let Some(decoded) = &span.decoded {
        assert_covers(&decoded.span, 0, decoded.bytes.len() as u64 * 8);
    }
}
