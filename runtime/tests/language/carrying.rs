//! State between the items of a list.

use savespec::{ErrorKind, Format};

use crate::support::{assert_layout, assert_unwritable};

/// A width of 0x80 and more holds for this run and for those after it.
#[savespec::format]
#[spec(carry = width.unwrap_or(previous))]
#[derive(Debug, PartialEq)]
struct Run {
    #[spec(starts_with = 0x80..=0xff, range = 0x81..=0x83)]
    width: Option<u8>,
    #[spec(count = width.unwrap_or(previous) & 3)]
    pixels: Vec<u8>,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Picture(Vec<Run>);

fn run(width: Option<u8>, pixels: &[u8]) -> Run {
    Run { width, pixels: pixels.into() }
}

#[test]
fn an_item_goes_by_what_the_one_before_carries_over() {
    let runs = [run(Some(0x82), b"ab"), run(None, b"cd"), run(None, b"ef"), run(Some(0x81), b"g")];
    assert_layout(Picture(runs.into()), b"\x82abcdef\x81g");
}

#[test]
fn an_array_carries_too() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Pair([Run; 2]);

    let pair = Pair([run(Some(0x82), b"ab"), run(None, b"cd")]);
    assert_eq!(pair.to_bytes().unwrap(), b"\x82abcd");
    assert_eq!(Pair::examine(b"\x82abcd").value.as_ref(), Some(&pair));
    assert_eq!(Pair::from_bytes(b"\x82abcd"), Ok(pair));
}

#[test]
fn a_byte_that_would_look_like_the_absent_field_is_refused() {
    let runs = [run(Some(0x81), b"a"), run(None, b"\x90")];
    assert_unwritable(Picture(runs.into()), ErrorKind::Inconsistent, "[1].pixels");
}
