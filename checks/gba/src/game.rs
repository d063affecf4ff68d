//! A game that keeps its saves with savespec.

#![no_std]
#![no_main]

use savespec::Result;
use savespec::storage::Medium;
use savespec_formats::agb::{Identity, Reason, Slot, Store, cartridge};
use savespec_gba_example::{GAME_ID, Level, SLOTS, World, announce, finish, world};

const GAME: Identity = Identity::new(GAME_ID, SLOTS);

#[agb::entry]
fn main(_gba: agb::Gba) -> ! {
    match play() {
        Ok(level) => finish(level),
        Err(_) => panic!("the saves cannot be used"),
    }
}

fn save_chip() -> Result<impl Medium> {
    // SAFETY: this is a Game Boy Advance, agb's own save driver is not used, and no DMA runs.
    unsafe {
        cfg_select! {
            feature = "eeprom512" => { Ok(cartridge::Eeprom512::new()) }
            feature = "eeprom8k" => { Ok(cartridge::Eeprom8k::new()) }
            feature = "flash64k" => { cartridge::Flash::new_64k() }
            feature = "flash128k" => { cartridge::Flash::new_128k() }
            _ => { Ok(cartridge::Sram::new()) }
        }
    }
}

fn play() -> Result<Level> {
    announce("open");
    let mut store = match Store::start(save_chip()?, GAME) {
        Ok(store) => store,
        Err(refusal) if refusal.reason == Reason::Damaged => Store::restore(refusal.medium, GAME)?,
        // A real game would ask the player whether to call `Store::format`.
        Err(refusal) => return Err(refusal.into()),
    };

    announce("load");
    let mut level: Level = 0;
    if let Slot::Saved(metadata) = store.slot(0)? {
        level = metadata.decode()?;
        let loaded: World = store.read(0)?;
        assert!(loaded == world(level, 0));
    }

    announce("save");
    level += 1;
    for slot in 0..SLOTS.into() {
        store.write(slot, &world(level, slot), &level)?;
    }
    Ok(level)
}
