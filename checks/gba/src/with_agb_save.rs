//! The same game with agb's own saves, to compare with.

#![no_std]
#![no_main]

use agb::save::{SaveError, SaveManager, SaveSlotManager, Slot};
use savespec_gba_example::{GAME_ID, Level, SLOTS, World, announce, finish, world};

#[agb::entry]
fn main(mut gba: agb::Gba) -> ! {
    match play(&mut gba.save) {
        Ok(level) => finish(level),
        Err(_) => panic!("the saves cannot be used"),
    }
}

fn open(saves: &mut SaveManager) -> Result<SaveSlotManager<Level>, SaveError> {
    let slots = SLOTS.into();
    cfg_select! {
        feature = "eeprom512" => { saves.init_eeprom_512b(slots, GAME_ID, None) }
        feature = "eeprom8k" => { saves.init_eeprom_8k(slots, GAME_ID, None) }
        feature = "flash64k" => { saves.init_flash_64k(slots, GAME_ID, None) }
        feature = "flash128k" => { saves.init_flash_128k(slots, GAME_ID, None) }
        _ => { saves.init_sram(slots, GAME_ID) }
    }
}

fn play(saves: &mut SaveManager) -> Result<Level, SaveError> {
    announce("open");
    let mut store = open(saves)?;

    announce("load");
    let mut level: Level = 0;
    if let Slot::Valid(metadata) = store.slot(0) {
        level = *metadata;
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
