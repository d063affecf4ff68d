//! Minecraft's NBT, judged by `fastnbt`.

use std::io::Read;

use fastnbt::Value;
use flate2::read::GzDecoder;
use savespec_gallery::nbt::Nbt;

use crate::support::*;

fn is_gzipped(file: &[u8]) -> bool {
    file.starts_with(b"\x1f\x8b")
}

fn decode(file: &[u8]) -> Value {
    if !is_gzipped(file) {
        return fastnbt::from_bytes(file).unwrap();
    }
    let mut plain = Vec::new();
    GzDecoder::new(file).read_to_end(&mut plain).unwrap();
    fastnbt::from_bytes(&plain).unwrap()
}

/// The value that a series of keys leads to.
pub fn value_at<'a>(root: &'a mut Value, keys: &[&str]) -> &'a mut Value {
    keys.iter().fold(root, |parent, key| match parent {
        Value::Compound(entries) => entries.get_mut(*key).expect("the compound has the key"),
        other => panic!("{other:?} is no compound"),
    })
}

#[test]
fn samples_round_trip() {
    for file in samples("nbt") {
        assert_round_trip::<Nbt>(&file);
    }
}

#[test]
fn a_string_can_grow() {
    let new_text = "héllo, and welcome";
    let cases: [(&str, &[&str]); 4] = [
        ("nbt/level.dat", &["Data", "LevelName"]),
        ("nbt/every-tag.nbt", &["greeting"]),
        ("nbt/python-nbt.dat", &["greeting"]),
        ("nbt/prismarine.nbt", &["greeting"]),
    ];
    for (path, keys) in cases {
        let file = sample(path);
        let mut expected = decode(&file);
        *value_at(&mut expected, keys) = Value::String(new_text.into());

        let edited = with_text::<Nbt>(&file, "hello", new_text);
        assert_eq!(decode(&edited), expected);
        assert_eq!(is_gzipped(&edited), is_gzipped(&file));
    }
}

#[test]
fn a_key_can_grow() {
    let file = sample("nbt/flat-42-keys.dat");
    let Value::Compound(mut expected) = decode(&file) else { panic!("the root is a compound") };
    let value = expected.remove("k7").unwrap();
    expected.insert("the seventh key".into(), value);

    let edited = with_text::<Nbt>(&file, "k7", "the seventh key");
    assert_eq!(decode(&edited), Value::Compound(expected));
}

#[test]
fn explained() {
    insta::assert_snapshot!(explain::<Nbt>(&sample("nbt/python-nbt.dat")));
}

#[test]
fn damaged_files_keep_the_round_trips() {
    assert_survives_damage::<Nbt>(&sample("nbt/every-tag.nbt"));
}

#[test]
fn generated_values_round_trip() {
    savespec::roundtrip::seeded::<Nbt>(1, 20);
}
