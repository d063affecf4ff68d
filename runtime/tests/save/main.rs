//! Whole saves behind the format trait: detection, wrappers, and what a format overrides.

mod overrides;
mod text;
mod wrappers;

use savespec::Limits;
use savespec::checksum::Crc32;
use savespec::save::{self, Change, Declaration, Save, Source};

const LIMITS: Limits = Limits::DEFAULT;

#[savespec::format]
#[brw(little, magic = b"NOTE")]
struct Note {
    #[spec(len_of = text)]
    len: u8,
    text: Vec<u8>,
    #[spec(checksum = Crc32, over = ..)]
    crc: u32,
}

static NOTES: Declaration = Declaration::of::<Note>("note", "note");

fn recorded(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/save/dumps/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn detect(file: impl Into<Vec<u8>>) -> savespec::Result<Save<'static>> {
    save::detect(&[&NOTES], &Source::memory(file), &LIMITS)
}

/// The one file that a change writes.
fn written(change: &Change) -> Vec<u8> {
    let [file] = &change.files[..] else { panic!("{change:?}") };
    file.content.as_ref().unwrap().read(&LIMITS).unwrap()
}

fn with_text(save: &Save<'_>, hex: &str) -> savespec::Result<Change> {
    save.format.set(&save.source, &LIMITS, &[format!("text={hex}").parse()?])
}
