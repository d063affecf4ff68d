//! Saves inside the files of emulators and cheat devices.

use savespec::codec::Codec;
use savespec::save::Source;
use savespec::{Finding, Limits};
use savespec_formats::Account;
use savespec_formats::agb::Conversion;
use savespec_formats::agb::layout::containers::NoCashLz;
use savespec_snapshots::{assert_explained, assert_rebuilt, case, detect};

use crate::*;

/// Each file with the medium that it was made from.
const WRAPPED: [(&str, &str); 11] = [
    ("rzip.srm", "sram32k-filled"),
    ("gameshark.sps", "sram32k-filled"),
    ("shifted.sav", "sram32k-filled"),
    ("nocash.sav", "sram32k-rewrites"),
    ("vbanext-eeprom.srm", "eeprom8k-filled"),
    ("rzip-vbanext-eeprom.srm", "eeprom8k-filled"),
    ("mgba-eeprom.sps", "eeprom8k-filled"),
    ("converter-eeprom.sps", "eeprom8k-filled"),
    ("gameshark-eeprom.gsv", "eeprom8k-filled"),
    ("nocash-stored-eeprom.sav", "eeprom8k-filled"),
    ("retron-eeprom.sav", "eeprom8k-filled"),
];

fn wrapped(name: &str) -> Vec<u8> {
    read(case(&format!("agb/{name}")))
}

fn findings(file: &[u8]) -> Vec<Finding> {
    Image::from_bytes(file, None).unwrap().check().unwrap().findings
}

#[test]
fn each_is_found_explained_and_rebuilt() {
    let format = savespec_snapshots::format("agb");
    for (name, base) in WRAPPED {
        let file = wrapped(name);
        assert_eq!(detect(&Source::memory(&*file), &Limits::DEFAULT).unwrap().name(), "agb");
        let mut image = Image::from_bytes(&file, None).unwrap();
        assert!(image.check().unwrap().is_sound() && image.to_bytes().unwrap() == file, "{name}");
        assert_explained(format, &file);
        assert_rebuilt(format, &file);

        let mut bare = Conversion::default();
        bare.bare = true;
        image.convert(&bare, &mut Account::default()).unwrap();
        assert!(image.to_bytes().unwrap() == read(dump(&format!("agb/{base}.sav"))), "{name}");
    }
}

#[test]
fn a_change_goes_back_into_the_same_wrapping() {
    for (name, _) in WRAPPED {
        let file = wrapped(name);
        let mut image = Image::from_bytes(&file, None).unwrap();
        image.change(|store| store.write_bytes(1, &noise(1, 200), b"menu")).unwrap();
        let changed = image.to_bytes().unwrap();
        assert_eq!(changed[..4], file[..4], "{name}");
        assert_eq!(findings(&changed), findings(&file), "{name}");
        let reread = Image::from_bytes(&changed, None).unwrap();
        assert_eq!(seen(&reread)[1], Seen::Save(noise(1, 200), b"menu".into()), "{name}");
    }
}

#[test]
fn a_repair_inside_a_container_makes_its_checksum_right_again() {
    let sound = wrapped("gameshark.sps");
    let mut file = sound.clone();
    let in_last_block = file.len() - 4 - 110;
    file[in_last_block] ^= 1;
    let codes: Vec<_> = findings(&file).iter().map(|finding| finding.code).collect();
    assert_eq!(codes[0], "container-checksum");
    let mut image = Image::from_bytes(&file, None).unwrap();
    let account = image.repair(None, None).unwrap();
    assert!(image.to_bytes().unwrap() == sound, "{account:?}");
    assert_eq!(image.check().unwrap().findings, []);
}

#[test]
fn only_the_retron_needs_its_checksum() {
    let unusual = findings(&wrapped("converter-eeprom.sps"));
    assert!(matches!(&unusual[..], [only] if !only.is_error()));

    let sound = wrapped("retron-eeprom.sav");
    let mut file = sound.clone();
    file[20] ^= 1;
    let mut image = Image::from_bytes(&file, None).unwrap();
    assert!(!image.check().unwrap().is_sound());
    image.repair(None, None).unwrap();
    assert!(image.to_bytes().unwrap() == sound);
}

#[test]
fn a_container_that_cannot_be_unpacked_is_named() {
    let file = wrapped("rzip.srm");
    let error = detect(&Source::memory(&file[..700]), &Limits::DEFAULT).err().unwrap();
    assert!(error.message().contains("cannot be unpacked (retroarch.chunks[0]"), "{error}");
}

#[test]
fn a_medium_is_found_at_any_offset_in_either_word_order() {
    for name in ["eeprom8k-filled", "eeprom8k-swapped", "eeprom8k-flip-global-id"] {
        let file = read(dump(&format!("agb/{name}.sav")));
        for offset in [3, 128, 512, 4096, 70_001] {
            let shifted = [noise(1, offset), file.clone()].concat();
            let image = Image::from_bytes(&shifted, None).unwrap();
            assert!(image.medium() == Image::from_bytes(&file, None).unwrap().medium());
            assert!(image.to_bytes().unwrap() == shifted, "{name} at {offset}");
        }
    }
}

/// The expected bytes are those with which no$gba 3.0 stores 8 KiB of zeros.
#[test]
fn the_lz_of_nocash_is_that_of_the_program() {
    let stored = hex::decode(concat!(
        "0019000000002000001700",
        "e0ff7f40001ff0ff3fff0ff8fffeff07fc01ffff03000090ff",
        "0a0d010000000a11410000000a15410100001941050000",
        "0a01020000000a03030000000a03050000000a05070000000a070b0000000a09130000000a0f2300000015a3000000",
    ))
    .unwrap();
    assert_eq!(NoCashLz::decode(&stored, None, 1 << 20).unwrap(), [0; 8192]);
    let save = read(dump("agb/sram32k-filled.sav"));
    assert!(NoCashLz::decode(&NoCashLz::encode(&save), None, 1 << 20).unwrap() == save);
}

#[test]
fn a_save_in_the_lz_of_nocash_can_be_changed() {
    let format = savespec_snapshots::format("agb");
    let mut data = format.data(&Source::memory(wrapped("nocash.sav")), &Limits::DEFAULT).unwrap();
    data.set_at("containers[0].nocash.save", serde_json::json!({"lz": {"content": ""}}).into())
        .unwrap();
    let file = format.build(&data, &Limits::DEFAULT).unwrap().bytes;
    assert_eq!(&file[0x40..0x48], b"SRAM\x02\0\0\0");
    assert!(
        Image::from_bytes(&file, None).unwrap().medium() == recorded("sram32k-rewrites").0.medium()
    );
}

#[test]
fn only_a_gameshark_file_may_have_swapped_words_without_a_warning() {
    assert_eq!(findings(&wrapped("mgba-eeprom.sps")), []);
    let mut image = Image::from_bytes(&wrapped("rzip-vbanext-eeprom.srm"), None).unwrap();
    image.is_swapped = true;
    assert_eq!(findings(&image.to_bytes().unwrap())[0].code, "word-order");
}
