//! The files in which emulators and cheat devices keep a save.
//!
//! Few programs check the checksums of these, and some write them in their own way. So a checksum
//! is a value of its own where `is_sealed` is 0.

use alloc::vec::Vec;

use savespec::checksum::{Checksum, Crc32, crc, declare_crc};
use savespec::codec::Zlib;
use savespec::{Packed, Padding, Text};

pub use crate::agb::container::lz::NoCashLz;
pub use crate::agb::container::run_lengths::RunLengths;

/// A file that holds a `.sav` file, or another container.
#[savespec::format]
#[spec(params(is_sealed))]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Container {
    /// RetroArch's compressed save.
    #[spec(magic = b"#RZIPv\x01#")]
    Retroarch(Rzip),
    /// The `.SAV` of no$gba.
    #[spec(magic = b"NocashGbaBackupMediaSavDataFile\x1a")]
    Nocash(NoCash),
    /// The `.sps` or `.xps` of a GameShark or an Action Replay.
    #[spec(magic = b"\x0d\0\0\0SharkPortSave")]
    Gameshark(#[spec(args(is_sealed))] SharkPort),
    /// The `.gsv` of a GameShark SP.
    #[spec(magic = b"ADVSAVEG")]
    GamesharkSp(#[spec(args(is_sealed))] GameSharkSp),
    /// The save of a Retron 5.
    #[spec(magic = b"RTN5")]
    Retron5(#[spec(args(is_sealed))] Retron),
}

/// A file in pieces that are compressed one by one.
#[savespec::format]
#[spec(little)]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rzip {
    /// The bytes in each chunk but the last, before compression.
    #[spec(range = 4096..=67_108_864)]
    pub chunk_size: u32,
    /// The bytes in all chunks, before compression.
    pub total: u64,
    /// The pieces.
    pub chunks: Vec<RzipChunk>,
}

/// One piece of a compressed file.
#[savespec::format]
#[spec(little)]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RzipChunk {
    #[spec(len_of = bytes)]
    len: u32,
    /// Its bytes.
    pub bytes: Packed<Zlib, Vec<u8>>,
}

/// A header and tagged blocks, of which the first is the save.
#[savespec::format]
#[spec(little)]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NoCash {
    /// The program's version, and the time of the last save.
    #[spec(size = 32, suffix = b"SRAM")]
    pub stamp: Padding,
    #[spec(tag_of = save)]
    method: u32,
    #[spec(len_of = save)]
    len: u32,
    /// The save, whatever its chip.
    pub save: NoCashSave,
    /// The other blocks, up to the one tagged `STOP`. They are kept as they are.
    pub rest: Vec<u8>,
}

/// A save in one of the three ways of no$gba.
#[savespec::format]
#[spec(little)]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoCashSave {
    /// As it is.
    #[spec(tag = 0)]
    Stored(Vec<u8>),
    /// With runs of equal bytes shortened.
    #[spec(tag = 1)]
    RunLengths {
        #[spec(unpacked_len_of = bytes)]
        len: u32,
        /// The save.
        bytes: Packed<RunLengths, Vec<u8>>,
    },
    /// With repeats replaced by references. The stored bytes are a `NoCashLzParts`.
    #[spec(tag = 2)]
    Lz(Packed<NoCashLz, Vec<u8>>),
}

/// The stored form of no$gba's LZ. No description of it is published; this one fits real files.
#[savespec::format]
#[spec(little, magic = 0u8)]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NoCashLzParts {
    #[spec(len_of = stream)]
    stream_len: u32,
    /// The bytes that the stream gives.
    pub unpacked_len: u32,
    #[spec(len_of = distance_tree)]
    distance_tree_len: u16,
    /// Words of 32 bits, each read from its highest bit when it is needed, among literal bytes.
    /// Bit 0 takes the next byte; bit 1 is followed by a distance and a length to copy.
    pub stream: Vec<u8>,
    /// The code of distances. An even byte is a fork, whose second branch lies half its value
    /// further than its first. An odd byte is a leaf: half its value is a number of bits, which
    /// are added to the 32-bit base that follows it.
    pub distance_tree: Vec<u8>,
    /// The code of lengths, in the same form.
    pub length_tree: Vec<u8>,
}

/// A save with the name of its game, which programs compare with the ROM.
#[savespec::format]
#[spec(little, params(is_sealed))]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SharkPort {
    /// 0xf0000 for the Game Boy Advance.
    pub platform: u32,
    /// The title, a date or description, and notes.
    pub texts: [SharkText; 3],
    #[spec(len_of = game..=save)]
    len: u32,
    /// The title and the code from the ROM's header, and some more of its bytes.
    #[spec(size = 28)]
    pub game: Padding,
    /// The save. Some programs store each word of EEPROM backwards.
    pub save: Vec<u8>,
    /// Only if it is not the usual one.
    #[spec(checksum = SharkSum, over = game..=save, computed_if = is_sealed != 0)]
    pub checksum: u32,
}

/// Text after its length.
#[savespec::format]
#[spec(little)]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SharkText {
    #[spec(len_of = text)]
    len: u32,
    /// The text.
    pub text: Text,
}

/// A save after a header of 1,072 bytes.
#[savespec::format]
#[spec(little, params(is_sealed))]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GameSharkSp {
    /// Of unknown meaning, and kept as it is.
    pub first_unknown: u32,
    /// The title from the ROM's header, and four zeros.
    #[spec(size = 16)]
    pub title: Padding,
    /// 2 for SRAM, 3 and 4 for EEPROM, 5 and 6 for flash.
    pub chip: u32,
    /// Only if it is not the usual one.
    #[spec(checksum = Ccitt, over = save, computed_if = is_sealed != 0)]
    pub checksum: u32,
    /// The bytes of the save, which emulators do not look at.
    pub save_len: u32,
    /// Of unknown meaning, and kept as it is.
    pub second_unknown: u32,
    /// Any text.
    #[spec(size = 1024, suffix = b"\x78\x56\x34\x12")]
    pub notes: Padding,
    /// The save, with each word of EEPROM backwards.
    pub save: Vec<u8>,
}

/// A save with a CRC.
#[savespec::format]
#[spec(little, magic = 1u16, params(is_sealed))]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Retron {
    #[spec(tag_of = save)]
    flags: u16,
    /// The bytes of the save, before compression.
    pub unpacked_len: u32,
    // The fixed number is the offset of the save.
    #[spec(len_of = save, suffix = 24u32)]
    len: u32,
    /// Only if it is wrong.
    #[spec(checksum = Crc32, over = decoded(save), computed_if = is_sealed != 0)]
    pub checksum: u32,
    /// The save, in the layout of VBA-Next if it is EEPROM.
    pub save: RetronSave,
}

/// A save, compressed or not.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RetronSave {
    /// As it is.
    #[spec(tag = 0)]
    Stored(Vec<u8>),
    /// Compressed.
    #[spec(tag = 1)]
    Zlib(Packed<Zlib, Vec<u8>>),
}

/// The `.srm` of VBA-Next, which has room for every chip and uses one.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VbaNext {
    /// SRAM or flash, and filler after it.
    #[spec(size = 131_072)]
    pub sram_or_flash: Vec<u8>,
    /// EEPROM, and filler after it.
    #[spec(size = 8192)]
    pub eeprom: Vec<u8>,
}

declare_crc!(pub Ccitt: u16 = crc::CRC_16_IBM_3740, "CRC-16/CCITT-FALSE");

/// The checksum of a GameShark.
#[derive(Clone, Copy, Debug)]
pub struct SharkSum;

impl Checksum for SharkSum {
    type Output = u32;
    const NAME: &'static str = "GameShark sum";
    const PARAMETERS: &'static str =
        "from 0, add each byte as a signed number, shifted left by the sum so far modulo 24";

    fn compute(bytes: &[u8]) -> u32 {
        let add = |sum: u32, byte: &u8| {
            sum.wrapping_add_signed(i32::from(byte.cast_signed()) << (sum % 24))
        };
        bytes.iter().fold(0, add)
    }
}
