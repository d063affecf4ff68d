//! Minecraft's region files (`.mca`), which hold 32 by 32 chunks in sectors of 4 KiB.
//!
//! Left out: chunks in LZ4, and those so large that they have a file of their own. They stay bytes.

use savespec::codec::Zlib;
use savespec::{Packed, Padding, Region, U24};

use crate::gzip;
use crate::nbt::Named;

#[savespec::format]
#[brw(big)]
#[derive(Debug, PartialEq)]
pub struct RegionFile {
    /// The chunk at `x`, `z` has the index `x + 32 * z`.
    #[spec(count = 1024)]
    pub locations: Vec<Location>,
    /// When each chunk was saved, in seconds since 1970.
    #[spec(count = 1024)]
    pub saved: Vec<u32>,
    /// The chunks lie here in any order. Sectors that a chunk has moved out of are its gaps.
    pub sectors: Region,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Location {
    #[spec(offset_of = chunk, unit = 4096, null = 0)]
    pub sector: U24,
    #[spec(len_of = chunk, unit = 4096)]
    sector_count: u8,
    pub chunk: Option<Chunk>,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Chunk {
    #[spec(len_of = compression..=data)]
    len: u32,
    #[spec(tag_of = data)]
    compression: u8,
    pub data: Data,
    #[spec(align = 4096)]
    pub padding: Padding,
    /// Further sectors, which a writer may leave with a chunk that has shrunk.
    pub spare: Vec<Sector>,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub enum Data {
    #[spec(tag = 1)]
    Gzip(gzip::Member<Named>),
    #[spec(tag = 2)]
    Zlib(Packed<Zlib, Named>),
    #[spec(tag = 3)]
    Plain(Named),
    #[spec(other)]
    Other {
        #[spec(tag)]
        compression: u8,
        bytes: Vec<u8>,
    },
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Sector(#[spec(size = 4096)] pub Padding);
