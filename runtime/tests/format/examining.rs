//! Reads that go on after a fault.

use savespec::span::Status;
use savespec::{Base64, ErrorKind, Format, Text};

use crate::computed::Sum;
use crate::place;

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Item {
    #[spec(len_of = text)]
    len: u8,
    text: Base64<Text>,
    #[spec(checksum = Sum, over = text)]
    sum: u8,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
struct File {
    items: Vec<Item>,
}

fn file() -> Vec<u8> {
    File { items: ["one", "two", "six"].map(|text| Item { text: Base64(text.into()) }).into() }
        .to_bytes()
        .unwrap()
}

fn leaves_with(bytes: &[u8], status: Status) -> Vec<String> {
    let mut paths = Vec::new();
    File::examine(bytes).span.for_each_leaf("", &mut |path, span| {
        paths.extend((span.status == status).then(|| path.into()))
    });
    paths
}

#[test]
fn every_wrong_checksum_is_found_and_the_value_kept() {
    let mut bytes = file();
    (bytes[5], bytes[17]) = (0, 0);
    let examined = File::examine(&bytes);
    let places: Vec<_> = examined.errors.iter().map(place).collect();
    assert_eq!(
        places,
        [
            (ErrorKind::Checksum, "items[0].sum", Some(5)),
            (ErrorKind::Checksum, "items[2].sum", Some(17))
        ]
    );
    assert_eq!(examined.value.unwrap().to_bytes().unwrap(), file());
    assert_eq!(leaves_with(&bytes, Status::Fault), ["items[0].sum", "items[2].sum"]);
}

#[test]
fn reading_goes_on_after_a_field_of_known_length() {
    let mut bytes = file();
    bytes[8] = b'*';
    let examined = File::examine(&bytes);
    assert_eq!(place(&examined.errors[0]), (ErrorKind::Encoding, "items[1].text", Some(8)));
    assert_eq!(examined.span.get("items[2].text").unwrap().decoded.as_ref().unwrap().bytes, b"six");
    assert_eq!(examined.value, None);
}

#[test]
fn what_follows_a_fatal_fault_is_unread() {
    let mut bytes = file();
    bytes[6] = 200;
    assert_eq!(leaves_with(&bytes, Status::Fault), ["items[1].text"]);
    assert_eq!(File::examine(&bytes).span.int("items[0].len"), Some(4));

    #[savespec::format]
    #[brw(magic = b"OK")]
    struct Marked(Vec<u8>);

    let statuses: Vec<_> = Marked::examine(b"NO more")
        .span
        .fields
        .iter()
        .map(|span| (span.status, span.bytes()))
        .collect();
    assert_eq!(statuses, [(Status::Fault, 0..2), (Status::Unread, 2..7)]);
}
