//! ZIP archives.
//!
//! Left out: ZIP64 and archives on several disks, which are refused, and data descriptors without
//! their signature. Extra fields stay bytes, and so does content that is encrypted or not in deflate.
//! A name that is not UTF-8 is kept and shown as hex.

use savespec::checksum::Crc32;
use savespec::codec::Deflate;
use savespec::text::Utf8;
use savespec::{Packed, Region, Str};

const STORED: u16 = 0;
const DEFLATED: u16 = 8;

/// The flags of an entry.
const ENCRYPTED: u16 = 1;
const HAS_DESCRIPTOR: u16 = 8;

/// An archive is read from its end, which points to the directory, which points to the files.
#[savespec::format]
#[brw(little)]
#[derive(Debug, PartialEq)]
pub struct Zip {
    /// What lies between the files, such as the program of a self-extracting archive.
    #[spec(until_last = b"PK\x05\x06")]
    pub body: Region,
    pub end: End,
}

#[savespec::format]
#[brw(magic = b"PK\x05\x06")]
#[derive(Debug, PartialEq)]
pub struct End {
    /// The fixed bytes are the numbers of this disk and of the directory's.
    #[spec(magic = b"\0\0\0\0", count_of = entries)]
    count_on_this_disk: u16,
    #[spec(count_of = entries)]
    count: u16,
    #[spec(len_of = entries)]
    directory_len: u32,
    #[spec(offset_of = entries)]
    pub directory_offset: u32,
    #[spec(len_of = comment)]
    comment_len: u16,
    pub comment: Str<Utf8>,
    pub entries: Vec<Entry>,
}

/// An entry of the directory, with the file that it points to.
#[savespec::format]
#[brw(magic = b"PK\x01\x02")]
#[derive(Debug, PartialEq)]
pub struct Entry {
    pub made_by: u16,
    pub version_needed: u16,
    pub flags: u16,
    pub method: u16,
    /// The time and the date, as MS-DOS packs them.
    pub modified: u32,
    /// The CRC and the size of content that we cannot decode are kept as they are.
    #[br(temp, calc = flags & ENCRYPTED == 0 && (method == STORED || method == DEFLATED))]
    is_readable: bool,
    #[spec(checksum = Crc32, over = decoded(content), computed_if = is_readable)]
    pub crc: u32,
    #[spec(len_of = content)]
    stored_size: u32,
    #[spec(unpacked_len_of = content, computed_if = is_readable)]
    pub size: u32,
    #[spec(len_of = name)]
    name_len: u16,
    #[spec(len_of = extra)]
    extra_len: u16,
    #[spec(len_of = comment)]
    comment_len: u16,
    pub disk: u16,
    pub internal_attributes: u16,
    pub external_attributes: u32,
    #[spec(offset_of = header..)]
    pub offset: u32,
    pub name: Str<Utf8>,
    pub extra: Vec<u8>,
    pub comment: Str<Utf8>,

    #[spec(args(name, method, crc, stored_size, size))]
    pub header: LocalHeader,
    #[spec(args(is_readable, method))]
    pub content: Content,
    #[spec(if = flags & HAS_DESCRIPTOR != 0, args(crc, stored_size, size))]
    pub descriptor: Option<Descriptor>,
}

/// What stands in front of a file. It repeats much of its entry, so one edit there is enough.
#[savespec::format]
#[brw(magic = b"PK\x03\x04")]
#[br(import(
    its_name: &Str<Utf8>,
    its_method: u16,
    its_crc: u32,
    its_stored_size: u32,
    its_size: u32,
))]
#[derive(Debug, PartialEq)]
pub struct LocalHeader {
    pub version_needed: u16,
    pub flags: u16,
    #[spec(same_as = its_method)]
    method: u16,
    pub modified: u32,
    /// A writer that cannot go back leaves any of the next three as 0, and adds a descriptor.
    #[br(temp, calc = flags & HAS_DESCRIPTOR == 0)]
    is_complete: bool,
    #[spec(same_as = its_crc, computed_if = is_complete || crc != 0)]
    pub crc: u32,
    #[spec(same_as = its_stored_size, computed_if = is_complete || stored_size != 0)]
    pub stored_size: u32,
    #[spec(same_as = its_size, computed_if = is_complete || size != 0)]
    pub size: u32,
    #[spec(len_of = name)]
    name_len: u16,
    #[spec(len_of = extra)]
    extra_len: u16,
    #[spec(same_as = its_name)]
    name: Str<Utf8>,
    pub extra: Vec<u8>,
}

#[savespec::format]
#[br(import(is_readable: bool, method: u16))]
#[derive(Debug, PartialEq)]
pub enum Content {
    #[spec(if = is_readable && method == STORED)]
    Stored(Vec<u8>),
    #[spec(if = is_readable && method == DEFLATED)]
    Deflated(Packed<Deflate, Vec<u8>>),
    #[spec(if = !is_readable)]
    Other(Vec<u8>),
}

#[savespec::format]
#[brw(magic = b"PK\x07\x08")]
#[br(import(its_crc: u32, its_stored_size: u32, its_size: u32))]
#[derive(Debug, PartialEq)]
pub struct Descriptor {
    #[spec(same_as = its_crc)]
    crc: u32,
    #[spec(same_as = its_stored_size)]
    stored_size: u32,
    #[spec(same_as = its_size)]
    size: u32,
}
