//! Tar archives, in the forms of V7, POSIX and GNU.
//!
//! Left out: files of 8 GiB or more, and GNU's sparse files. The entries that hold a long name or
//! pax records are ordinary ones here, so a name in them is bytes and has to be edited there.

use savespec::checksum::Sum;
use savespec::text::Utf8;
use savespec::{Oct, Padding, Region, Str};

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Tar {
    /// Two blocks of zeros end the archive.
    #[spec(end = [0u8; 1024])]
    pub entries: Vec<Entry>,
    /// Writers fill the file up to a whole number of records, for the sake of tapes.
    pub rest: Region,
}

/// A header of 512 bytes, and the content in blocks of that size.
#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Entry {
    #[spec(size = 100, end = 0)]
    pub name: Str<Utf8>,
    pub mode: Oct<u32, 8>,
    pub owner: Number<8>,
    pub group: Number<8>,
    /// Writers differ in how they end a number, so an unedited one keeps its spelling.
    #[spec(len_of = content, keep_spelling)]
    pub size: Oct<u64, 12>,
    /// Seconds since 1970.
    pub modified: Number<12>,
    #[spec(checksum = Sum<u32>, over = name..=extension, itself = b' ', keep_spelling)]
    pub checksum: Oct<u32, 8>,
    pub kind: Kind,
    #[spec(size = 100, end = 0)]
    pub link: Str<Utf8>,
    pub extension: Extension,
    pub content: Vec<u8>,
    #[spec(align = 512)]
    pub padding: Padding,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub enum Number<const WIDTH: usize> {
    /// GNU's form for a number that has too many digits, or is negative.
    #[spec(starts_with = 0x80..=0xff)]
    Binary([u8; WIDTH]),
    Octal(Oct<u64, WIDTH>),
}

#[savespec::format]
#[brw(repr = u8)]
#[derive(Debug, PartialEq)]
pub enum Kind {
    File = b'0',
    HardLink = b'1',
    SymbolicLink = b'2',
    Folder = b'5',
    /// The content is the name of the next entry.
    LongName = b'L',
    LongLink = b'K',
    /// The content is pax records for the next entry.
    Extended = b'x',
    #[spec(other)]
    Other(u8),
}

/// What later forms have added to the header.
#[savespec::format]
#[derive(Debug, PartialEq)]
pub enum Extension {
    #[brw(magic = b"ustar\x0000")]
    Posix {
        names: Names,
        /// The folders of a name that is too long for its field.
        #[spec(size = 155, end = 0)]
        prefix: Str<Utf8>,
        #[spec(size = 12)]
        unused: Padding,
    },
    #[brw(magic = b"ustar  \0")]
    Gnu {
        names: Names,
        #[spec(size = 167)]
        unused: Padding,
    },
    None(#[spec(size = 255)] Padding),
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Names {
    #[spec(size = 32, end = 0)]
    pub owner: Str<Utf8>,
    #[spec(size = 32, end = 0)]
    pub group: Str<Utf8>,
    pub device_major: Oct<u32, 8>,
    pub device_minor: Oct<u32, 8>,
}
