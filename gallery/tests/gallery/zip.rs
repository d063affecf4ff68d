//! Zip archives, judged by the `zip` crate.

use std::io::{Cursor, Read};

use savespec::Format;
use savespec_gallery::zip::Zip;
use zip::read::ZipFile;
use zip::{CompressionMethod, ZipArchive};

use crate::support::*;

/// The password of the one encrypted entry among the samples.
const PASSWORD: &[u8] = b"sesame";

const ZIP64: &str = "infozip-zip64.zip";

/// Offsets in a local header.
const FLAGS: usize = 6;
const CRC: usize = 14;
const NAME: usize = 30;

/// The flag that puts the CRC and the sizes after the content, behind a signature.
const HAS_DESCRIPTOR: u8 = 8;

#[derive(Debug, PartialEq)]
struct Entry {
    name: String,
    comment: String,
    method: CompressionMethod,
    mode: Option<u32>,
    content: Vec<u8>,
}

/// The entries as the `zip` crate extracts them, which checks their CRCs.
fn extract(file: &[u8]) -> Vec<Entry> {
    let mut archive = ZipArchive::new(Cursor::new(file)).unwrap();
    assert_eq!(archive.offset(), 0, "the crate had to correct the offsets");
    let mut entries = Vec::new();
    for index in 0..archive.len() {
        let method = archive.by_index_raw(index).unwrap().compression();
        // The crate is built without bzip2, so such an entry is compared as it is stored.
        let mut entry = match method {
            CompressionMethod::BZIP2 => archive.by_index_raw(index).unwrap(),
            _ => archive.by_index_decrypt(index, PASSWORD).unwrap(),
        };
        let mut content = Vec::new();
        entry.read_to_end(&mut content).unwrap();
        assert_agrees_with_directory(file, &entry);

        entries.push(Entry {
            name: entry.name().unwrap().into_owned(),
            comment: entry.comment().to_owned(),
            method,
            mode: entry.unix_mode(),
            content,
        });
    }
    entries
}

/// The crate trusts the directory, but a program that reads a stream sees only these copies.
fn assert_agrees_with_directory(file: &[u8], entry: &ZipFile<'_, impl Read>) {
    let header = &file[entry.header_start() as usize..];
    assert!(header[NAME..].starts_with(entry.name_raw()));

    let copies = if header[FLAGS] & HAS_DESCRIPTOR == 0 {
        &header[CRC..]
    } else {
        let content_end = entry.data_start().unwrap() + entry.compressed_size();
        file[content_end as usize..].strip_prefix(b"PK\x07\x08").unwrap()
    };
    let (words, _) = copies.as_chunks();
    let [crc, compressed_size, size] = [0, 1, 2].map(|index| u32::from_le_bytes(words[index]));
    assert_eq!(crc, entry.crc32());
    assert_eq!(u64::from(compressed_size), entry.compressed_size());
    assert_eq!(u64::from(size), entry.size());
}

fn named<'a>(entries: &'a mut [Entry], name: &str) -> &'a mut Entry {
    entries.iter_mut().find(|entry| entry.name == name).expect("the archive has the entry")
}

#[test]
fn samples_round_trip() {
    for file in samples_except("zip", &[ZIP64]) {
        assert_round_trip::<Zip>(&file);
    }
}

#[test]
fn a_longer_name_moves_the_other_entries() {
    for file in samples_except("zip", &["python-empty.zip", ZIP64]) {
        let mut expected = extract(&file);
        named(&mut expected, "hello.txt").name = "a longer greeting.txt".into();

        let edited = with_text::<Zip>(&file, "hello.txt", "a longer greeting.txt");
        assert_eq!(extract(&edited), expected);
    }
}

#[test]
fn new_content_gets_its_sizes_and_crc() {
    for file in samples_except("zip", &["python-empty.zip", ZIP64]) {
        let mut expected = extract(&file);
        let entry = named(&mut expected, "hello.txt");
        let edited = with_bytes::<Zip>(&file, &entry.content, &long_content());
        entry.content = long_content();
        assert_eq!(extract(&edited), expected);
    }
}

#[test]
fn the_comment_of_the_archive_can_grow() {
    let file = sample("zip/infozip-comments.zip");
    let comment = "A longer comment, which still ends the archive";
    let edited = with_text::<Zip>(&file, "The comment of the archive", comment);
    assert_eq!(ZipArchive::new(Cursor::new(&edited)).unwrap().comment(), comment.as_bytes());
    assert_eq!(extract(&edited), extract(&file));
}

#[test]
fn zip64_is_refused() {
    let error = Zip::from_bytes(&sample(&format!("zip/{ZIP64}"))).unwrap_err();
    assert_eq!(error.path(), "end.directory_offset");
}

#[test]
fn explained() {
    insta::assert_snapshot!(explain::<Zip>(&sample("zip/infozip.zip")));
}

#[test]
fn damaged_files_keep_the_round_trips() {
    assert_survives_damage::<Zip>(&sample("zip/python-streamed.zip"));
}

#[test]
fn generated_values_round_trip() {
    savespec::roundtrip::seeded::<Zip>(1, 20);
}
