//! Enums whose variants are tried in turn.

use savespec::checksum::Sum;
use savespec::{ErrorKind, Format};

use crate::support::{assert_fault, assert_layout, assert_unwritable};

#[savespec::format]
#[spec(try_each)]
#[derive(Debug, PartialEq)]
enum Revision {
    Short {
        data: [u8; 1],
        #[spec(checksum = Sum<u8>, over = data)]
        sum: u8,
    },
    Long {
        data: [u8; 2],
        #[spec(checksum = Sum<u8>, over = data)]
        sum: u8,
    },
}

#[test]
fn the_first_sound_variant_is_read() {
    assert_layout(Revision::Short { data: [5] }, b"\x05\x05");
    assert_layout(Revision::Long { data: [5, 6] }, b"\x05\x06\x0b");
}

#[test]
fn a_value_that_would_be_read_as_another_variant_is_refused() {
    assert_unwritable(Revision::Long { data: [5, 5] }, ErrorKind::Inconsistent, "");
}

#[test]
fn the_variant_that_got_furthest_is_blamed() {
    assert_fault::<Revision>(b"\x05\x06\x0c", ErrorKind::Checksum, "sum", 2);
    let examined = Revision::examine(b"\x05\x06\x0c");
    assert_eq!(examined.value, Some(Revision::Long { data: [5, 6] }));
    assert_eq!(examined.errors.len(), 1);
}

#[test]
fn nested_alternatives_cannot_take_for_ever() {
    #[savespec::format]
    #[spec(try_each)]
    #[derive(Debug)]
    enum Maze {
        #[spec(magic = b"(")]
        Left(#[spec(suffix = b"l")] Box<Maze>),
        #[spec(magic = b"(")]
        Right(#[spec(suffix = b"r")] Box<Maze>),
    }

    let mut limits = savespec::Limits::default();
    limits.max_payload = 1 << 16;
    let options = savespec::Options::DEFAULT.limits(limits);
    let error = Maze::from_bytes_with(&[b'('; 60], &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_eq!(Maze::examine_with(&[b'('; 60], &options).errors[0].kind(), ErrorKind::Limit);
}
