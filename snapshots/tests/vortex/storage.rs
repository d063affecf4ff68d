//! The declared storages read what the real firmwares wrote.

use savespec::{Format, Options};
use savespec_formats::vortex::Mode;
use savespec_formats::vortex::layout::{DuoSlot, DuoStorage, FlashStorage, OldDuoStorage};

use crate::*;

fn modes_of<'a>(slots: impl Iterator<Item = &'a DuoSlot>) -> Vec<Mode> {
    slots.filter_map(|slot| Some(slot.mode.value()?.payload.content().clone())).collect()
}

#[test]
fn a_duo_is_read_and_written_whole() {
    let document = recorded("duo-1.5-random.bin");
    let storage = DuoStorage::from_bytes(document.bytes()).unwrap();
    let modes = modes_of(storage.eeprom_modes.iter().chain(&storage.flash_modes));
    assert_eq!(modes, document.save().unwrap().modes);
    assert_eq!(storage.to_bytes().unwrap(), document.bytes());

    let old = recorded("duo-1.2-random.bin");
    assert_eq!(OldDuoStorage::from_bytes(old.bytes()).unwrap().to_bytes().unwrap(), old.bytes());
}

#[test]
fn a_damaged_slot_of_gloves_keeps_its_bytes() {
    let document = recorded("bad-gloves-flip-slot-3.bin");
    let options = Options::DEFAULT.args(&[512]);
    let storage = FlashStorage::from_bytes_with(document.bytes(), &options).unwrap();
    let readable: Vec<_> = storage.modes.iter().map(|slot| slot.mode.value().is_some()).collect();
    assert_eq!(readable[..4], [true, true, false, true]);
    assert_eq!(storage.to_bytes_with(&options).unwrap(), document.bytes());
}
