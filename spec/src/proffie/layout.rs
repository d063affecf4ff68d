//! The declarations.

use alloc::vec::Vec;

use savespec::checksum::Checksum;
use savespec::{Padding, Text};

/// The size of a new file.
pub const FILE_SIZE: usize = 256 << 10;
/// Where the payload starts. All before it is one sector of the card, whose write commits a save.
pub const FIRST_BLOCK: usize = 512;

/// Either file of a pair, from version 7 on. Version 6 writes the bare text.
#[savespec::format]
#[spec(little, magic = 0xff1e_5afe_u32)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SaveFile {
    #[spec(checksum = Hash997, over = payload)]
    checksum: u32,
    /// Counts the saves. Of two valid files, the greater as a signed number wins, and `.ini` a tie.
    pub iteration: u32,
    #[spec(len_of = payload)]
    length: u32,
    #[spec(mirror = ..=length)]
    copy: [u8; 16],
    /// When the firmware was compiled. Most builds ignore a file with another time than their own.
    #[spec(size = 20)]
    pub install_time: Text,
    /// Neither written nor read.
    #[spec(pad_to = FIRST_BLOCK)]
    pub unused: Padding,
    /// Lines of text. The firmware reads them up to an `end` line, whatever the length says.
    pub payload: Text,
    /// Zeros in a new file; later, the ends of longer saves.
    pub leftovers: Vec<u8>,
}

/// The checksum of ProffieOS.
#[derive(Clone, Copy, Debug)]
pub struct Hash997;

impl Checksum for Hash997 {
    type Output = u32;
    const NAME: &'static str = "hash 997";
    const PARAMETERS: &'static str =
        "start at 0; for each byte, multiply by 997 and add the byte, modulo 2^32";

    fn compute(bytes: &[u8]) -> u32 {
        bytes.iter().fold(0, |hash: u32, &byte| hash.wrapping_mul(997).wrapping_add(byte.into()))
    }
}
