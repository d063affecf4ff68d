//! Values that stand in two places, or in another field, or are computed only sometimes.

use savespec::checksum::Sum;
use savespec::json::{self, Value};
use savespec::{ErrorKind, Format, Shared, Vlq};

use crate::support::{assert_fault, assert_layout, assert_unwritable};

fn parse(text: &str) -> Value {
    text.parse().unwrap()
}

#[savespec::format]
#[br(import(listed_name: &String, listed_sum: u8))]
#[derive(Debug, PartialEq)]
struct Local {
    #[spec(same_as = listed_sum)]
    sum: u8,
    #[spec(len_of = name)]
    len: u8,
    #[spec(same_as = listed_name)]
    name: String,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Listed {
    #[spec(end = 0, max_len = 9)]
    name: String,
    #[spec(checksum = Sum<u8>, over = data)]
    sum: u8,
    #[spec(args(name, sum))]
    local: Local,
    data: Vec<u8>,
}

#[test]
fn a_repeated_value_is_written_in_both_places() {
    let listed = Listed { name: "ab".into(), local: Local {}, data: [1, 2].into() };
    assert_eq!(json::to_value(&listed), parse(r#"{"name": "ab", "local": {}, "data": "0102"}"#));
    assert_layout(listed, b"ab\0\x03\x03\x02ab\x01\x02");
    assert_fault::<Listed>(b"ab\0\x03\x03\x02ax\x01\x02", ErrorKind::Inconsistent, "local.name", 6);
}

#[savespec::format]
#[derive(Debug, Default, PartialEq)]
struct Header {
    count: Shared<Vlq>,
    version: u8,
    sum: Shared<u8>,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Table {
    header: Header,
    #[spec(count_of = rows, stored_in = header.count)]
    count: Vlq,
    #[spec(checksum = Sum<u8>, over = rows, stored_in = header.sum)]
    sum: u8,
    rows: Vec<u8>,
    last: u8,
}

#[test]
fn a_header_stores_what_its_holder_computes() {
    let table = |rows| Table { header: Header::default(), rows, last: 9 };
    assert_layout(table([4, 5].into()), b"\x02\x00\x09\x04\x05\x09");
    assert_eq!(table([1; 130].into()).to_bytes().unwrap()[..4], *b"\x81\x02\x00\x82");
    assert_eq!(json::to_value(&table([].into()))["header"], parse(r#"{"version": 0}"#));
    assert_fault::<Table>(b"\x02\x00\x08\x04\x05\x09", ErrorKind::Checksum, "sum", 3);
}

#[test]
fn a_header_without_its_holder_is_refused() {
    assert_unwritable(Header::default(), ErrorKind::Usage, "count");
}

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Datagram {
    #[spec(checksum = Sum<u8>, over = data, computed_if = sum != 0)]
    sum: u8,
    data: [u8; 2],
}

#[test]
fn a_checksum_of_zero_can_mean_none() {
    assert_layout(Datagram { sum: None, data: [1, 2] }, b"\x03\x01\x02");
    assert_layout(Datagram { sum: Some(0), data: [1, 2] }, b"\x00\x01\x02");
    assert_fault::<Datagram>(b"\x04\x01\x02", ErrorKind::Checksum, "sum", 0);
    assert_unwritable(Datagram { sum: Some(4), data: [1, 2] }, ErrorKind::Inconsistent, "sum");
    assert_unwritable(Datagram { sum: None, data: [0, 0] }, ErrorKind::Inconsistent, "sum");
}

#[test]
fn a_length_is_kept_where_it_measures_nothing() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Section {
        is_stored: bool,
        #[spec(len_of = data, computed_if = is_stored)]
        len: u8,
        #[spec(if = is_stored, size = len)]
        data: Option<Vec<u8>>,
    }

    assert_layout(Section { is_stored: true, len: None, data: Some([7].into()) }, b"\x01\x01\x07");
    assert_layout(Section { is_stored: false, len: Some(200), data: None }, b"\x00\xc8");
}

#[test]
fn one_count_can_govern_nested_and_optional_lists() {
    #[savespec::format]
    #[br(import(len: u8))]
    #[derive(Debug, PartialEq)]
    struct Layer {
        #[spec(count = len)]
        points: Vec<u8>,
    }

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Mesh {
        has_colours: bool,
        #[spec(count_of = (colours, layers[..].points))]
        point_count: u8,
        #[spec(if = has_colours, count = point_count)]
        colours: Option<Vec<u8>>,
        #[spec(args(point_count))]
        layers: [Layer; 2],
    }

    let mesh = |colours: Option<&[u8]>, first: &[u8], second: &[u8]| Mesh {
        has_colours: colours.is_some(),
        colours: colours.map(Vec::from),
        layers: [first, second].map(|points| Layer { points: points.into() }),
    };
    assert_layout(mesh(None, b"ab", b"cd"), b"\0\x02abcd");
    assert_layout(mesh(Some(b"x"), b"a", b"c"), b"\x01\x01xac");
    assert_unwritable(mesh(None, b"ab", b"c"), ErrorKind::Length, "layers[1].points");
}

#[test]
fn an_absent_list_has_a_count_of_zero() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Bag {
        #[spec(count_of = items)]
        count: u8,
        is_open: bool,
        #[spec(if = is_open)]
        items: Option<Vec<u8>>,
    }

    assert_layout(Bag { is_open: true, items: Some([7].into()) }, b"\x01\x01\x07");
    assert_layout(Bag { is_open: false, items: None }, b"\0\0");
    assert_fault::<Bag>(b"\x01\0", ErrorKind::Length, "count", 0);
}
