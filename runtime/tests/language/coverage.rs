//! Checksums over more than one run of fields.

use savespec::checksum::{Crc32, Sum};
use savespec::codec::Deflate;
use savespec::{ErrorKind, Format, Packed, Vlq};

use crate::support::{assert_fault, assert_layout};

#[test]
fn a_checksum_can_cover_itself() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Block {
        before: u8,
        #[spec(checksum = Sum<u8>, over = before.., itself = b' ')]
        sum: u8,
        after: u8,
    }

    assert_layout(Block { before: 1, after: 2 }, b"\x01\x23\x02");
    assert_fault::<Block>(b"\x01\x03\x02", ErrorKind::Checksum, "sum", 1);
}

#[test]
fn runs_are_joined_in_the_order_given() {
    #[savespec::format]
    #[brw(big)]
    #[derive(Debug, PartialEq)]
    struct Swapped {
        #[spec(checksum = Crc32, over = (second, first))]
        crc: u32,
        first: [u8; 4],
        skipped: u8,
        second: [u8; 5],
    }

    // 0xcbf43926 is the published check value of CRC-32, that of "123456789".
    let value = Swapped { first: *b"6789", skipped: b'-', second: *b"12345" };
    assert_layout(value, b"\xcb\xf4\x39\x266789-12345");
}

#[test]
fn a_checksum_can_cover_values_that_are_not_stored() {
    #[savespec::format]
    #[br(import(salt: [u8; 2]))]
    #[derive(Debug, PartialEq)]
    struct Salted {
        #[spec(checksum = Crc32, over = (b"12", salt, 0x3536u16, (len + 0x35) as u8, text))]
        crc: u32,
        #[spec(len_of = text)]
        len: u8,
        text: String,
    }

    #[savespec::format]
    #[brw(big)]
    #[derive(Debug, PartialEq)]
    struct Holder {
        salt: [u8; 2],
        #[spec(args(salt))]
        body: Salted,
    }

    let value = Holder { salt: *b"34", body: Salted { text: "89".into() } };
    assert_layout(value, b"34\xcb\xf4\x39\x26\x0289");
}

#[test]
fn a_checksum_can_cover_a_nested_field() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Name {
        #[spec(len_of = text)]
        len: u8,
        text: String,
    }

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Header {
        first: Name,
        second: Name,
    }

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct File {
        #[spec(magic = b"H")]
        header: Header,
        #[spec(checksum = Sum<u8>, over = (header.second.text, header.first.len))]
        sum: u8,
    }

    let header = Header { first: Name { text: "ab".into() }, second: Name { text: "c".into() } };
    assert_layout(File { header }, b"H\x02ab\x01ce");
    assert!(File::from_bytes(b"H\x02xy\x01ce").is_ok());
    assert_fault::<File>(b"H\x02ab\x01de", ErrorKind::Checksum, "sum", 6);
}

#[savespec::format]
#[derive(Debug, PartialEq)]
enum Content {
    #[spec(tag = 0)]
    Plain([u8; 5]),
    #[spec(tag = 8)]
    Deflated(Packed<Deflate, Vec<u8>>),
}

#[savespec::format]
#[brw(big)]
#[derive(Debug, PartialEq)]
struct Entry {
    #[spec(checksum = Crc32, over = decoded(content))]
    crc: u32,
    #[spec(unpacked_len_of = content)]
    size: Vlq,
    #[spec(tag_of = content)]
    method: u8,
    content: Content,
}

#[test]
fn decoded_bytes_are_those_of_whichever_variant() {
    // The CRC and the stream of "hello" are those of Python's zlib.
    let deflated = Content::Deflated(Packed::new(b"hello".into()));
    assert_layout(
        Entry { content: deflated },
        b"\x36\x10\xa6\x86\x05\x08\xcb\x48\xcd\xc9\xc9\x07\x00",
    );
    assert_layout(Entry { content: Content::Plain(*b"hello") }, b"\x36\x10\xa6\x86\x05\x00hello");
    assert_fault::<Entry>(b"\x36\x10\xa6\x86\x05\x00jello", ErrorKind::Checksum, "crc", 0);
    assert_fault::<Entry>(b"\x36\x10\xa6\x86\x06\x00hello", ErrorKind::Length, "size", 4);
}

#[test]
fn a_checksum_can_be_absent() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Optional {
        has_sum: bool,
        data: u8,
        #[spec(if = has_sum, checksum = Sum<u8>, over = ..)]
        sum: Option<u8>,
    }

    assert_layout(Optional { has_sum: true, data: 5 }, b"\x01\x05\x06");
    assert_layout(Optional { has_sum: false, data: 5 }, b"\x00\x05");
    assert_fault::<Optional>(b"\x01\x05\x07", ErrorKind::Checksum, "sum", 2);
}
