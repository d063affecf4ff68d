//! Lengths, counts, checksums and mirrors.

use savespec::checksum::{Checksum, Crc32};
use savespec::codec::{Lz4Block, Zlib};
use savespec::{Base64, Dec, ErrorKind, Format, Limits, Options, Packed, Text};

use crate::{assert_fault, assert_layout, assert_unwritable};

pub struct Sum;

impl Checksum for Sum {
    type Output = u8;
    const NAME: &'static str = "sum";
    const PARAMETERS: &'static str = "modulo 256";

    fn compute(bytes: &[u8]) -> u8 {
        bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
    }
}

#[test]
fn a_checksum_after_its_range() {
    #[savespec::format]
    #[brw(big)]
    #[derive(Debug, PartialEq)]
    struct Chunk {
        #[spec(len_of = data)]
        len: u32,
        kind: [u8; 4],
        data: Vec<u8>,
        #[spec(checksum = Crc32, over = kind..=data)]
        crc: u32,
    }

    // The last twelve bytes of every PNG file.
    assert_layout(Chunk { kind: *b"IEND", data: vec![] }, b"\0\0\0\0IEND\xae\x42\x60\x82");
    let error = Chunk::from_bytes(b"\0\0\0\0IEND\xae\x42\x60\x83").unwrap_err();
    assert_eq!(
        error.to_string(),
        "crc at offset 8: expected the CRC-32 0xae426082, found 0xae426083"
    );
}

#[test]
fn checksums_before_their_range_and_over_each_other() {
    #[savespec::format]
    #[brw(magic = b"\x10")]
    #[derive(Debug, PartialEq)]
    struct Nested {
        #[spec(checksum = Sum, over = inner..)]
        outer: u8,
        #[spec(checksum = Sum, over = len..)]
        inner: u8,
        #[spec(len_of = data)]
        len: u8,
        data: Vec<u8>,
    }

    assert_layout(Nested { data: vec![1, 2] }, &[0x10, 10, 5, 2, 1, 2]);
    assert_fault::<Nested>(&[0x10, 11, 5, 2, 1, 2], ErrorKind::Checksum, "outer", 1);
}

#[test]
fn a_mirror_of_all_before_it() {
    #[savespec::format]
    #[brw(magic = b"M")]
    #[derive(Debug, PartialEq)]
    struct Doubled {
        #[spec(checksum = Sum, over = data)]
        sum: u8,
        #[spec(mirror = ..)]
        copy: [u8; 2],
        data: Vec<u8>,
    }

    assert_layout(Doubled { data: vec![3, 4] }, b"M\x07M\x07\x03\x04");
    assert_fault::<Doubled>(b"M\x07M\x08\x03\x04", ErrorKind::Mirror, "copy", 2);
}

#[test]
fn lengths_and_counts_with_a_bias_and_after_their_field() {
    #[savespec::format]
    #[brw(little)]
    #[derive(Debug, PartialEq)]
    struct Measured {
        #[spec(count_of = words, bias = 1)]
        count: u8,
        words: Vec<u16>,
        #[spec(len_of = count..=words)]
        len: u8,
    }

    assert_layout(Measured { words: vec![1, 2] }, &[1, 1, 0, 2, 0, 5]);
    assert_fault::<Measured>(&[0, 1, 0, 4], ErrorKind::Length, "len", 3);
    assert_unwritable(Measured { words: vec![] }, ErrorKind::OutOfRange, "words");
}

#[test]
fn a_length_in_digits_that_counts_itself() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct PaxRecord {
        #[spec(len_of = len.., suffix = b" ")]
        len: Dec<u32>,
        text: Text,
    }

    assert_layout(PaxRecord { text: "1234567".into() }, b"9 1234567");
    assert_layout(PaxRecord { text: "12345678".into() }, b"11 12345678");
}

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Compressed {
    #[spec(unpacked_len_of = data)]
    len: u8,
    data: Packed<Zlib, Text>,
}

/// "hello", in a stored block: no compressor at level 9 writes that.
const STORED: &[u8] = b"\x05\x78\x01\x01\x05\x00\xfa\xffhello\x06\x2c\x02\x15";

#[test]
fn compressed_bytes_are_kept_until_the_content_changes() {
    let mut value = Compressed::from_bytes(STORED).unwrap();
    assert_eq!(value.to_bytes().unwrap(), STORED);
    value.data.content = "changed".into();
    let bytes = value.to_bytes().unwrap();
    assert_eq!((bytes[0], Compressed::from_bytes(&bytes).unwrap()), (7, value));
    assert_fault::<Compressed>(&[b"\x04", &STORED[1..]].concat(), ErrorKind::Length, "len", 0);
    assert_fault::<Compressed>(&STORED[..10], ErrorKind::Encoding, "data", 1);
    savespec::roundtrip::seeded::<Compressed>(1, 200);
}

#[test]
fn a_compression_bomb_meets_the_limit() {
    #[savespec::format]
    #[derive(Debug)]
    struct Bomb(Base64<Packed<Lz4Block, Vec<u8>>>);

    let bytes = Bomb(Base64(Packed::new(vec![0; 1 << 20]))).to_bytes().unwrap();
    let mut limits = Limits::DEFAULT;
    limits.max_payload = 10_000;
    let largest = crate::traps::largest_allocation(|| {
        assert_eq!(
            Bomb::from_bytes_with(&bytes, &Options::DEFAULT.limits(limits)).unwrap_err().kind(),
            ErrorKind::Limit
        );
    });
    assert!(largest <= 10_000);
}
