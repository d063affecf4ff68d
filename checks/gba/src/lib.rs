//! What the three ROMs share: a game that gains a level at each start.

#![no_std]

extern crate alloc;

/// The game's identifier.
pub const GAME_ID: [u8; 32] = *b"savespec-example-v1_____________";

/// 512 bytes have room for one slot, and for no data beside its metadata.
const IS_TINY: bool = cfg!(feature = "eeprom512");

/// The number of slots.
pub const SLOTS: u8 = if IS_TINY { 1 } else { 3 };

/// The metadata of a save.
pub type Level = u32;

/// The data of a save.
#[cfg(not(feature = "eeprom512"))]
pub type World = alloc::vec::Vec<u8>;
/// The data of a save.
#[cfg(feature = "eeprom512")]
pub type World = ();

/// What the game saves in a slot at that level.
#[cfg(not(feature = "eeprom512"))]
pub fn world(level: Level, slot: usize) -> World {
    (0..1500).map(|tile: u32| (tile * level) as u8 ^ slot as u8).collect()
}

/// What the game saves in a slot at that level.
#[cfg(feature = "eeprom512")]
pub fn world(_: Level, _: usize) -> World {}

/// Tells the emulator's log what comes next. The checks take their times between these lines.
pub fn announce(step: &str) {
    agb::println!("{step}");
}

/// Tells the emulator's log the result, and idles.
pub fn finish(level: Level) -> ! {
    agb::println!("done at level {level}");
    loop {
        agb::halt();
    }
}
