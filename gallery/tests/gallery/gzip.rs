//! Gzip files, judged by `flate2`.

use std::io::Read;

use flate2::bufread::GzDecoder;
use savespec_gallery::gzip::Gzip;

use crate::support::*;

#[derive(Debug, PartialEq)]
struct Member {
    name: Option<Vec<u8>>,
    comment: Option<Vec<u8>>,
    extra: Option<Vec<u8>>,
    content: Vec<u8>,
}

/// The members as `flate2` decodes them, which checks their sizes and both CRCs.
fn decode(mut file: &[u8]) -> Vec<Member> {
    let mut members = Vec::new();
    while !file.is_empty() {
        let mut decoder = GzDecoder::new(&mut file);
        let mut content = Vec::new();
        decoder.read_to_end(&mut content).unwrap();
        let header = decoder.header().unwrap();
        members.push(Member {
            name: header.filename().map(Vec::from),
            comment: header.comment().map(Vec::from),
            extra: header.extra().map(Vec::from),
            content,
        });
    }
    members
}

#[test]
fn samples_round_trip() {
    for file in samples("gzip") {
        assert_round_trip::<Gzip>(&file);
    }
}

#[test]
fn a_name_can_grow() {
    for file in samples_except("gzip", &["gnu-no-name.gz", "bgzip.gz"]) {
        let mut expected = decode(&file);
        let old_name = expected[0].name.replace("a longer name.txt".into()).unwrap();
        let old_name = String::from_utf8(old_name).unwrap();

        let edited = with_text::<Gzip>(&file, &old_name, "a longer name.txt");
        assert_eq!(decode(&edited), expected);
    }
}

#[test]
fn new_content_gets_its_size_and_crc() {
    for file in samples("gzip") {
        let mut expected = decode(&file);
        let edited = with_bytes::<Gzip>(&file, &expected[0].content, &long_content());
        expected[0].content = long_content();
        assert_eq!(decode(&edited), expected);
    }
}

#[test]
fn explained() {
    insta::assert_snapshot!(explain::<Gzip>(&sample("gzip/zlib-every-field.gz")));
}

#[test]
fn damaged_files_keep_the_round_trips() {
    assert_survives_damage::<Gzip>(&sample("gzip/zlib-every-field.gz"));
}

#[test]
fn generated_values_round_trip() {
    savespec::roundtrip::seeded::<Gzip>(1, 20);
}
