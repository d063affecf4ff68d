//! Minecraft's region files, judged by `fastanvil`.

use std::collections::BTreeMap;
use std::io::Cursor;

use fastanvil::Region;
use fastnbt::Value;
use savespec_gallery::region::RegionFile;

use crate::nbt::value_at;
use crate::support::*;

const SECTOR: usize = 4096;

/// The chunks by their coordinates.
fn chunks(file: &[u8]) -> BTreeMap<(usize, usize), Value> {
    assert_eq!(file.len() % SECTOR, 0, "the game expects whole sectors");
    let mut region = Region::from_stream(Cursor::new(file)).unwrap();
    let chunks = region.iter().map(Result::unwrap);
    chunks.map(|chunk| ((chunk.x, chunk.z), fastnbt::from_bytes(&chunk.data).unwrap())).collect()
}

/// Gives each chunk in turn a new `Status`, and checks it and all the others.
fn assert_each_status_can_become(file: &[u8], new_status: &str) -> Vec<u8> {
    let mut expected = chunks(file);
    let mut edited = file.to_vec();
    for (x, z) in chunks(file).into_keys() {
        let status = value_at(expected.get_mut(&(x, z)).unwrap(), &["Status"]);
        *status = Value::String(new_status.into());

        edited = with_text::<RegionFile>(&edited, &format!("chunk at {x}, {z}"), new_status);
        assert_eq!(chunks(&edited), expected);
    }
    edited
}

#[test]
fn samples_round_trip() {
    for file in samples("region") {
        assert_round_trip::<RegionFile>(&file);
    }
}

#[test]
fn a_chunk_can_grow_within_its_sectors() {
    for path in ["region/holes.mca", "region/fastanvil.mca"] {
        let file = sample(path);
        let edited = assert_each_status_can_become(&file, "a status that is a little longer");
        assert_eq!(edited.len(), file.len());
    }
}

#[test]
fn a_chunk_can_outgrow_its_sectors() {
    // Random text stays longer than a sector when it is compressed.
    let noise: Vec<u8> = savespec::roundtrip::inputs(1, 20).flatten().take(SECTOR).collect();
    for path in ["region/holes.mca", "region/fastanvil.mca"] {
        let file = sample(path);
        let edited = assert_each_status_can_become(&file, &hex::encode(&noise));
        assert!(edited.len() > file.len());
    }
}

#[test]
fn explained() {
    insta::assert_snapshot!(explain::<RegionFile>(&sample("region/in-order.mca")));
}

#[test]
fn damaged_files_keep_the_round_trips() {
    assert_survives_damage::<RegionFile>(&sample("region/in-order.mca"));
}

#[test]
fn generated_values_round_trip() {
    savespec::roundtrip::seeded::<RegionFile>(1, 20);
}
