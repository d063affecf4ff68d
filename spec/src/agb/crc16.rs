//! The CRC-16 of a block: fast on a computer, and small in a cartridge.

use crc::{CRC_16_ARC, Crc, Table};

pub(super) fn compute(bytes: &[u8]) -> u16 {
    if cfg!(target_os = "none") { with_one_table(bytes) } else { with_sixteen_tables(bytes) }
}

/// Opening a medium is mostly this loop, and the console runs it twice as fast from its RAM.
#[cfg_attr(
    all(feature = "gba", target_os = "none"),
    allow(unsafe_code, reason = "the section only says where the code is loaded"),
    unsafe(link_section = ".iwram.savespec_crc"),
    inline(never)
)]
fn with_one_table(bytes: &[u8]) -> u16 {
    static ARC: Crc<u16> = Crc::<u16>::new(&CRC_16_ARC);
    ARC.checksum(bytes)
}

fn with_sixteen_tables(bytes: &[u8]) -> u16 {
    static ARC: Crc<u16, Table<16>> = Crc::<u16, Table<16>>::new(&CRC_16_ARC);

    // Leading zeros do not change this CRC, and with them no byte takes the slow path.
    let (odd, words) = bytes.split_at(bytes.len() % 16);
    let mut first = [0; 16];
    first[16 - odd.len()..].copy_from_slice(odd);
    let mut digest = ARC.digest();
    digest.update(&first);
    digest.update(words);
    digest.finalize()
}
