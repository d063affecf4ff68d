//! The three dialects, declared.

use alloc::vec::Vec;

use savespec::MruCodec;
use savespec::mru::Commands;

/// Turns an old byte string into a new one.
///
/// The output only grows, and one position in the old string starts at 0. Copying appends old
/// bytes from that position. Every byte that is appended, copied or not, moves the position on by
/// one. It may leave the old string as long as nothing is read there.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diff {
    /// Which commands follow.
    pub dialect: Dialect,
    /// The commands of a beta3 diff.
    #[spec(if = dialect == Dialect::Beta3)]
    pub beta3: Option<Commands<Beta3<'static>>>,
    /// The commands of a beta2 diff.
    #[spec(if = dialect == Dialect::Beta2)]
    pub beta2: Option<Commands<Beta2<'static>>>,
    /// The commands of a beta1 diff.
    #[spec(if = dialect == Dialect::Beta1)]
    pub beta1: Option<Commands<Beta1<'static>>>,
    /// Bytes after the end command. They are ignored, and no game writes any.
    pub trailing: Option<Vec<u8>>,
}

/// The header of a diff. One log can hold all three dialects.
#[savespec::format]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Dialect {
    /// Written since July 2015, and the only one with a checksum.
    #[default]
    #[spec(magic = b"\x01\x43")]
    Beta3,
    /// Written from November 2014 to July 2015.
    #[spec(magic = b"\x01\x40")]
    Beta2,
    /// Written before that. It has no header, so a diff whose header is damaged is taken for one.
    Beta1,
}

/// A command of a beta3 diff. The list is reset for every diff.
#[derive(MruCodec, Clone, Copy, Debug, PartialEq, Eq)]
#[mru(align = 8)]
pub enum Beta3<'a> {
    /// Copies, then appends a few new bytes.
    #[mru(name = "copyedit")]
    CopyEdit {
        /// The new bytes.
        #[mru(bits = 2, bias = 1)]
        data: &'a [u8],
        /// Bytes to copy first.
        #[mru(min_bits = 12)]
        copy: u64,
    },
    /// Copies, and sets the anchor of `coord` to the length of the output.
    Copy {
        /// Bytes to copy. With none, the anchor is still set.
        #[mru(min_bits = 6)]
        copy: u64,
    },
    /// Appends new bytes.
    Edit {
        /// The new bytes.
        #[mru(min_bits = 4, bias = 1)]
        data: &'a [u8],
    },
    /// Moves the position in the old string.
    Seek {
        /// How far to go backwards; a negative number goes forwards.
        #[mru(min_bits = 8)]
        back: i64,
    },
    /// Gives the flexible argument of the next command more bits.
    #[mru(widen = 8)]
    Wider,
    /// Copies, and ends the diff without a checksum. No game writes it.
    #[mru(end)]
    Eof {
        /// Bytes to copy first.
        #[mru(min_bits = 12)]
        copy: u64,
    },
    /// Moves a monster by one square: copies up to a place a whole number of 85-byte monster
    /// records from the anchor, adds the step in x to the byte there and, unless the step is level,
    /// the step in y to the next. The anchor starts at 0.
    Coord {
        /// The step: 0 is west, and the rest go clockwise. North lowers y.
        #[mru(bits = 3)]
        direction: u8,
        /// Monster records to copy beyond the nearest such place.
        #[mru(min_bits = 1)]
        records: u64,
    },
    /// Copies, then appends zeros.
    Erase {
        /// The number of zeros.
        #[mru(bits = 3, bias = 3)]
        zeros: u8,
        /// Bytes to copy first.
        #[mru(min_bits = 7)]
        copy: u64,
    },
    /// Copies, then appends the next old byte plus one.
    Increment {
        /// Bytes to copy first.
        #[mru(min_bits = 12)]
        copy: u64,
    },
    /// Copies, then appends one new byte.
    #[mru(name = "copyedit1")]
    CopyEdit1 {
        /// Bytes to copy first.
        #[mru(min_bits = 4)]
        copy: u64,
        /// The new byte.
        #[mru(bytes = 1)]
        data: &'a [u8],
    },
    /// Copies, and ends the diff with a checksum.
    #[mru(end)]
    EofCrc32 {
        /// The CRC-32 (that of zlib) of the whole output.
        #[mru(bits = 32)]
        crc: u32,
        /// Bytes to copy first.
        #[mru(min_bits = 12)]
        copy: u64,
    },
    /// Reserved: never written, and an error when it is applied.
    Rle {
        /// Without meaning.
        #[mru(min_bits = 2)]
        len: u64,
    },
}

/// The distance between the places that `coord` can change, in every variant of the game.
pub(super) const MONSTER_RECORD: usize = 85;

/// The steps in x and y of the directions of `coord`.
pub(super) const STEPS: [[i8; 2]; 8] =
    [[-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0], [1, 1], [0, 1], [-1, 1]];

/// A command of a beta2 diff.
#[derive(MruCodec, Clone, Copy, Debug, PartialEq, Eq)]
#[mru(align = 8, open_ended)]
pub enum Beta2<'a> {
    /// Ends the diff. The game leaves it out.
    #[mru(code = "0000 0000 0000 0000", end)]
    End,
    /// Copies, then appends a few new bytes.
    #[mru(code = "0", name = "copyedit")]
    CopyEdit {
        /// The new bytes.
        #[mru(bits = 2, bias = 1)]
        data: &'a [u8],
        /// Bytes to copy first.
        #[mru(bits = 13)]
        copy: u64,
    },
    /// Copies a long stretch, then appends new bytes, if any.
    #[mru(code = "100", name = "long_copyedit")]
    LongCopyEdit {
        /// The new bytes.
        #[mru(bits = 4)]
        data: &'a [u8],
        /// Bytes to copy first.
        #[mru(bits = 25)]
        copy: u64,
    },
    /// Appends new bytes.
    #[mru(code = "101")]
    Edit {
        /// The new bytes.
        #[mru(bits = 29)]
        data: &'a [u8],
    },
    /// Moves the position in the old string a long way.
    #[mru(code = "110")]
    LongSeek {
        /// How far to go backwards; a negative number goes forwards.
        #[mru(bits = 29)]
        back: i64,
    },
    /// Moves the position in the old string.
    #[mru(code = "111")]
    Seek {
        /// How far to go backwards; a negative number goes forwards.
        #[mru(bits = 13)]
        back: i64,
    },
}

/// A command of a beta1 diff.
#[derive(MruCodec, Clone, Copy, Debug, PartialEq, Eq)]
#[mru(align = 8, little_endian_word = 16, open_ended)]
pub enum Beta1<'a> {
    /// Ends the diff. The game leaves it out.
    #[mru(code = "0000 0000 0000 0000", end)]
    End,
    /// Moves the position in the old string, but not to before its start.
    #[mru(code = "00")]
    Seek {
        /// How far to go backwards; a negative number goes forwards.
        #[mru(bits = 14)]
        back: i64,
    },
    /// Appends new bytes.
    #[mru(code = "10")]
    Edit {
        /// The new bytes.
        #[mru(bits = 14)]
        data: &'a [u8],
    },
    /// Copies.
    #[mru(code = "11")]
    Copy {
        /// Bytes to copy.
        #[mru(bits = 14)]
        copy: u64,
    },
}
