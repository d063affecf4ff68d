//! Tar archives, judged by the `tar` crate.

use std::io::Read;
use std::path::PathBuf;

use savespec_gallery::tar::Tar;
use tar::{Archive, EntryType};

use crate::support::*;

#[derive(Debug, PartialEq)]
struct Entry {
    path: PathBuf,
    link: Option<PathBuf>,
    kind: EntryType,
    owner: u64,
    content: Vec<u8>,
}

/// The entries as the `tar` crate extracts them, which checks the checksums of their headers.
fn extract(file: &[u8]) -> Vec<Entry> {
    let mut entries = Vec::new();
    for entry in Archive::new(file).entries().unwrap() {
        let mut entry = entry.unwrap();
        let mut content = Vec::new();
        entry.read_to_end(&mut content).unwrap();
        entries.push(Entry {
            path: entry.path().unwrap().into_owned(),
            link: entry.link_name().unwrap().map(PathBuf::from),
            kind: entry.header().entry_type(),
            owner: entry.header().uid().unwrap(),
            content,
        });
    }
    entries
}

fn named<'a>(entries: &'a mut [Entry], path: &str) -> &'a mut Entry {
    entries.iter_mut().find(|entry| entry.path == *path).expect("the archive has the entry")
}

#[test]
fn samples_round_trip() {
    for file in samples("tar") {
        assert_round_trip::<Tar>(&file);
    }
}

#[test]
fn a_longer_name_gets_its_checksum() {
    let new_name = "a longer greeting.txt";
    for file in samples("tar") {
        let mut expected = extract(&file);
        named(&mut expected, "hello.txt").path = new_name.into();
        // The name is replaced wherever it stands, so links follow the file.
        for link in expected.iter_mut().filter_map(|entry| entry.link.as_mut()) {
            if link == "hello.txt" {
                *link = new_name.into();
            }
        }

        let edited = with_text::<Tar>(&file, "hello.txt", new_name);
        assert_eq!(extract(&edited), expected);
    }
}

#[test]
fn longer_content_takes_more_blocks() {
    for file in samples("tar") {
        let mut expected = extract(&file);
        let entry = named(&mut expected, "hello.txt");
        let edited = with_bytes::<Tar>(&file, &entry.content, &long_content());
        entry.content = long_content();
        assert_eq!(extract(&edited), expected);
        assert_eq!(edited.len() % 512, 0);
    }
}

#[test]
fn explained() {
    insta::assert_snapshot!(explain::<Tar>(&sample("tar/bsdtar.tar")));
}

#[test]
fn damaged_files_keep_the_round_trips() {
    assert_survives_damage::<Tar>(&sample("tar/bsdtar.tar"));
}

#[test]
fn generated_values_round_trip() {
    savespec::roundtrip::seeded::<Tar>(1, 20);
}
