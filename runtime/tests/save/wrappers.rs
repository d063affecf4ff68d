use std::io::{Cursor, Read, Write};

use flate2::write::GzEncoder;
use savespec::{ErrorKind, Limit};
use zip::write::SimpleFileOptions;

use crate::*;

fn gzip(content: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in files {
        writer.start_file(name, stored).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn a_save_is_read_and_changed_inside_its_wrappers() {
    let nested = zip(&[("dump.txt.gz", &gzip(&recorded("xxd.txt")))]);
    let files = [
        (recorded("note.bin.gz"), "in gzip"),
        (recorded("note.zip"), "in zip"),
        (nested, "in hex text in gzip in zip"),
    ];
    for (file, wrappers) in files {
        let save = detect(file).unwrap();
        assert_eq!(save.source.read(&LIMITS).unwrap(), recorded("note.bin"));
        let new = detect(written(&with_text(&save, "0102").unwrap())).unwrap();
        let verification = new.verify(&LIMITS).unwrap();
        assert!(verification.is_sound() && verification.summary.ends_with(wrappers));
        assert_eq!(new.data(&LIMITS).unwrap()["text"], "0102".into());
    }
}

#[test]
fn a_change_keeps_the_rest_of_the_wrapper() {
    let changed = |name| written(&with_text(&detect(recorded(name)).unwrap(), "01").unwrap());
    let mut archive = zip::ZipArchive::new(Cursor::new(changed("note.zip"))).unwrap();
    let mut readme = String::new();
    archive.by_name("readme.txt").unwrap().read_to_string(&mut readme).unwrap();
    assert_eq!((archive.len(), readme.as_str()), (3, "hello\n"));

    let file = changed("note.bin.gz");
    let decoder = flate2::read::GzDecoder::new(&file[..]);
    assert_eq!(decoder.header().unwrap().filename(), Some(&b"note.bin"[..]));
}

#[test]
fn a_sound_save_leaves_its_wrapper_untouched() {
    let save = detect(recorded("note.zip")).unwrap();
    let change = save.format.repair(&save.source, &LIMITS).unwrap();
    assert!(!change.files[0].is_changed && written(&change) == recorded("note.zip"));
}

#[test]
fn a_damaged_wrapper_is_damage_that_a_repair_owns_up_to() {
    let note = recorded("note.bin");
    let cut = &gzip(&note)[..gzip(&note).len() - 3];
    let mut flipped = zip(&[("note", &note)]);
    flipped[70] ^= 1;
    for file in [cut.to_vec(), flipped] {
        let save = detect(file).unwrap();
        assert_eq!(save.verify(&LIMITS).unwrap().findings[0].code, "wrapper");
        assert!(with_text(&save, "01").is_err());
        let change = save.format.repair(&save.source, &LIMITS).unwrap();
        assert_eq!(change.lost.len(), 1);
        let mended = detect(written(&change)).unwrap();
        assert!(mended.verify(&LIMITS).unwrap().is_sound());
        assert_eq!(mended.source.read(&LIMITS).unwrap(), note);
    }
}

#[test]
fn an_archive_may_have_several_saves() {
    let note = recorded("note.bin");
    let archive = Source::memory(zip(&[("a", &note), ("old/b", &note), ("c", b"other")]));
    let saves = save::detect_all(&[&NOTES], &archive, &LIMITS).unwrap();
    let names: Vec<_> = saves.iter().map(|save| save.source.name_in_archive().unwrap()).collect();
    assert_eq!(names, ["a", "old/b"]);
    assert_eq!(save::detect(&[&NOTES], &archive, &LIMITS).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(archive.entry("old/b", &LIMITS).unwrap().read(&LIMITS).unwrap(), note);
}

#[test]
fn what_cannot_be_opened_is_named() {
    let note = recorded("note.bin");
    let tar = [&[b'x'; 257][..], b"ustar"].concat();
    let files = [
        (recorded("note.bin.xz"), "an xz file; unpack it first"),
        (gzip(&tar), "a tar archive in gzip"),
        (zip(&[("inner.zip", &recorded("note.zip"))]), "a zip archive in zip"),
        (recorded("note.zip")[..200].into(), "a zip archive that cannot be read"),
        (gzip(&gzip(&gzip(&gzip(&note)))), "foreign"),
        (gzip(b"some words"), "foreign"),
    ];
    for (file, words) in files {
        let error = detect(file).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Unsupported && error.message().contains(words),
            "{error}"
        );
    }
}

#[test]
fn only_a_save_is_held_to_the_limit() {
    let mut limits = LIMITS;
    limits.max_payload = 100_000;
    let error = |start: &[u8]| {
        let file = gzip(&[start, &[7; 300_000]].concat());
        save::detect(&[&NOTES], &Source::memory(file), &limits).unwrap_err()
    };
    assert_eq!(error(&recorded("note.bin")).limit(), Some(Limit::Payload));
    assert_eq!(error(b"other").kind(), ErrorKind::Unsupported);
}
