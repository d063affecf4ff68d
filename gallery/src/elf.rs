//! ELF objects, programs and libraries, of 32 or 64 bits and in either byte order.
//!
//! Left out: 65,280 sections or more, and what sections other than the symbol table mean. Segments
//! overlap the sections, so they stay bytes, and their offsets are not mended. In a linked file,
//! change the length only of what is not loaded, such as the names of sections and symbols.

use savespec::number::Integer;
use savespec::text::Utf8;
use savespec::{Region, Str};

/// The kinds of section that are looked into, or that have nothing to look into.
const UNUSED: u32 = 0;
const SYMBOL_TABLE: u32 = 2;
const STRING_TABLE: u32 = 3;
const WITHOUT_BYTES: u32 = 8;

#[savespec::format]
#[brw(magic = b"\x7fELF")]
#[derive(Debug, PartialEq)]
pub struct Elf {
    #[spec(tag_of = header)]
    class: u8,
    pub order: ByteOrder,
    pub version: u8,
    pub abi: [u8; 9],
    #[brw(is_little = order == ByteOrder::Little)]
    pub header: Class,
    /// All else lies here, wherever the header and the sections say.
    pub body: Region,
}

#[savespec::format]
#[brw(repr = u8)]
#[derive(Debug, PartialEq)]
pub enum ByteOrder {
    Little = 1,
    Big = 2,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub enum Class {
    #[spec(tag = 1)]
    Bits32(Header<u32, Symbol32>),
    #[spec(tag = 2)]
    Bits64(Header<u64, Symbol64>),
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Header<Word: Integer, Symbol> {
    pub kind: u16,
    pub machine: u16,
    pub version: u32,
    pub entry: Word,
    #[spec(offset_of = segments, aligned_to = 8)]
    pub segments_offset: Word,
    #[spec(offset_of = sections, aligned_to = 8)]
    pub sections_offset: Word,
    pub flags: u32,
    pub header_size: u16,
    pub segment_size: u16,
    #[spec(count_of = segments)]
    segment_count: u16,
    pub section_size: u16,
    #[spec(count_of = sections)]
    section_count: u16,
    /// The index of the section that holds the names of the sections.
    pub names: u16,
    #[spec(args(segment_size))]
    pub segments: Vec<Segment>,
    #[spec(args(index, names))]
    pub sections: Vec<Section<Word, Symbol>>,
}

#[savespec::format]
#[br(import(size: u16))]
#[derive(Debug, PartialEq)]
pub struct Segment(#[spec(size = size)] pub Vec<u8>);

#[savespec::format]
#[br(import(index: u16, names: u16))]
#[derive(Debug, PartialEq)]
pub struct Section<Word: Integer, Symbol> {
    #[spec(offset_of = name, table = names)]
    pub name_offset: u32,
    pub kind: u32,
    pub flags: Word,
    pub address: Word,
    #[br(temp, calc = kind != UNUSED && kind != WITHOUT_BYTES)]
    has_bytes: bool,
    #[spec(offset_of = content, aligned_to = alignment)]
    pub offset: Word,
    /// A section without bytes says here how much memory it takes.
    #[spec(len_of = content, computed_if = has_bytes)]
    pub size: Word,
    /// For a symbol table: the index of the section that holds the names.
    pub link: u32,
    pub info: u32,
    pub alignment: Word,
    pub item_size: Word,

    #[spec(end = 0)]
    pub name: Str<Utf8>,
    #[spec(if = has_bytes, size = size, args(kind, index, link))]
    pub content: Option<Content<Symbol>>,
}

#[savespec::format]
#[br(import(kind: u32, index: u16, link: u32))]
#[derive(Debug, PartialEq)]
pub enum Content<Symbol> {
    /// Each name belongs to its section or symbol, so this keeps only those that nothing uses.
    #[spec(if = kind == STRING_TABLE)]
    Strings(#[spec(table = index)] Region),
    #[spec(if = kind == SYMBOL_TABLE)]
    Symbols(#[spec(args(link))] Vec<Symbol>),
    #[spec(if = kind != STRING_TABLE && kind != SYMBOL_TABLE)]
    Bytes(Vec<u8>),
}

#[savespec::format]
#[br(import(names: u32))]
#[derive(Debug, PartialEq)]
pub struct Symbol32 {
    #[spec(offset_of = name, table = names)]
    pub name_offset: u32,
    pub value: u32,
    pub size: u32,
    pub info: u8,
    pub visibility: u8,
    pub section: u16,
    #[spec(end = 0)]
    pub name: Str<Utf8>,
}

/// The same fields in another order, so that the wide ones are aligned.
#[savespec::format]
#[br(import(names: u32))]
#[derive(Debug, PartialEq)]
pub struct Symbol64 {
    #[spec(offset_of = name, table = names)]
    pub name_offset: u32,
    pub info: u8,
    pub visibility: u8,
    pub section: u16,
    pub value: u64,
    pub size: u64,
    #[spec(end = 0)]
    pub name: Str<Utf8>,
}
