//! PNG pictures, judged by the `png` crate.

use std::io::Cursor;

use png::text_metadata::{ITXtChunk, TEXtChunk, ZTXtChunk};
use png::{DecodeOptions, Decoder};
use savespec_gallery::png::Png;

use crate::support::*;

#[derive(Debug, PartialEq)]
struct Picture {
    pixels: Vec<u8>,
    texts: Vec<TEXtChunk>,
    compressed_texts: Vec<ZTXtChunk>,
    international_texts: Vec<ITXtChunk>,
}

fn decode(file: &[u8]) -> Picture {
    // By default the crate passes over a text whose CRC is wrong.
    let mut options = DecodeOptions::default();
    options.set_skip_ancillary_crc_failures(false);
    let mut reader = Decoder::new_with_options(Cursor::new(file), options).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    reader.finish().unwrap();
    let info = reader.info();
    Picture {
        pixels,
        texts: info.uncompressed_latin1_text.clone(),
        compressed_texts: info.compressed_latin1_text.clone(),
        international_texts: info.utf8_text.clone(),
    }
}

#[test]
fn samples_round_trip() {
    for file in samples("png") {
        assert_round_trip::<Png>(&file);
    }
}

#[test]
fn a_text_can_grow() {
    for file in samples_except("png", &["pypng-grey.png"]) {
        let mut expected = decode(&file);
        expected.texts[0].text = "the final picture".into();

        let edited = with_text::<Png>(&file, "a draft", "the final picture");
        assert_eq!(decode(&edited), expected);
    }
}

#[test]
fn explained() {
    insta::assert_snapshot!(explain::<Png>(&sample("png/pillow-texts.png")));
}

#[test]
fn damaged_files_keep_the_round_trips() {
    assert_survives_damage::<Png>(&sample("png/pillow-texts.png"));
}

#[test]
fn generated_values_round_trip() {
    savespec::roundtrip::seeded::<Png>(1, 20);
}
