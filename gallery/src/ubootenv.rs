//! U-Boot's environment, as `mkenvimage` and `fw_setenv` write it.
//!
//! Left out: the flags of NOR flash, where 1 marks the active copy and 0 the other. They read as
//! counters, which picks the same copy. Two copies must lie next to each other in the file.

use savespec::checksum::Crc32;
use savespec::text::Utf8;
use savespec::{Copies, Filler, Str};

/// Nothing in an image says how its board was configured, so the CRC has to tell.
#[savespec::format]
#[spec(try_each)]
#[derive(Debug, PartialEq)]
pub enum Image {
    LittleEndian(#[brw(little)] Layout),
    BigEndian(#[brw(big)] Layout),
}

#[savespec::format]
#[spec(try_each)]
#[derive(Debug, PartialEq)]
pub enum Layout {
    Single {
        #[spec(checksum = Crc32, over = variables..)]
        crc: u32,
        variables: Variables,
        free: Filler,
    },
    /// One of two copies, as `mkenvimage -r` writes it.
    Counted(Counted),
    /// Both copies. A change goes to the newer one, which is the one that the board loads.
    Redundant(#[spec(counter = generation)] Copies<Counted, 2>),
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Counted {
    #[spec(checksum = Crc32, over = variables..)]
    crc: u32,
    pub generation: u8,
    pub variables: Variables,
    /// The variables may grow into this, and the image keeps its size.
    pub free: Filler,
}

/// An empty variable ends the list.
#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Variables(#[spec(end = 0)] pub Vec<Variable>);

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Variable {
    #[spec(end = b'=', chars = 1..=255)]
    pub name: Str<Utf8>,
    #[spec(end = 0)]
    pub value: Str<Utf8>,
}
