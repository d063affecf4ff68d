//! Saves of real serde types.

use serde::{Deserialize, Serialize};

use crate::*;

#[derive(Debug, Serialize, Deserialize)]
struct Menu {
    name: [u8; 8],
    minutes: u32,
}

#[derive(Debug, Serialize, Deserialize)]
struct Game {
    level: u32,
    score: u32,
    inventory: [u16; 20],
}

#[test]
fn typed_saves_have_the_recorded_values_and_bytes() {
    let (image, expect) = recorded("sram32k-typed-structs");
    let mut store = image.slots().unwrap();
    let savespec_formats::agb::Slot::Saved(metadata) = store.slot(0).unwrap() else {
        panic!("no save")
    };
    let (menu, game): (Menu, Game) = (metadata.decode().unwrap(), store.read(0).unwrap());
    assert_eq!(serde_json::json!({ "meta": menu, "data": game }), expect["values"][0]);

    store.write(1, &game, &menu).unwrap();
    assert!(agrees(&savespec_snapshots::agb::slots_of(&mut store)[1], &expect["load"]["slots"][0]));
    assert_eq!(store.read::<(Game, Game)>(0).unwrap_err().kind(), savespec::ErrorKind::Encoding);
}
