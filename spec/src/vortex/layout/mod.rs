//! The declarations.

use alloc::string::String;
use alloc::vec::Vec;

use modular_bitfield::prelude::*;
use savespec::Packed;
use savespec::checksum::Checksum;
use savespec::codec::Lz4Block;

mod storage;

pub(super) use storage::{DUO_EEPROM, DUO_FLASH};
pub use storage::{DuoSlot, DuoStorage, FirstDuoStorage, FlashSlot, FlashStorage, OldDuoStorage};

/// A `.vortex` file.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SaveFile(pub Stream<Save>);

/// A `.vtxmode` file. Only its extension, and that it parses, tell it from a save.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModeFile(pub Stream<LoneMode>);

/// Wraps every file and every slot of storage.
#[savespec::format]
#[spec(little)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stream<T> {
    #[spec(len_of = payload)]
    size: u32,
    /// The hash does not cover them.
    pub flags: StreamFlags,
    #[spec(checksum = Djb2, over = payload)]
    hash: u32,
    /// The content.
    #[spec(args(flags.compressed()))]
    pub payload: Payload<T>,
    /// Ignored: the rest of a slot, or the end of a longer file that was overwritten.
    pub tail: Vec<u8>,
}

/// How a stream is stored.
#[savespec::format]
#[bitfield]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StreamFlags {
    /// Files are compressed when that makes them shorter. Slots never are, and a Duo has no LZ4.
    pub compressed: bool,
    /// The hash is out of date. This makes a slot unreadable, and is ignored in a file.
    pub dirty: bool,
    /// Ignored.
    pub unused: B30,
}

/// The content of a stream.
#[savespec::format]
#[spec(params(compressed))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Payload<T> {
    /// As it is.
    #[spec(if = compressed == 0)]
    Plain(T),
    /// One bare LZ4 block.
    #[spec(if = compressed != 0)]
    Lz4(Packed<Lz4Block, T>),
}

/// The settings of a device and its modes.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Save {
    /// The settings.
    pub header: SaveHeader,
    #[spec(count_of = modes)]
    mode_count: u8,
    /// The engine refuses a save without any.
    pub modes: Vec<Mode>,
    /// Ignored.
    pub rest: Vec<u8>,
}

/// One mode on its own.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoneMode {
    /// Who wrote it.
    pub version: Version,
    /// The mode.
    pub mode: Mode,
    /// Ignored.
    pub rest: Vec<u8>,
}

/// What slot 0 of a device's storage holds. Each later slot holds one bare mode.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HeaderSlot {
    /// The settings.
    pub header: SaveHeader,
    /// The slots in use. Later ones keep old modes.
    pub mode_count: u8,
    /// The third part of the version; only in a Duo, from 1.4 on.
    pub build: Option<u8>,
}

/// The settings of a device.
#[savespec::format]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SaveHeader {
    /// Who wrote it.
    pub version: Version,
    /// On a Duo, 0xf0 means that the firmware is new and must rewrite the header.
    pub flags: GlobalFlags,
    /// 0 leaves a device at its present brightness.
    pub brightness: u8,
}

/// The version of the engine.
#[savespec::format]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    /// The engine refuses any other.
    #[spec(range = 1..=1)]
    pub major: u8,
    /// Never checked, but it tells which default arguments were meant: 0 the old, 2 or more the new.
    pub minor: u8,
}

/// Switches of a device.
#[savespec::format]
#[bitfield]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GlobalFlags {
    /// The device is locked.
    pub locked: bool,
    /// One click switches it on and off.
    pub one_click: bool,
    /// The advanced menus are on.
    pub advanced_menus: bool,
    /// Keychain mode is on.
    pub keychain: bool,
    /// The mode to start in, counted from 0.
    pub startup_mode: B4,
}

/// What the LEDs show.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mode {
    /// The number of LEDs, which is the only sign of the device.
    pub leds: u8,
    /// The patterns.
    #[spec(if = leds != 0, args(leds))]
    pub patterns: Option<Patterns>,
}

/// The patterns of a mode. Those of single LEDs play over the one for all.
#[savespec::format]
#[spec(little, params(leds))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Patterns {
    /// Which of the next fields are there.
    pub flags: ModeFlags,
    /// One pattern across all LEDs.
    #[spec(if = flags.multi())]
    pub multi: Option<Pattern>,
    /// Bit i is set if LED i has a pattern.
    #[spec(if = flags.single() && flags.sparse())]
    pub led_map: Option<u32>,
    // The engine ignores the bits of LEDs that the mode does not have.
    #[br(temp, calc = if leds < 32 { (1 << leds) - 1 } else { u32::MAX })]
    existing: u32,
    #[br(temp, calc = if flags.sparse() { (led_map.unwrap_or(0) & existing).count_ones() } else { leds })]
    lit: u32,
    /// One for each LED that has a pattern, in rising order, or one for them all.
    #[spec(count = if !flags.single() { 0 } else if flags.all_equal() { 1 } else { lit })]
    pub singles: Vec<Pattern>,
}

/// The layout of a mode. Writers use the values 0 to 3, 6, 7, 10, 11, 14 and 15.
#[savespec::format]
#[bitfield]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ModeFlags {
    /// It has a multi-LED pattern. A Duo refuses that.
    pub multi: bool,
    /// It has patterns for single LEDs.
    pub single: bool,
    /// Those are all equal.
    pub all_equal: bool,
    /// Some LEDs have none. A Duo refuses that.
    pub sparse: bool,
    /// Ignored.
    pub unused: B4,
}

/// A way to blink, with its colours and timing. Its length does not depend on its id.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// Which way.
    pub id: PatternId,
    /// Up to eight colours.
    pub colours: ColourSet,
    /// The arguments that differ from the defaults.
    pub arguments: Arguments,
}

/// A row of the pattern table. In JSON it is the name, or the digits if there is none.
#[savespec::format]
#[spec(edit_as = String)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PatternId(pub u8);

/// Colours in three planes. In JSON they are a list of `rrggbb`.
#[savespec::format]
#[spec(edit_as = Vec<[u8; 3]>)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ColourSet {
    #[spec(count_of = red, range = 0..=8)]
    count: u8,
    /// The red of each colour.
    pub(super) red: Vec<u8>,
    /// The green of each.
    #[spec(count = count)]
    pub(super) green: Vec<u8>,
    /// The blue of each.
    #[spec(count = count)]
    pub(super) blue: Vec<u8>,
}

/// Some of eight arguments; the others have their defaults. In JSON, a list of indices and values.
#[savespec::format]
#[spec(edit_as = Vec<Argument>)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Arguments {
    /// Bit i is set if argument i is stored.
    pub(super) map: u8,
    /// Those arguments, in rising order.
    #[spec(count = map.count_ones())]
    pub(super) values: Vec<u8>,
}

/// One stored argument.
#[savespec::format]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Argument {
    /// Its place among the pattern's arguments, from 0 to 7.
    pub index: u8,
    /// Its value.
    pub value: u8,
}

/// The hash that the engine calls a CRC. Two wrong bytes cancel out easily.
#[derive(Clone, Copy, Debug)]
pub struct Djb2;

impl Djb2 {
    pub(super) fn step(hash: u32, byte: &u8) -> u32 {
        hash.wrapping_mul(33).wrapping_add((*byte).into())
    }
}

impl Checksum for Djb2 {
    type Output = u32;
    const NAME: &'static str = "djb2";
    const PARAMETERS: &'static str =
        "start at 5381; for each byte, multiply by 33 and add the byte, modulo 2^32";

    fn compute(bytes: &[u8]) -> u32 {
        bytes.iter().fold(5381, Self::step)
    }
}
