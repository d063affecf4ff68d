//! Lengths and checksums in expressions, although a writer learns them only afterwards.

use savespec::checksum::Sum;
use savespec::{ErrorKind, Format, Padding, Vlq};

use crate::support::{assert_fault, assert_layout, assert_unwritable};

#[savespec::format]
#[br(import(total: u8))]
#[derive(Debug, PartialEq)]
struct Body {
    #[spec(size = total - 1)]
    text: Vec<u8>,
}

#[test]
fn a_length_can_be_an_argument() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Packet {
        #[spec(len_of = total..)]
        total: u8,
        #[spec(args(total))]
        body: Body,
    }

    let packet = Packet { body: Body { text: b"abc".into() } };
    assert_eq!(packet.to_bytes().unwrap(), b"\x04abc");
    assert_eq!(Packet::from_bytes(b"\x04abc"), Ok(packet));
}

#[test]
fn a_calc_can_use_a_later_checksum() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Checked {
        #[bw(calc = !sum)]
        complement: u8,
        data: [u8; 2],
        #[spec(checksum = Sum<u8>, over = data)]
        sum: u8,
    }

    assert_layout(Checked { data: [1, 2] }, b"\xfc\x01\x02\x03");
}

#[test]
fn a_condition_on_a_length_is_checked_afterwards() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Header {
        #[spec(len_of = len..)]
        len: u8,
        #[spec(if = len >= 3)]
        extension: Option<u8>,
        #[spec(max_len = 2)]
        rest: Vec<u8>,
    }

    assert_layout(Header { extension: Some(7), rest: [8].into() }, b"\x03\x07\x08");
    assert_layout(Header { extension: None, rest: [8].into() }, b"\x02\x08");
    assert_unwritable(Header { extension: None, rest: [7, 8].into() }, ErrorKind::Inconsistent, "");
}

#[test]
fn fields_that_never_agree_are_refused() {
    #[savespec::format]
    struct Restless {
        #[bw(calc = Vlq::new(if *len == 1 { 200 } else { 1 }))]
        number: Vlq,
        #[spec(len_of = number)]
        len: u8,
    }

    let error = Restless {}.to_bytes().unwrap_err();
    assert!(error.message().contains("no values fit them all"), "{error}");
}

#[test]
fn padding_allows_for_a_length_that_takes_more_digits() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Aligned {
        #[spec(len_of = data)]
        len: Vlq,
        data: Vec<u8>,
        #[spec(align = 4)]
        padding: Padding,
    }

    let aligned = Aligned { data: [7; 129].into(), padding: Padding::default() };
    assert_layout(aligned, &[&[0x81, 0x01][..], &[7; 129], &[0]].concat());
}

#[test]
fn a_length_at_the_end_says_where_its_run_starts() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Padded {
        data: Vec<u8>,
        #[spec(max_len = 9)]
        padding: Vec<u8>,
        #[spec(len_of = padding..)]
        len: u8,
    }

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct WithFooter {
        #[spec(magic = b"<")]
        data: String,
        #[spec(end = 0, max_len = 9)]
        footer: String,
        #[spec(len_of = footer, suffix = b">")]
        len: u8,
        version: u8,
    }

    assert_layout(Padded { data: b"ab".into(), padding: [0, 0].into() }, b"ab\0\0\x03");
    assert_layout(
        WithFooter { data: "ab".into(), footer: "c".into(), version: 1 },
        b"<abc\0\x02>\x01",
    );
    assert_fault::<Padded>(b"ab\x04", ErrorKind::Length, "len", 2);
}
