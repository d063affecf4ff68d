//! The declarations.

pub mod containers;

use alloc::vec::Vec;

use savespec::checksum::Checksum;
use savespec::codec::Codec;
use savespec::{Layout, Packed, Padding, Result, Text};

/// The pointer that means "no block".
pub const NO_BLOCK: u16 = 0;
/// The same in the draft of the format that was published before its release.
pub const NO_BLOCK_IN_DRAFT: u16 = 0xffff;
/// The slot number in a ghost that belongs to no slot.
pub const NO_SLOT: u8 = 255;

/// The size of a block, unless the chip's units are larger.
pub(super) const SMALL_BLOCK: usize = 128;
/// The erase unit of flash.
pub(super) const LARGE_BLOCK: usize = 4096;
/// The bytes of a block that come before its body.
pub(super) const BEFORE_BODY: usize = 8;
// A declaration cannot use its own offsets, so the compiler checks that number against it.
const _: () = assert!(Block::FIELDS.body.offset().unwrap() == BEFORE_BODY, "correct BEFORE_BODY");

/// A `.sav` file: a medium, with what emulators and flash carts wrap it in.
///
/// No field gives the parameters. The first blocks tell the size of a block, and the blocks in use
/// tell that of the medium. A file with a header starts with its magic, and one with a clock is 16
/// bytes longer than a multiple of 512.
#[savespec::format]
#[spec(params(medium_size, block_size, has_header, has_clock))]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SaveFile<B> {
    /// Only in a file from a 3DS.
    #[spec(if = has_header != 0)]
    pub console_header: Option<ConsoleHeader>,
    /// The medium, in which a 3DS stores each word of EEPROM backwards.
    #[spec(size = medium_size, args(block_size))]
    pub blocks: Vec<B>,
    /// Beyond the medium, where no game reads: padding, or more copies of the medium.
    #[spec(size = bytes_left - if has_clock != 0 { CLOCK_SIZE } else { 0 })]
    pub filler: Vec<u8>,
    /// Only in a file from mGBA.
    #[spec(if = has_clock != 0)]
    pub clock: Option<ClockTrailer>,
}

pub(super) const CLOCK_SIZE: usize = ClockTrailer::SIZE.unwrap();

/// A whole medium as one block of bytes, since any of its real blocks may be bad.
#[savespec::format]
#[spec(params(size))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unparsed(#[spec(size = size)] pub Vec<u8>);

/// EEPROM, SRAM or Atmel flash. Block 0 is the global header, the next are one slot header for each
/// slot and a spare one, and the rest hold data. Blocks that were never written hold anything.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SmallBlocks {
    /// Data is allocated from the last one down.
    #[spec(args(SMALL_BLOCK))]
    pub blocks: Vec<Block>,
}

/// Other flash: the same in blocks of one erase unit.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LargeBlocks {
    /// Data is allocated from the last one down.
    #[spec(args(LARGE_BLOCK))]
    pub blocks: Vec<Block>,
}

/// The unit of writing. Its size is not stored: it is 128 bytes, rounded up to the units of the chip.
#[savespec::format]
#[spec(little, params(size))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    #[spec(checksum = Crc16, over = kind..)]
    crc: u16,
    /// What the block holds.
    pub kind: Kind,
    /// In a data block, the next of its chain; 0 at the end, and in other blocks.
    pub next: u16,
    /// Written as 0.
    pub reserved: u16,
    /// The content. `BEFORE_BODY` is its offset.
    #[spec(pad_to = size, args(kind, size - BEFORE_BODY))]
    pub body: Body,
}

/// What a block holds.
#[savespec::format]
#[spec(little, repr = u16)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Nothing. No program writes it, but a block of zeros reads as one.
    Free = 0,
    /// The global header.
    Global = 1,
    /// A slot header.
    Slot = 2,
    /// A piece of data or metadata.
    Data = 3,
}

/// The content of a block.
#[savespec::format]
#[spec(params(kind, room))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    /// Nothing.
    #[spec(if = kind == Kind::Free)]
    Free(#[spec(size = room)] Padding),
    /// The global header.
    #[spec(if = kind == Kind::Global)]
    Global(#[spec(args(room))] GlobalHeader),
    /// A slot header.
    #[spec(if = kind == Kind::Slot)]
    Slot(#[spec(args(room))] SlotHeader),
    /// A piece of data or metadata. The last of a chain is filled up with zeros.
    #[spec(if = kind == Kind::Data)]
    Data(#[spec(size = room)] Vec<u8>),
}

/// Whose medium it is. A game that finds anything else in block 0 formats the medium.
#[savespec::format]
#[spec(little, magic = b"agbS", params(room))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GlobalHeader {
    /// The number of slots, without the spare header.
    pub slots: u16,
    /// Any bytes that the game picks, often a name filled up with `_`.
    #[spec(size = 32)]
    pub game_id: Text,
    /// Written as zeros.
    #[spec(pad_to = room)]
    pub padding: Padding,
}

/// One version of one slot. Writing it into the spare block commits a save.
#[savespec::format]
#[spec(little, params(room))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SlotHeader {
    /// Whether it holds a save.
    pub state: State,
    /// The slot, which is unrelated to the block's position; 255 in the ghost of a fresh medium.
    pub slot: u8,
    /// The first block of the data; 0 if there is no data.
    pub data_block: u16,
    /// The first block of the metadata that does not fit here; 0 if all fits.
    pub metadata_block: u16,
    /// Written as 0.
    pub reserved: u16,
    /// Counts the saves and erasures of this slot. Of two headers, the higher wins.
    pub generation: u32,
    /// The CRC-32 of the data, as zlib computes it, without padding.
    pub data_crc: u32,
    /// Bytes of data.
    pub data_len: u32,
    /// Bytes of metadata, those in this block included.
    pub metadata_len: u32,
    /// The CRC-32 of all the metadata.
    pub metadata_crc: u32,
    /// The start of the metadata, filled up with zeros.
    #[spec(pad_to = room)]
    pub metadata: Padding,
}

/// What a slot header stands for.
#[savespec::format]
#[spec(repr = u8)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// A slot that was never saved, or was erased.
    Empty = 0,
    /// A save.
    Valid = 1,
    /// What the slot that was saved last held before. Its block is the spare one.
    Ghost = 2,
}

/// A block in a file from a 3DS, which stores each word of EEPROM backwards.
#[savespec::format]
#[spec(params(size))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SwappedBlock(#[spec(args(size))] pub Packed<SwappedWords, Block>);

/// What the Virtual Console of the 3DS puts in front of the medium.
#[savespec::format]
#[spec(magic = b".SAV")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConsoleHeader {
    /// Kept as it is.
    #[spec(size = 508)]
    pub content: Padding,
}

/// What mGBA puts after the medium when the cartridge has a clock.
#[savespec::format]
#[spec(little)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ClockTrailer {
    /// The date and time in the clock chip.
    pub time: [u8; 7],
    /// The chip's control register.
    pub control: u8,
    /// When the emulator last read the time.
    pub time_stamp: u64,
}

/// CRC-16/ARC.
#[derive(Clone, Copy, Debug)]
pub struct Crc16;

impl Checksum for Crc16 {
    type Output = u16;
    const NAME: &'static str = "CRC-16";
    const PARAMETERS: &'static str =
        "ARC: polynomial 0x8005, reflected, initial value and final XOR 0";

    fn compute(bytes: &[u8]) -> u16 {
        super::crc16::compute(bytes)
    }
}

/// Each group of eight bytes in reverse.
#[derive(Clone, Copy, Debug)]
pub struct SwappedWords;

impl Codec for SwappedWords {
    const NAME: &'static str = "word swap";

    fn decode(stored: &[u8], _: Option<usize>, _: usize) -> Result<Vec<u8>> {
        Ok(Self::encode(stored))
    }

    fn encode(content: &[u8]) -> Vec<u8> {
        let mut bytes = content.to_vec();
        bytes.chunks_exact_mut(8).for_each(<[u8]>::reverse);
        bytes
    }
}
