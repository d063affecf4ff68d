//! Rust's everyday types, and numbers in other notations.

use std::num::NonZeroU16;

use savespec::checksum::{Adler32, Checksum, Internet, Sum, WordSumBe, WordSumLe, Xor};
use savespec::number::Spelling;
use savespec::{Bcd, ErrorKind, Format, I24, Leb128, Oct, Sleb128, U24, Vlq};

use crate::support::{assert_fault, assert_layout, assert_unwritable};

#[test]
fn types_with_invalid_values_are_checked() {
    const MAGIC: u8 = 7;

    #[savespec::format]
    #[brw(little, magic = MAGIC)]
    #[derive(Debug, PartialEq)]
    struct Hero {
        alive: bool,
        symbol: char,
        id: NonZeroU16,
        #[cfg(any())]
        debug: u8,
    }

    let hero = Hero { alive: true, symbol: '€', id: NonZeroU16::MIN };
    assert_layout(hero, &[7, 1, 0xac, 0x20, 0, 0, 1, 0]);
    assert_fault::<Hero>(&[7, 2, 0xac, 0x20, 0, 0, 1, 0], ErrorKind::OutOfRange, "alive", 1);
    assert_fault::<Hero>(&[7, 1, 0, 0xd8, 0, 0, 1, 0], ErrorKind::OutOfRange, "symbol", 2);
    assert_fault::<Hero>(&[7, 1, 0xac, 0x20, 0, 0, 0, 0], ErrorKind::OutOfRange, "id", 6);
}

#[test]
fn tuples_boxes_and_wide_numbers() {
    #[savespec::format]
    #[brw(big)]
    #[derive(Debug, PartialEq)]
    struct Chain((u8, u16), u128, #[brw(magic = b"+")] Option<Box<Chain>>);

    let link = |next| Chain((1, 2), u128::MAX, next);
    let bytes = [&[1, 0, 2][..], &[0xff; 16]].concat();
    assert_layout(link(Some(Box::new(link(None)))), &[&bytes[..], b"+", &bytes].concat());
}

#[test]
fn a_fault_in_a_list_of_fixed_records_keeps_its_path_and_offset() {
    #[savespec::format]
    #[brw(magic = b"I")]
    #[derive(Debug, PartialEq)]
    struct Item {
        id: u16,
        #[spec(range = 1..=9)]
        level: u8,
    }

    #[savespec::format]
    #[brw(little)]
    #[derive(Debug, PartialEq)]
    struct Bag {
        items: Vec<Item>,
    }

    assert_fault::<Bag>(b"I..\x01I..\x0a", ErrorKind::OutOfRange, "items[1].level", 7);
    assert_fault::<Bag>(b"I..\x01J..\x01", ErrorKind::Magic, "items[1].magic", 4);
    let items = vec![Item { id: 1, level: 1 }, Item { id: 1, level: 0 }];
    assert_unwritable(Bag { items }, ErrorKind::OutOfRange, "items[1].level");
}

#[test]
fn each_notation_has_the_bytes_of_its_specification() {
    #[savespec::format]
    #[brw(little)]
    #[derive(Debug, PartialEq)]
    struct Numbers(U24, #[brw(big)] I24, Leb128, Sleb128, Vlq, Bcd<2>, Oct<u32, 8>);

    let numbers = Numbers(
        U24::new(0x030201),
        I24::new(-2),
        Leb128::new(624_485),
        Sleb128::new(-123_456),
        Vlq::new(0x4000),
        Bcd::new(1996),
        Oct::new(0o644),
    );
    let bytes = b"\x01\x02\x03\xff\xff\xfe\xe5\x8e\x26\xc0\xbb\x78\x81\x80\x00\x19\x960000644\0";
    assert_layout(numbers, bytes);
}

#[test]
fn the_spelling_of_a_length_is_kept_or_is_a_fault() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Strict {
        #[spec(len_of = data)]
        len: Leb128,
        data: Vec<u8>,
    }

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Lenient {
        #[spec(len_of = data, keep_spelling)]
        len: Leb128,
        data: Vec<u8>,
    }

    assert_eq!(Strict::from_bytes(b"\x81\x00a").unwrap_err().path(), "len");
    assert_eq!(Lenient::from_bytes(b"\x81\x00a").unwrap().to_bytes().unwrap(), b"\x81\x00a");
    assert_layout(Lenient { len: Spelling::USUAL, data: b"a".into() }, b"\x01a");
}

#[test]
fn a_map_converts_both_ways() {
    #[savespec::format]
    #[brw(little)]
    #[derive(Debug, PartialEq)]
    struct Clock {
        #[br(map = |stored: u8| u16::from(stored) + 1900)]
        #[bw(try_map = |year: &u16| u8::try_from(year.wrapping_sub(1900)))]
        year: u16,
    }

    assert_layout(Clock { year: 2026 }, &[126]);
    assert_eq!(Clock { year: 1066 }.to_bytes().unwrap_err().path(), "year");
}

#[test]
fn checksums_have_their_published_values() {
    // This is the example of RFC 1071.
    let words = [0x00, 0x01, 0xf2, 0x03, 0xf4, 0xf5, 0xf6, 0xf7];
    assert_eq!(Internet::compute(&words), !0xddf2);
    assert_eq!(Adler32::compute(b"Wikipedia"), 0x11e6_0398);
    assert_eq!((Sum::<u8>::compute(&[200, 100]), Xor::compute(&[6, 3])), (44, 5));
    assert_eq!(WordSumLe::<u16>::compute(&[1, 2, 3]), 0x0204);
    assert_eq!(WordSumBe::<u16>::compute(&[1, 2, 3]), 0x0402);
}

#[test]
fn a_file_that_holds_a_nan_keeps_its_round_trips() {
    #[savespec::format]
    #[brw(big)]
    #[derive(Debug, PartialEq)]
    struct Speed(f32);

    assert!(Speed::from_bytes(b"\x7f\xc0\0\x01").unwrap().0.is_nan());
    savespec::roundtrip::check::<Speed>(b"\x7f\xc0\0\x01");
}

#[test]
fn the_schema_counts_a_suffix_after_padding() {
    #[savespec::format]
    struct Block {
        #[spec(pad_to = 3, suffix = b";")]
        padding: savespec::Padding,
        last: u8,
    }

    let written = Block { padding: Default::default(), last: 1 }.to_bytes().unwrap();
    assert_eq!(Block::SCHEMA.fixed_size(), Some(written.len()));
}
