//! PlayStation memory cards, as raw images of 128 KiB.
//!
//! Left out: the icons, and the replacement of broken frames. A deleted save is kept in its blocks, and
//! is not shown as a save. To give a save more blocks, edit the links and its size.

use savespec::checksum::Xor;
use savespec::text::{Latin1, ShiftJis};
use savespec::{Chains, Padding, Part, Str};

#[savespec::format]
#[brw(little)]
#[derive(Debug, PartialEq)]
pub struct Card {
    pub header: Header,
    /// One frame for each of the blocks that follow.
    pub directory: [Frame; 15],
    /// The list of broken frames, their replacements, and a frame for testing.
    #[spec(pad_to = 8192)]
    pub reserved: Padding,
    #[spec(count = 15, first = directory[index].state == State::First)]
    #[spec(next = directory[index].next, null = 0xffff)]
    pub saves: Chains<Part<8192>, Save>,
}

#[savespec::format]
#[brw(magic = b"MC")]
#[derive(Debug, PartialEq)]
pub struct Header {
    #[spec(pad_to = 127)]
    pub unused: Padding,
    #[spec(checksum = Xor, over = ..)]
    checksum: u8,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Frame {
    pub state: State,
    /// In a first block: the bytes of the whole save.
    pub size: u32,
    /// The index of the save's next block.
    pub next: u16,
    /// In a first block: the region, the game's product code, and what the game adds.
    #[spec(size = 117, end = 0)]
    pub name: Str<Latin1>,
    #[spec(checksum = Xor, over = ..)]
    checksum: u8,
}

#[savespec::format]
#[brw(repr = u32)]
#[derive(Debug, PartialEq)]
pub enum State {
    Free = 0xa0,
    DeletedFirst = 0xa1,
    DeletedMiddle = 0xa2,
    DeletedLast = 0xa3,
    First = 0x51,
    Middle = 0x52,
    Last = 0x53,
    #[spec(other)]
    Other(u32),
}

/// What the blocks of one chain hold together.
#[savespec::format]
#[brw(magic = b"SC")]
#[derive(Debug, PartialEq)]
pub struct Save {
    /// 0x11 to 0x13, for an icon of one to three pictures.
    pub icon: u8,
    pub block_count: u8,
    #[spec(size = 64, end = 0)]
    pub title: Str<ShiftJis>,
    #[spec(size = 28)]
    pub reserved: Padding,
    pub palette: [u16; 16],
    /// The pictures of the icon, and then whatever the game saves.
    pub data: Vec<u8>,
}
