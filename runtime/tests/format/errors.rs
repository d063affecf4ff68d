//! The parts of an error, as data.

use std::error::Error as _;
use std::io;

use savespec::checksum::Crc32;
use savespec::{Error, Evidence, Format};

#[savespec::format]
#[brw(little)]
#[derive(Debug)]
struct Sealed {
    #[br(try_map = |level: u8| u8::try_from(i16::from(level) - 1))]
    #[bw(map = |level: &u8| level + 1)]
    level: u8,
    text: [u8; 8],
    #[spec(checksum = Crc32, over = ..)]
    crc: u32,
}

fn numbers(error: &Error) -> [Option<i128>; 2] {
    [error.expected(), error.found()].map(|side| side.and_then(Evidence::number))
}

#[test]
fn a_mismatch_keeps_both_sides() {
    // The CRC-32 of "123456789" is the check value of the standard.
    let error = Sealed::from_bytes(b"123456789\x07\0\0\0").unwrap_err();
    assert_eq!(numbers(&error), [Some(0xcbf4_3926), Some(7)]);
    assert_eq!(numbers(&Sealed::from_bytes(b"1234").unwrap_err()), [Some(8), Some(3)]);

    let error = Sealed::from_bytes(b"123456789\x26\x39\xf4\xcbmore").unwrap_err();
    assert_eq!(error.found().and_then(Evidence::bytes), Some(&b"more"[..]));
    assert_eq!(error.message(), "expected no more bytes, found 4 more: \"more\"");
}

#[test]
fn the_source_is_the_error_behind_it() {
    let error = Error::from(io::Error::from(io::ErrorKind::PermissionDenied)).within("file");
    let copy = error.clone();
    let source = copy.source().and_then(|source| source.downcast_ref::<io::Error>());
    assert_eq!(source.map(io::Error::kind), Some(io::ErrorKind::PermissionDenied));

    let error = Sealed::from_bytes(&[0; 13]).unwrap_err();
    let own = u8::try_from(-1i16).unwrap_err();
    assert_eq!(error.source().map(ToString::to_string), Some(own.to_string()));
}
