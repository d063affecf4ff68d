//! Errors that hide what a CRC covers.

use savespec::checksum::Crc32;
use savespec::codec::Deflate;
use savespec::repair::repair;
use savespec::{Base64, Format, Limits, Options, Packed, roundtrip};

use crate::support::*;

#[savespec::format]
#[brw(little)]
struct Archive {
    data: Packed<Deflate, Vec<u8>>,
    #[spec(checksum = Crc32, over = decoded(data))]
    crc: u32,
    #[spec(unpacked_len_of = data)]
    size: u16,
}

fn archive() -> Vec<u8> {
    Archive { data: Packed::new(b"one, two, one, two, three".into()) }.to_bytes().unwrap()
}

#[test]
fn a_wrong_magic_or_length_is_corrected() {
    let file = log(&["first", "again"]);
    for offset in (0..5).chain(14..19) {
        assert_restores::<Log>(&file, &[(offset, 2)]);
    }
    assert_restores::<Log>(&file, &[(3, 0x5a)]);
}

#[test]
fn compressed_data_and_its_length_are_corrected_by_the_crc_of_the_content() {
    let file = archive();
    assert_restores::<Archive>(&file, &[(4, 0x08)]);
    assert_restores::<Archive>(&file, &[(4, 0x7c)]);
    assert_restores::<Archive>(&file, &[(file.len() - 2, 0x01)]);
}

#[test]
fn a_crc_inside_an_encoding_confirms_a_change_to_the_encoded_bytes() {
    #[savespec::format]
    struct Mail(Base64<Record>);

    let file = Mail(Base64(Record { text: b"hidden".into() })).to_bytes().unwrap();
    assert_restores::<Mail>(&file, &[(9, 0x02)]);
}

#[test]
fn a_byte_with_bits_that_the_content_ignores_is_not_guessed() {
    // Only the three lowest bits of the first byte of a stored block mean anything.
    let crc_and_size = [&sealed::<Crc32>(b"a")[1..], &[1, 0]].concat();
    let file = [&b"\x01\x01\x00\xfe\xffa"[..], &crc_and_size].concat();
    assert!(Archive::from_bytes(&file).is_ok());
    assert_refuses::<Archive>(&flipped(&file, &[(0, 0x02)]), "singles out no correction");
}

#[test]
fn a_length_that_no_crc_depends_on_is_not_guessed() {
    #[savespec::format]
    struct Noted {
        record: Record,
        #[spec(len_of = note)]
        len: u8,
        note: Vec<u8>,
    }

    let noted = Noted { record: Record { text: b"first".into() }, note: b"abc".into() };
    assert_refuses::<Noted>(&flipped(&noted.to_bytes().unwrap(), &[(14, 4)]), "no correction");
}

#[test]
fn a_search_says_where_the_budget_stopped_it() {
    let mut limits = Limits::DEFAULT;
    limits.max_payload = 1000;
    let damaged = flipped(&archive(), &[(4, 0x08)]);
    let error = repair::<Archive>(&damaged, &Options::DEFAULT.limits(limits)).unwrap_err();
    assert!(error.message().contains("each bit from offset 0 to"), "{error}");
    assert!(error.message().contains("is beyond the budget"), "{error}");
}

#[test]
fn noise_is_not_made_into_a_file() {
    let mut limits = Limits::DEFAULT;
    limits.max_payload = 1 << 20;
    let options = Options::DEFAULT.limits(limits);
    for noise in roundtrip::inputs(1, 40).filter(|noise| !noise.is_empty()) {
        assert!(repair::<Log>(&noise, &options).is_err());
        assert!(repair::<Archive>(&noise, &options).is_err());
    }
}
