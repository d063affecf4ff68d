//! Slots, and filler that keeps an image at its size.

use savespec::checksum::Sum;
use savespec::json::{self, Value};
use savespec::{ErrorKind, Filler, Format, Slot};

use crate::support::{assert_layout, assert_unwritable};

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Mode {
    colour: u8,
    #[spec(checksum = Sum<u8>, over = colour)]
    sum: u8,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Modes(Vec<Slot<Mode>>);

#[test]
fn a_slot_is_a_value_or_blank_or_raw() {
    let slots = [Slot::Value(Mode { colour: 3 }), Slot::Blank(0xff), Slot::Raw([3, 4].into())];
    assert_layout(Modes(slots.into()), b"\x03\x03\xff\xff\x03\x04");
}

#[test]
fn the_hex_view_says_why_a_slot_is_raw() {
    let examined = Modes::examine(b"\x03\x04");
    assert_eq!(examined.errors, []);
    let meaning = examined.span.get("value[0]").unwrap().meaning.as_ref().unwrap();
    assert!(meaning.starts_with("kept raw: sum at offset 1"), "{meaning}");
}

#[test]
fn a_slot_that_would_be_read_as_another_kind_is_refused() {
    let only = |slot| Modes([slot].into());
    assert_unwritable(only(Slot::Value(Mode { colour: 0 })), ErrorKind::Inconsistent, "[0]");
    assert_unwritable(only(Slot::Raw([3, 3].into())), ErrorKind::Inconsistent, "");
    assert_unwritable(only(Slot::Raw([3].into())), ErrorKind::Length, "[0]");
    assert_unwritable(only(Slot::Blank(1)), ErrorKind::Inconsistent, "[0]");
}

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Image {
    #[spec(end = 0)]
    name: String,
    free: Filler,
}

#[test]
fn filler_keeps_the_size_of_an_image() {
    assert_layout(Image { name: "ab".into(), free: Filler::up_to(5, 0xff) }, b"ab\0\xff\xff");
    let too_long = Image { name: "abcde".into(), free: Filler::up_to(5, 0xff) };
    assert_unwritable(too_long, ErrorKind::NoSpace, "free");
}

fn build(filler: &str) -> savespec::Result<Vec<u8>> {
    let json: Value = format!(r#"{{"name": "", "free": {filler}}}"#).parse().unwrap();
    json::from_value::<Image>(&json)?.to_bytes()
}

#[test]
fn long_runs_are_short_in_json() {
    let file = [&b"\0ab"[..], &[0xff; 100], b"c"].concat();
    let json = json::to_value(&Image::from_bytes(&file).unwrap());
    assert_eq!(json["free"].to_string(), r#"{"bytes":"6162 ff*100 63","end":104}"#);
    assert_eq!(build(&json["free"].to_string()), Ok(file));
}

#[test]
fn a_short_dump_cannot_describe_a_huge_file() {
    for filler in [r#"{"bytes": "00*99999999999"}"#, r#"{"bytes": "", "end": 4000000000}"#] {
        assert_eq!(build(filler).unwrap_err().kind(), ErrorKind::Limit);
    }
}
