//! agb images against the verdicts of `agb_save`, and against the crate itself.

mod containers;
mod damage;
mod dumps;
mod faults;
mod images;
mod media;
mod power;
mod repair;
mod start;
mod typed;

use savespec::storage::Memory;
use savespec_formats::agb::{Chip, Identity, Image};
use savespec_snapshots::agb::{Action, Seen, noise};
use savespec_snapshots::{Case, dump, for_each_case, read, sha256};
use serde_json::Value;

fn each_image(wanted: impl Fn(&Value) -> bool, check: impl Fn(&Case, &[u8])) {
    let is_ours = |case: &Case| {
        case.expect["origin"] != "public"
            && case.expect["medium"].is_string()
            && case.expect["container"]["blank"].is_null()
    };
    for_each_case(
        "agb",
        |case| is_ours(case) && wanted(&case.expect),
        |case| check(case, &read(case.path("sav"))),
    );
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn chip(expect: &Value) -> Chip {
    Chip::named(expect["medium"].as_str().unwrap()).unwrap()
}

fn identity(expect: &Value) -> Identity {
    Identity::new(
        expect["game_id"].as_str().unwrap().as_bytes().try_into().unwrap(),
        number(&expect["slot_count"]) as u8,
    )
}

fn action(op: &Value) -> Action {
    let bytes = |key| noise(number(&op[key][0]) as u32, number(&op[key][1]));
    match op["op"].as_str().unwrap() {
        "open" => Action::Open,
        "erase" => Action::Erase(number(&op["slot"])),
        _ => Action::Write(number(&op["slot"]), bytes("data"), bytes("meta")),
    }
}

/// Whether a slot is the one in a verdict.
fn agrees(seen: &Seen, verdict: &Value) -> bool {
    match seen {
        Seen::Empty => verdict["status"] == "empty",
        Seen::Damaged => verdict["status"] != "empty" && verdict["read"] != "ok",
        Seen::Save(data, metadata) | Seen::Older(data, metadata) => {
            verdict["data_sha256"] == sha256(data)
                && (verdict["meta_hex"] == hex::encode(metadata)
                    || verdict["meta_sha256"] == sha256(metadata))
        }
    }
}

/// A committed image and its verdict.
fn recorded(name: &str) -> (Image, Value) {
    let expect: Value =
        serde_json::from_slice(&read(dump(&format!("agb/{name}.expect.json")))).unwrap();
    (
        Image::from_bytes(&read(dump(&format!("agb/{name}.sav"))), Some(chip(&expect))).unwrap(),
        expect,
    )
}

fn seen(image: &Image) -> Vec<Seen> {
    savespec_snapshots::agb::slots_of(&mut image.slots().unwrap())
}

fn blank(expect: &Value) -> Memory {
    let geometry = chip(expect).geometry();
    Memory::holding(geometry, vec![number(&expect["fill"]) as u8; geometry.size])
}
