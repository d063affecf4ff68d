//! The log, declared.

mod header;
mod input;
// It is public only so that the fuzz targets reach it.
#[doc(hidden)]
pub mod origin;
mod state;

use alloc::vec::Vec;

pub use header::{FileLine, GameLine, Header, Status, SummaryLine, Version};
pub use input::{Argument, Bones, Direction, Item, Menu, ObjectMenu, Phrase, Position, Score};
use savespec::codec::{Lz4Block, Zlib};
use savespec::{Base64, Char, Dec, Hex, Packed, Text, View};
pub use state::{StateBytes, StateHead};

use crate::mdiff::layout::Diff;

/// A whole game of NetHack 4, FIQHack or NetHack Fourk: append-only text with LF line ends.
///
/// After the first backup come groups of lines: a command and its time, any answers to prompts,
/// each with its time, and then usually a state. A log may end in the middle of a group.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Log {
    /// The first three lines.
    pub header: Header,
    /// All other lines. The first is a backup.
    pub lines: Vec<Line>,
}

/// A line after the header. Its first byte tells its kind.
#[savespec::format]
#[spec(terminator = b'\n')]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    /// The microseconds that passed, modulo 2^64, so that a clock can step back.
    #[spec(magic = b"+")]
    Time(Hex<u64>),
    /// A command. `welcome` opens a sitting, `repeat` continues an action and `interrupt` ends one.
    #[spec(starts_with = b'a'..=b'z')]
    Command {
        /// Its name, from an open set.
        #[spec(until = b' ', max_len = 60, chars = b'!'..=b'~')]
        name: Text,
        /// What the player gave with it.
        arguments: Vec<Argument>,
    },
    /// A state, as the difference from the state before it.
    #[spec(magic = b"~")]
    Diff {
        /// The diff.
        payload: Payload<View<Diff>>,
    },
    /// A whole state.
    #[spec(magic = b"*")]
    Backup {
        /// The offset of the previous backup. In the first backup it is the hint: the offset of the
        /// latest backup, which may be out of date.
        #[spec(suffix = b" ")]
        pointer: Hex<u32, 8>,
        /// The state. The game can only read it compressed.
        payload: Payload<View<StateBytes>>,
    },
    /// The answer to a prompt for a place on the map.
    #[spec(magic = b"P")]
    Position(Position),
    /// The answer to a prompt for a direction.
    #[spec(magic = b"D")]
    Direction(Direction),
    /// The answer to a prompt for a key.
    #[spec(magic = b"K")]
    Key {
        /// The key's code; 27 cancels.
        code: Dec<i32>,
        /// Present if the prompt allows a count; -1 if none was typed.
        #[spec(magic = b",")]
        count: Option<Dec<i32>>,
    },
    /// The answer to a yes-or-no question.
    #[spec(magic = b"Y")]
    YesNo(Char),
    /// What was chosen from a menu.
    #[spec(magic = b"M")]
    Menu(Menu),
    /// What was chosen from a menu of objects.
    #[spec(magic = b"O")]
    Objects(ObjectMenu),
    /// The answer to a prompt for text; a lone escape character cancels.
    #[spec(magic = b"L")]
    Text(Payload<Phrase>),
    /// The level of a dead character that the game looked for.
    #[spec(magic = b"B")]
    Bones(Bones),
    /// FIQHack only: the entry of the score list that names a statue or a corpse.
    #[spec(magic = b"R")]
    Score(Score),
    /// The game is over. It is always the last line.
    #[spec(magic = b"Q")]
    GameOver,
}

/// Bytes in base64, compressed if that made them shorter.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Payload<T> {
    /// A zlib stream, with its header and Adler-32.
    #[spec(magic = b"$")]
    Zlib {
        /// The length after decompression.
        #[spec(unpacked_len_of = data, suffix = b"$")]
        size: Dec<u32>,
        /// The stream.
        data: Base64<Packed<Zlib, T>>,
    },
    /// FIQHack only: one LZ4 block, which has no checksum.
    #[spec(magic = b"#")]
    Lz4 {
        /// The length after decompression.
        #[spec(unpacked_len_of = data, suffix = b"#")]
        size: Dec<u32>,
        /// The block.
        data: Base64<Packed<Lz4Block, T>>,
    },
    /// The bytes themselves.
    Plain(Base64<T>),
}

impl<T> Payload<T> {
    /// What it holds.
    pub fn content(&self) -> &T {
        match self {
            Self::Zlib { data } => &data.0.content,
            Self::Lz4 { data } => &data.0.content,
            Self::Plain(data) => &data.0,
        }
    }

    /// What it holds, to be changed.
    pub fn content_mut(&mut self) -> &mut T {
        match self {
            Self::Zlib { data } => &mut data.0.content,
            Self::Lz4 { data } => &mut data.0.content,
            Self::Plain(data) => &mut data.0,
        }
    }
}
