//! The errors that could have spoilt the CRC-16 of a block.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use savespec::repair::{Flip, Reach, Suspects};

use crate::agb::fields::{self, COVERED_FROM, CRC};
use crate::agb::layout::Crc16;

/// The search for blocks of one size.
///
/// A CRC of 16 bits proves little: a small block has some 16 pairs of bits that would mend it, and
/// a block of flash 16,000. So whatever this finds needs other evidence.
pub(in crate::agb) struct BlockSearch(Suspects);

impl BlockSearch {
    pub fn new(block_size: usize) -> Self {
        let covered = Suspects::under::<Crc16>(COVERED_FROM..block_size).expect("Crc16 is a CRC");
        Self(covered.and_stored_at(CRC.range()))
    }

    /// The errors within `reach` that would give `block` its CRC, the smallest first. They lie in
    /// the CRC itself or at offsets that are `suspect`. A block that has its CRC gives one of no flips.
    pub(super) fn errors(
        &self,
        block: &[u8],
        reach: Reach,
        suspect: impl Fn(usize) -> bool,
    ) -> Vec<Vec<Flip>> {
        let Some(difference) = fields::crc_difference(block) else { return Vec::new() };
        if difference == 0 {
            return [Vec::new()].into();
        }
        let suspects = self.0.only(|offset| CRC.range().contains(&offset) || suspect(offset));
        let mut errors = suspects.explain(difference.into(), reach);
        errors.sort_by_key(|flips| bits_in(flips));
        errors
    }
}

pub(super) fn bits_in(flips: &[Flip]) -> u32 {
    flips.iter().map(|flip| flip.mask.count_ones()).sum()
}

pub(super) fn flipped(bytes: &[u8], flips: &[Flip]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    flips.iter().for_each(|flip| bytes[flip.offset] ^= flip.mask);
    bytes
}

/// The flips that turn one block into another.
pub(in crate::agb) fn differences(old: &[u8], new: &[u8]) -> Vec<Flip> {
    let masks = old.iter().zip(new).map(|(old, new)| old ^ new).enumerate();
    masks.filter(|(_, mask)| *mask != 0).map(|(offset, mask)| Flip::new(offset, mask)).collect()
}

/// The step that turned the bad block `old` into `new`, in words.
pub(super) fn correction(block: u16, old: &[u8], new: &[u8]) -> String {
    let flips = differences(old, new);
    match (flips.len(), bits_in(&flips)) {
        (_, 1) => format!("corrected a flipped bit in block {block}"),
        (_, 2) => format!("corrected two flipped bits in block {block}"),
        (1, _) => format!("corrected a wrong byte in block {block}"),
        (bytes, _) => format!("corrected {bytes} wrong bytes in block {block}"),
    }
}
